<?xml version="1.0"?>

<valgrindoutput>

<protocolversion>4</protocolversion>
<protocoltool>sfgrind</protocoltool>

<preamble>
  <line>sfgrind-0.1.0, a determinacy race detector</line>
  <line>Copyright (C) 2026, and GNU GPL'd, by the sfgrind authors.</line>
  <line>Using Valgrind-3.19.0 and LibVEX; rerun with -h for copyright info</line>
  <line>Command: /src/sfgrind/build/sfgrind/tests/programs/advice.c.gcc-O2 same_value</line>
</preamble>

<pid>14613</pid>
<ppid>14610</ppid>
<tool>sfgrind</tool>

<args>
  <vargv>
    <exe>/usr/bin/valgrind.bin</exe>
    <arg>--tool=sfgrind</arg>
    <arg>-q</arg>
    <arg>--xml=yes</arg>
    <arg>--xml-file=run.xml</arg>
  </vargv>
  <argv>
    <exe>/src/sfgrind/build/sfgrind/tests/programs/advice.c.gcc-O2</exe>
    <arg>same_value</arg>
  </argv>
</args>

<status>
  <state>RUNNING</state>
  <time>00:00:00:00.178 </time>
</status>

<error>
  <unique>0x1</unique>
  <tid>1</tid>
  <kind>Race</kind>
  <what>Determinacy race: write of size 4 at 0x10C704 by OpenMP thread 0</what>
  <stack>
    <frame>
      <ip>0x109500</ip>
      <obj>/src/sfgrind/build/sfgrind/tests/programs/advice.c.gcc-O2</obj>
      <fn>same_value._omp_fn.0</fn>
      <dir>/src/sfgrind/sfgrind/tests/report</dir>
      <file>advice.c</file>
      <line>28</line>
    </frame>
    <frame>
      <ip>0x10931F</ip>
      <obj>/src/sfgrind/build/sfgrind/tests/programs/advice.c.gcc-O2</obj>
      <fn>main</fn>
      <dir>/src/sfgrind/sfgrind/tests/report</dir>
      <file>advice.c</file>
      <line>217</line>
    </frame>
  </stack>
  <auxwhat>is unordered with an earlier write of size 4 by OpenMP thread 5</auxwhat>
  <stack>
    <frame>
      <ip>0x109500</ip>
      <obj>/src/sfgrind/build/sfgrind/tests/programs/advice.c.gcc-O2</obj>
      <fn>same_value._omp_fn.0</fn>
      <dir>/src/sfgrind/sfgrind/tests/report</dir>
      <file>advice.c</file>
      <line>28</line>
    </frame>
  </stack>
  <auxwhat>OpenMP thread 5 runs the parallel region</auxwhat>
  <stack>
    <frame>
      <ip>0x109500</ip>
      <obj>/src/sfgrind/build/sfgrind/tests/programs/advice.c.gcc-O2</obj>
      <fn>same_value._omp_fn.0</fn>
      <dir>/src/sfgrind/sfgrind/tests/report</dir>
      <file>advice.c</file>
      <line>28</line>
    </frame>
    <frame>
      <ip>0x10931F</ip>
      <obj>/src/sfgrind/build/sfgrind/tests/programs/advice.c.gcc-O2</obj>
      <fn>main</fn>
      <dir>/src/sfgrind/sfgrind/tests/report</dir>
      <file>advice.c</file>
      <line>217</line>
    </frame>
  </stack>
  <auxwhat>Address 0x10c704 is 0 bytes inside data symbol "x"</auxwhat>
  <auxwhat>No barrier lies between them: make the variable private, use reduction, atomic or critical, or, between constructs, remove a nowait or add a barrier.</auxwhat>
  <race>
    <format>1</format>
    <address>0x10C704</address>
    <access><role>current</role><type>write</type><size>4</size><task>3</task><by>OpenMP thread 0</by><fn>same_value._omp_fn.0</fn><dir>/src/sfgrind/sfgrind/tests/report</dir><file>advice.c</file><line>28</line><obj>/src/sfgrind/build/sfgrind/tests/programs/advice.c.gcc-O2</obj></access>
    <access><role>earlier</role><type>write</type><size>4</size><task>2</task><by>OpenMP thread 5</by><fn>same_value._omp_fn.0</fn><dir>/src/sfgrind/sfgrind/tests/report</dir><file>advice.c</file><line>28</line><obj>/src/sfgrind/build/sfgrind/tests/programs/advice.c.gcc-O2</obj></access>
    <task><id>1</id><type>root</type><name>the root task</name><state>running</state></task>
    <task><id>2</id><parent>1</parent><type>implicit task</type><name>OpenMP thread 5</name><state>running</state><fn>same_value._omp_fn.0</fn><dir>/src/sfgrind/sfgrind/tests/report</dir><file>advice.c</file><line>28</line><obj>/src/sfgrind/build/sfgrind/tests/programs/advice.c.gcc-O2</obj></task>
    <task><id>3</id><parent>1</parent><type>implicit task</type><name>OpenMP thread 0</name><state>running</state><fn>same_value._omp_fn.0</fn><dir>/src/sfgrind/sfgrind/tests/report</dir><file>advice.c</file><line>28</line><obj>/src/sfgrind/build/sfgrind/tests/programs/advice.c.gcc-O2</obj></task>
    <unjoined>2</unjoined>
    <hint>No barrier lies between them: make the variable private, use reduction, atomic or critical, or, between constructs, remove a nowait or add a barrier.</hint>
  </race>
</error>


<status>
  <state>FINISHED</state>
  <time>00:00:00:01.746 </time>
</status>

<sfsummary>
  <format>1</format>
  <engine>auto</engine>
  <tasks>9</tasks>
  <work>9679</work>
  <span>9672</span>
</sfsummary>

<errorcounts>
  <pair>
    <count>1</count>
    <unique>0x1</unique>
  </pair>
</errorcounts>


</valgrindoutput>

