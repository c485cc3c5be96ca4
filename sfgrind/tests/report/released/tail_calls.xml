<?xml version="1.0"?>

<valgrindoutput>

<protocolversion>4</protocolversion>
<protocoltool>sfgrind</protocoltool>

<preamble>
  <line>sfgrind-0.1.0, a determinacy race detector</line>
  <line>Copyright (C) 2026, and GNU GPL'd, by the sfgrind authors.</line>
  <line>Using Valgrind-3.19.0 and LibVEX; rerun with -h for copyright info</line>
  <line>Command: /src/sfgrind/build/sfgrind/tests/programs/advice.c.gcc-O2 tail_calls</line>
</preamble>

<pid>14788</pid>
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
    <arg>tail_calls</arg>
  </argv>
</args>

<status>
  <state>RUNNING</state>
  <time>00:00:00:00.124 </time>
</status>

<error>
  <unique>0x1</unique>
  <tid>1</tid>
  <kind>Race</kind>
  <what>Determinacy race: write of size 16 at 0x10C4C0 by the root task</what>
  <stack>
    <frame>
      <ip>0x484E3FD</ip>
      <obj>/usr/libexec/valgrind/vgpreload_sfgrind-amd64-linux.so</obj>
      <fn>memcpy</fn>
      <dir>/src/sfgrind/build/../sfgrind/preload</dir>
      <file>copy.c</file>
      <line>27</line>
    </frame>
    <frame>
      <ip>0x109D3B</ip>
      <obj>/src/sfgrind/build/sfgrind/tests/programs/advice.c.gcc-O2</obj>
      <fn>tail_calls</fn>
      <dir>/src/sfgrind/sfgrind/tests/report</dir>
      <file>advice.c</file>
      <line>205</line>
    </frame>
    <frame>
      <ip>0x10932D</ip>
      <obj>/src/sfgrind/build/sfgrind/tests/programs/advice.c.gcc-O2</obj>
      <fn>main</fn>
      <dir>/src/sfgrind/sfgrind/tests/report</dir>
      <file>advice.c</file>
      <line>232</line>
    </frame>
  </stack>
  <auxwhat>is unordered with an earlier write of size 4 by task 2</auxwhat>
  <stack>
    <frame>
      <ip>0x1094F0</ip>
      <obj>/src/sfgrind/build/sfgrind/tests/programs/advice.c.gcc-O2</obj>
      <fn>set</fn>
      <dir>/src/sfgrind/sfgrind/tests/report</dir>
      <file>advice.c</file>
      <line>142</line>
    </frame>
  </stack>
  <auxwhat>Task 2 was spawned</auxwhat>
  <stack>
    <frame>
      <ip>0x109D1B</ip>
      <obj>/src/sfgrind/build/sfgrind/tests/programs/advice.c.gcc-O2</obj>
      <fn>tail_calls</fn>
      <dir>/src/sfgrind/sfgrind/tests/report</dir>
      <file>advice.c</file>
      <line>204</line>
    </frame>
    <frame>
      <ip>0x10932D</ip>
      <obj>/src/sfgrind/build/sfgrind/tests/programs/advice.c.gcc-O2</obj>
      <fn>main</fn>
      <dir>/src/sfgrind/sfgrind/tests/report</dir>
      <file>advice.c</file>
      <line>232</line>
    </frame>
  </stack>
  <auxwhat>Address 0x10c4c0 is 0 bytes inside data symbol "text"</auxwhat>
  <auxwhat>Task 2 is not joined yet: a sync before advice.c:205 would order them.</auxwhat>
  <race>
    <format>1</format>
    <address>0x10C4C0</address>
    <access><role>current</role><type>write</type><size>16</size><task>1</task><by>the root task</by><fn>tail_calls</fn><dir>/src/sfgrind/sfgrind/tests/report</dir><file>advice.c</file><line>205</line><obj>/src/sfgrind/build/sfgrind/tests/programs/advice.c.gcc-O2</obj></access>
    <access><role>earlier</role><type>write</type><size>4</size><task>2</task><by>task 2</by><fn>set</fn><dir>/src/sfgrind/sfgrind/tests/report</dir><file>advice.c</file><line>142</line><obj>/src/sfgrind/build/sfgrind/tests/programs/advice.c.gcc-O2</obj></access>
    <task><id>1</id><type>root</type><name>the root task</name><state>running</state></task>
    <task><id>2</id><parent>1</parent><type>spawn</type><name>task 2</name><state>ended</state><fn>tail_calls</fn><dir>/src/sfgrind/sfgrind/tests/report</dir><file>advice.c</file><line>204</line><obj>/src/sfgrind/build/sfgrind/tests/programs/advice.c.gcc-O2</obj></task>
    <unjoined>2</unjoined>
    <hint>Task 2 is not joined yet: a sync before advice.c:205 would order them.</hint>
  </race>
</error>

