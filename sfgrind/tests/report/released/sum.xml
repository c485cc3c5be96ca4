<?xml version="1.0"?>

<valgrindoutput>

<protocolversion>4</protocolversion>
<protocoltool>sfgrind</protocoltool>

<preamble>
  <line>sfgrind-0.1.0, a determinacy race detector</line>
  <line>Copyright (C) 2026, and GNU GPL'd, by the sfgrind authors.</line>
  <line>Using Valgrind-3.19.0 and LibVEX; rerun with -h for copyright info</line>
  <line>Command: /src/sfgrind/build/sfgrind/tests/programs/mistakes.cpp.gcc-O2-gdwarf-5 s</line>
</preamble>

<pid>14865</pid>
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
    <exe>/src/sfgrind/build/sfgrind/tests/programs/mistakes.cpp.gcc-O2-gdwarf-5</exe>
    <arg>s</arg>
  </argv>
</args>

<status>
  <state>RUNNING</state>
  <time>00:00:00:00.051 </time>
</status>

<error>
  <unique>0x1</unique>
  <tid>1</tid>
  <kind>Race</kind>
  <what>Determinacy race: read of size 8 at 0x1FFF0003B8 by OpenMP thread 0</what>
  <stack>
    <frame>
      <ip>0x1095D1</ip>
      <obj>/src/sfgrind/build/sfgrind/tests/programs/mistakes.cpp.gcc-O2-gdwarf-5</obj>
      <fn>size</fn>
      <dir>/usr/include/c++/12/bits</dir>
      <file>stl_vector.h</file>
      <line>988</line>
    </frame>
    <frame>
      <ip>0x1095D1</ip>
      <obj>/src/sfgrind/build/sfgrind/tests/programs/mistakes.cpp.gcc-O2-gdwarf-5</obj>
      <fn>main._omp_fn.1</fn>
      <dir>/src/sfgrind/sfgrind/tests/report</dir>
      <file>mistakes.cpp</file>
      <line>60</line>
    </frame>
    <frame>
      <ip>0x10929D</ip>
      <obj>/src/sfgrind/build/sfgrind/tests/programs/mistakes.cpp.gcc-O2-gdwarf-5</obj>
      <fn>main</fn>
      <dir>/src/sfgrind/sfgrind/tests/report</dir>
      <file>mistakes.cpp</file>
      <line>59</line>
    </frame>
  </stack>
  <auxwhat>is unordered with an earlier write of size 8 by OpenMP thread 7</auxwhat>
  <stack>
    <frame>
      <ip>0x1095F5</ip>
      <obj>/src/sfgrind/build/sfgrind/tests/programs/mistakes.cpp.gcc-O2-gdwarf-5</obj>
      <fn>main._omp_fn.1</fn>
      <dir>/src/sfgrind/sfgrind/tests/report</dir>
      <file>mistakes.cpp</file>
      <line>61</line>
    </frame>
  </stack>
  <auxwhat>OpenMP thread 7 runs the parallel region</auxwhat>
  <stack>
    <frame>
      <ip>0x109580</ip>
      <obj>/src/sfgrind/build/sfgrind/tests/programs/mistakes.cpp.gcc-O2-gdwarf-5</obj>
      <fn>main._omp_fn.1</fn>
      <dir>/src/sfgrind/sfgrind/tests/report</dir>
      <file>mistakes.cpp</file>
      <line>59</line>
    </frame>
    <frame>
      <ip>0x10929D</ip>
      <obj>/src/sfgrind/build/sfgrind/tests/programs/mistakes.cpp.gcc-O2-gdwarf-5</obj>
      <fn>main</fn>
      <dir>/src/sfgrind/sfgrind/tests/report</dir>
      <file>mistakes.cpp</file>
      <line>59</line>
    </frame>
  </stack>
  <auxwhat>Address 0x1fff0003b8 is on thread 1's stack</auxwhat>
  <auxwhat>in frame #6, created by main (mistakes.cpp:38)</auxwhat>
  <auxwhat>No barrier lies between them: make the variable private, use reduction, atomic or critical, or, between constructs, remove a nowait or add a barrier.</auxwhat>
  <race>
    <format>1</format>
    <address>0x1FFF0003B8</address>
    <access><role>current</role><type>read</type><size>8</size><task>3</task><by>OpenMP thread 0</by><fn>main._omp_fn.1</fn><dir>/src/sfgrind/sfgrind/tests/report</dir><file>mistakes.cpp</file><line>60</line><obj>/src/sfgrind/build/sfgrind/tests/programs/mistakes.cpp.gcc-O2-gdwarf-5</obj></access>
    <access><role>earlier</role><type>write</type><size>8</size><task>2</task><by>OpenMP thread 7</by><fn>main._omp_fn.1</fn><dir>/src/sfgrind/sfgrind/tests/report</dir><file>mistakes.cpp</file><line>61</line><obj>/src/sfgrind/build/sfgrind/tests/programs/mistakes.cpp.gcc-O2-gdwarf-5</obj></access>
    <task><id>1</id><type>root</type><name>the root task</name><state>running</state></task>
    <task><id>2</id><parent>1</parent><type>implicit task</type><name>OpenMP thread 7</name><state>running</state><fn>main._omp_fn.1</fn><dir>/src/sfgrind/sfgrind/tests/report</dir><file>mistakes.cpp</file><line>59</line><obj>/src/sfgrind/build/sfgrind/tests/programs/mistakes.cpp.gcc-O2-gdwarf-5</obj></task>
    <task><id>3</id><parent>1</parent><type>implicit task</type><name>OpenMP thread 0</name><state>running</state><fn>main._omp_fn.1</fn><dir>/src/sfgrind/sfgrind/tests/report</dir><file>mistakes.cpp</file><line>59</line><obj>/src/sfgrind/build/sfgrind/tests/programs/mistakes.cpp.gcc-O2-gdwarf-5</obj></task>
    <unjoined>2</unjoined>
    <hint>No barrier lies between them: make the variable private, use reduction, atomic or critical, or, between constructs, remove a nowait or add a barrier.</hint>
  </race>
