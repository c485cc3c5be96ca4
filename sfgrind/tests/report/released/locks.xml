<?xml version="1.0"?>

<valgrindoutput>

<protocolversion>4</protocolversion>
<protocoltool>sfgrind</protocoltool>

<preamble>
  <line>sfgrind-0.1.0, a determinacy race detector</line>
  <line>Copyright (C) 2026, and GNU GPL'd, by the sfgrind authors.</line>
  <line>Using Valgrind-3.19.0 and LibVEX; rerun with -h for copyright info</line>
  <line>Command: /src/sfgrind/build/sfgrind/tests/programs/advice.c.gcc-O2 locks</line>
</preamble>

<pid>14770</pid>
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
    <arg>locks</arg>
  </argv>
</args>

<status>
  <state>RUNNING</state>
  <time>00:00:00:00.089 </time>
</status>

<error>
  <unique>0x1</unique>
  <tid>3</tid>
  <kind>Race</kind>
  <what>Determinacy race: read of size 4 at 0x10C704 by task 3</what>
  <stack>
    <frame>
      <ip>0x10974B</ip>
      <obj>/src/sfgrind/build/sfgrind/tests/programs/advice.c.gcc-O2</obj>
      <fn>under_right</fn>
      <dir>/src/sfgrind/sfgrind/tests/report</dir>
      <file>advice.c</file>
      <line>106</line>
    </frame>
    <frame>
      <ip>0x4965914</ip>
      <obj>/usr/lib/x86_64-linux-gnu/libc.so.6</obj>
      <fn>start_thread</fn>
      <dir>./nptl/./nptl</dir>
      <file>pthread_create.c</file>
      <line>442</line>
    </frame>
    <frame>
      <ip>0x49E526F</ip>
      <obj>/usr/lib/x86_64-linux-gnu/libc.so.6</obj>
      <fn>clone</fn>
      <dir>./misc/../sysdeps/unix/sysv/linux/x86_64</dir>
      <file>clone.S</file>
      <line>100</line>
    </frame>
  </stack>
  <auxwhat>is unordered with an earlier write of size 4 by task 2</auxwhat>
  <stack>
    <frame>
      <ip>0x10970B</ip>
      <obj>/src/sfgrind/build/sfgrind/tests/programs/advice.c.gcc-O2</obj>
      <fn>under_left</fn>
      <dir>/src/sfgrind/sfgrind/tests/report</dir>
      <file>advice.c</file>
      <line>98</line>
    </frame>
  </stack>
  <auxwhat>Task 2 is a thread, created</auxwhat>
  <stack>
    <frame>
      <ip>0x496600C</ip>
      <obj>/usr/lib/x86_64-linux-gnu/libc.so.6</obj>
      <fn>pthread_create@@GLIBC_2.34</fn>
      <dir>./nptl/./nptl</dir>
      <file>pthread_create.c</file>
      <line>831</line>
    </frame>
    <frame>
      <ip>0x1099AE</ip>
      <obj>/src/sfgrind/build/sfgrind/tests/programs/advice.c.gcc-O2</obj>
      <fn>twice</fn>
      <dir>/src/sfgrind/sfgrind/tests/report</dir>
      <file>advice.c</file>
      <line>89</line>
    </frame>
    <frame>
      <ip>0x10939B</ip>
      <obj>/src/sfgrind/build/sfgrind/tests/programs/advice.c.gcc-O2</obj>
      <fn>main</fn>
      <dir>/src/sfgrind/sfgrind/tests/report</dir>
      <file>advice.c</file>
      <line>223</line>
    </frame>
  </stack>
  <auxwhat>Task 3 is a thread, created</auxwhat>
  <stack>
    <frame>
      <ip>0x496600C</ip>
      <obj>/usr/lib/x86_64-linux-gnu/libc.so.6</obj>
      <fn>pthread_create@@GLIBC_2.34</fn>
      <dir>./nptl/./nptl</dir>
      <file>pthread_create.c</file>
      <line>831</line>
    </frame>
    <frame>
      <ip>0x1099C0</ip>
      <obj>/src/sfgrind/build/sfgrind/tests/programs/advice.c.gcc-O2</obj>
      <fn>twice</fn>
      <dir>/src/sfgrind/sfgrind/tests/report</dir>
      <file>advice.c</file>
      <line>90</line>
    </frame>
    <frame>
      <ip>0x10939B</ip>
      <obj>/src/sfgrind/build/sfgrind/tests/programs/advice.c.gcc-O2</obj>
      <fn>main</fn>
      <dir>/src/sfgrind/sfgrind/tests/report</dir>
      <file>advice.c</file>
      <line>223</line>
    </frame>
  </stack>
  <auxwhat>Address 0x10c704 is 0 bytes inside data symbol "x"</auxwhat>
  <auxwhat>Both hold locks, but none in common that keeps the other out.</auxwhat>
  <race>
    <format>1</format>
    <address>0x10C704</address>
    <access><role>current</role><type>read</type><size>4</size><task>3</task><by>task 3</by><fn>under_right</fn><dir>/src/sfgrind/sfgrind/tests/report</dir><file>advice.c</file><line>106</line><obj>/src/sfgrind/build/sfgrind/tests/programs/advice.c.gcc-O2</obj></access>
    <access><role>earlier</role><type>write</type><size>4</size><task>2</task><by>task 2</by><fn>under_left</fn><dir>/src/sfgrind/sfgrind/tests/report</dir><file>advice.c</file><line>98</line><obj>/src/sfgrind/build/sfgrind/tests/programs/advice.c.gcc-O2</obj></access>
    <task><id>1</id><type>root</type><name>the root task</name><state>running</state></task>
    <task><id>2</id><parent>1</parent><type>thread</type><name>task 2</name><state>running</state><fn>twice</fn><dir>/src/sfgrind/sfgrind/tests/report</dir><file>advice.c</file><line>89</line><obj>/src/sfgrind/build/sfgrind/tests/programs/advice.c.gcc-O2</obj></task>
    <task><id>3</id><parent>1</parent><type>thread</type><name>task 3</name><state>running</state><fn>twice</fn><dir>/src/sfgrind/sfgrind/tests/report</dir><file>advice.c</file><line>90</line><obj>/src/sfgrind/build/sfgrind/tests/programs/advice.c.gcc-O2</obj></task>
    <unjoined>2</unjoined>
    <hint>Both hold locks, but none in common that keeps the other out.</hint>
  </race>
</error>


<status>
  <state>FINISHED</state>
  <time>00:00:00:01.433 </time>
</status>

<sfsummary>
  <format>1</format>
  <engine>auto</engine>
  <tasks>3</tasks>
  <work>5054</work>
  <span>4908</span>
</sfsummary>

<errorcounts>
  <pair>
    <count>1</count>
    <unique>0x1</unique>
  </pair>
</errorcounts>


</valgrindoutput>