<error>
  <unique>0x3</unique>
  <tid>1</tid>
  <kind>Race</kind>
  <what>Determinacy race: write of size 4 at 0x4AC0060 by the root task</what>
  <stack>
    <frame>
      <ip>0x484B2FB</ip>
      <obj>/usr/libexec/valgrind/vgpreload_sfgrind-amd64-linux.so</obj>
      <fn>free</fn>
    </frame>
    <frame>
      <ip>0x109DC8</ip>
      <obj>/src/sfgrind/build/sfgrind/tests/programs/advice.c.gcc-O2</obj>
      <fn>tail_calls</fn>
      <dir>/src/sfgrind/sfgrind/tests/report</dir>
      <file>advice.c</file>
      <line>208</line>
    </frame>
    <frame>
      <ip>0x10932D</ip>
      <obj>/src/sfgrind/build/sfgrind/tests/programs/advice.c.gcc-O2</obj>
      <fn>main</fn>
      <dir>/src/sfgrind/sfgrind/tests/report</dir>
      <file>advice.c</file>
      <line>232</line>
    </frame>
  </stack>
  <auxwhat>is unordered with an earlier write of size 4 by task 3</auxwhat>
  <stack>
    <frame>
      <ip>0x1094F0</ip>
      <obj>/src/sfgrind/build/sfgrind/tests/programs/advice.c.gcc-O2</obj>
      <fn>set</fn>
      <dir>/src/sfgrind/sfgrind/tests/report</dir>
      <file>advice.c</file>
      <line>142</line>
    </frame>
  </stack>
  <auxwhat>Task 3 was spawned</auxwhat>
  <stack>
    <frame>
      <ip>0x109DAF</ip>
      <obj>/src/sfgrind/build/sfgrind/tests/programs/advice.c.gcc-O2</obj>
      <fn>tail_calls</fn>
      <dir>/src/sfgrind/sfgrind/tests/report</dir>
      <file>advice.c</file>
      <line>207</line>
    </frame>
    <frame>
      <ip>0x10932D</ip>
      <obj>/src/sfgrind/build/sfgrind/tests/programs/advice.c.gcc-O2</obj>
      <fn>main</fn>
      <dir>/src/sfgrind/sfgrind/tests/report</dir>
      <file>advice.c</file>
      <line>232</line>
    </frame>
  </stack>
  <auxwhat>Address 0x4ac0060 is 0 bytes inside a block of size 4 alloc'd</auxwhat>
  <stack>
    <frame>
      <ip>0x4848934</ip>
      <obj>/usr/libexec/valgrind/vgpreload_sfgrind-amd64-linux.so</obj>
      <fn>malloc</fn>
    </frame>
    <frame>
      <ip>0x109D5B</ip>
      <obj>/src/sfgrind/build/sfgrind/tests/programs/advice.c.gcc-O2</obj>
      <fn>tail_calls</fn>
      <dir>/src/sfgrind/sfgrind/tests/report</dir>
      <file>advice.c</file>
      <line>206</line>
    </frame>
    <frame>
      <ip>0x10932D</ip>
      <obj>/src/sfgrind/build/sfgrind/tests/programs/advice.c.gcc-O2</obj>
      <fn>main</fn>
      <dir>/src/sfgrind/sfgrind/tests/report</dir>
      <file>advice.c</file>
      <line>232</line>
    </frame>
  </stack>
  <auxwhat>Task 3 is not joined yet: a sync before advice.c:208 would order them.</auxwhat>
  <race>
    <format>1</format>
    <address>0x4AC0060</address>
    <access><role>current</role><type>write</type><size>4</size><task>1</task><by>the root task</by><fn>tail_calls</fn><dir>/src/sfgrind/sfgrind/tests/report</dir><file>advice.c</file><line>208</line><obj>/src/sfgrind/build/sfgrind/tests/programs/advice.c.gcc-O2</obj></access>
    <access><role>earlier</role><type>write</type><size>4</size><task>3</task><by>task 3</by><fn>set</fn><dir>/src/sfgrind/sfgrind/tests/report</dir><file>advice.c</file><line>142</line><obj>/src/sfgrind/build/sfgrind/tests/programs/advice.c.gcc-O2</obj></access>
    <task><id>1</id><type>root</type><name>the root task</name><state>running</state></task>
    <task><id>3</id><parent>1</parent><type>spawn</type><name>task 3</name><state>ended</state><fn>tail_calls</fn><dir>/src/sfgrind/sfgrind/tests/report</dir><file>advice.c</file><line>207</line><obj>/src/sfgrind/build/sfgrind/tests/programs/advice.c.gcc-O2</obj></task>
    <unjoined>3</unjoined>
    <hint>Task 3 is not joined yet: a sync before advice.c:208 would order them.</hint>
  </race>
</error>


<status>
  <state>FINISHED</state>
  <time>00:00:00:01.297 </time>
</status>

<sfsummary>
  <format>1</format>
  <engine>auto</engine>
  <tasks>3</tasks>
  <work>4631</work>
  <span>4629</span>
</sfsummary>

<errorcounts>
  <pair>
    <count>1</count>
    <unique>0x3</unique>
  </pair>
  <pair>
    <count>1</count>
    <unique>0x1</unique>
  </pair>
</errorcounts>


</valgrindoutput>