</error>

<error>
  <unique>0x3</unique>
  <tid>1</tid>
  <kind>Race</kind>
  <what>Determinacy race: write of size 8 at 0x1FFF0003B8 by OpenMP thread 0</what>
  <stack>
    <frame>
      <ip>0x1095F5</ip>
      <obj>/src/sfgrind/build/sfgrind/tests/programs/mistakes.cpp.gcc-O2-gdwarf-5</obj>
      <fn>main._omp_fn.1</fn>
      <dir>/src/sfgrind/sfgrind/tests/report</dir>
      <file>mistakes.cpp</file>
      <line>61</line>
    </frame>
    <frame>
      <ip>0x10929D</ip>
      <obj>/src/sfgrind/build/sfgrind/tests/programs/mistakes.cpp.gcc-O2-gdwarf-5</obj>
      <fn>main</fn>
      <dir>/src/sfgrind/sfgrind/tests/report</dir>
      <file>mistakes.cpp</file>
      <line>59</line>
    </frame>
  </stack>
  <auxwhat>is unordered with an earlier write of size 8 by OpenMP thread 7</auxwhat>
  <stack>
    <frame>
      <ip>0x1095F5</ip>
      <obj>/src/sfgrind/build/sfgrind/tests/programs/mistakes.cpp.gcc-O2-gdwarf-5</obj>
      <fn>main._omp_fn.1</fn>
      <dir>/src/sfgrind/sfgrind/tests/report</dir>
      <file>mistakes.cpp</file>
      <line>61</line>
    </frame>
  </stack>
  <auxwhat>OpenMP thread 7 runs the parallel region</auxwhat>
  <stack>
    <frame>
      <ip>0x109580</ip>
      <obj>/src/sfgrind/build/sfgrind/tests/programs/mistakes.cpp.gcc-O2-gdwarf-5</obj>
      <fn>main._omp_fn.1</fn>
      <dir>/src/sfgrind/sfgrind/tests/report</dir>
      <file>mistakes.cpp</file>
      <line>59</line>
    </frame>
    <frame>
      <ip>0x10929D</ip>
      <obj>/src/sfgrind/build/sfgrind/tests/programs/mistakes.cpp.gcc-O2-gdwarf-5</obj>
      <fn>main</fn>
      <dir>/src/sfgrind/sfgrind/tests/report</dir>
      <file>mistakes.cpp</file>
      <line>59</line>
    </frame>
  </stack>
  <auxwhat>Address 0x1fff0003b8 is on thread 1's stack</auxwhat>
  <auxwhat>in frame #6, created by main (mistakes.cpp:38)</auxwhat>
  <auxwhat>No barrier lies between them: make the variable private, use reduction, atomic or critical, or, between constructs, remove a nowait or add a barrier.</auxwhat>
  <race>
    <format>1</format>
    <address>0x1FFF0003B8</address>
    <access><role>current</role><type>write</type><size>8</size><task>3</task><by>OpenMP thread 0</by><fn>main._omp_fn.1</fn><dir>/src/sfgrind/sfgrind/tests/report</dir><file>mistakes.cpp</file><line>61</line><obj>/src/sfgrind/build/sfgrind/tests/programs/mistakes.cpp.gcc-O2-gdwarf-5</obj></access>
    <access><role>earlier</role><type>write</type><size>8</size><task>2</task><by>OpenMP thread 7</by><fn>main._omp_fn.1</fn><dir>/src/sfgrind/sfgrind/tests/report</dir><file>mistakes.cpp</file><line>61</line><obj>/src/sfgrind/build/sfgrind/tests/programs/mistakes.cpp.gcc-O2-gdwarf-5</obj></access>
    <task><id>1</id><type>root</type><name>the root task</name><state>running</state></task>
    <task><id>2</id><parent>1</parent><type>implicit task</type><name>OpenMP thread 7</name><state>running</state><fn>main._omp_fn.1</fn><dir>/src/sfgrind/sfgrind/tests/report</dir><file>mistakes.cpp</file><line>59</line><obj>/src/sfgrind/build/sfgrind/tests/programs/mistakes.cpp.gcc-O2-gdwarf-5</obj></task>
    <task><id>3</id><parent>1</parent><type>implicit task</type><name>OpenMP thread 0</name><state>running</state><fn>main._omp_fn.1</fn><dir>/src/sfgrind/sfgrind/tests/report</dir><file>mistakes.cpp</file><line>59</line><obj>/src/sfgrind/build/sfgrind/tests/programs/mistakes.cpp.gcc-O2-gdwarf-5</obj></task>
    <unjoined>2</unjoined>
    <hint>No barrier lies between them: make the variable private, use reduction, atomic or critical, or, between constructs, remove a nowait or add a barrier.</hint>
  </race>
</error>


<status>
  <state>FINISHED</state>
  <time>00:00:00:01.174 </time>
</status>

<sfsummary>
  <format>1</format>
  <engine>auto</engine>
  <tasks>9</tasks>
  <work>16120</work>
  <span>14335</span>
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

