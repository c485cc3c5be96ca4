<?xml version="1.0"?>

<valgrindoutput>

<protocolversion>4</protocolversion>
<protocoltool>sfgrind</protocoltool>

<preamble>
  <line>sfgrind-0.1.0, a determinacy race detector</line>
  <line>Copyright (C) 2026, and GNU GPL'd, by the sfgrind authors.</line>
  <line>Using Valgrind-3.19.0 and LibVEX; rerun with -h for copyright info</line>
  <line>Command: /src/sfgrind/build/sfgrind/tests/programs/mistakes.f90.gcc-O2</line>
</preamble>

<pid>15118</pid>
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
    <exe>/src/sfgrind/build/sfgrind/tests/programs/mistakes.f90.gcc-O2</exe>
  </argv>
</args>

<status>
  <state>RUNNING</state>
  <time>00:00:00:00.073 </time>
</status>

<error>
  <unique>0x1</unique>
  <tid>6</tid>
  <kind>Race</kind>
  <what>Determinacy race: write of size 16 at 0x10C0A0 by OpenMP thread 5</what>
  <stack>
    <frame>
      <ip>0x1093B1</ip>
      <obj>/src/sfgrind/build/sfgrind/tests/programs/mistakes.f90.gcc-O2</obj>
      <fn>__grid_MOD_sweep._omp_fn.0</fn>
      <dir>/src/sfgrind/sfgrind/tests/report</dir>
      <file>mistakes.f90</file>
      <line>16</line>
    </frame>
    <frame>
      <ip>0x4C2F914</ip>
      <obj>/usr/lib/x86_64-linux-gnu/libc.so.6</obj>
      <fn>start_thread</fn>
      <dir>./nptl/./nptl</dir>
      <file>pthread_create.c</file>
      <line>442</line>
    </frame>
    <frame>
      <ip>0x4CAF26F</ip>
      <obj>/usr/lib/x86_64-linux-gnu/libc.so.6</obj>
      <fn>clone</fn>
      <dir>./misc/../sysdeps/unix/sysv/linux/x86_64</dir>
      <file>clone.S</file>
      <line>100</line>
    </frame>
  </stack>
  <auxwhat>is unordered with an earlier write of size 16 by OpenMP thread 6</auxwhat>
  <stack>
    <frame>
      <ip>0x1093B1</ip>
      <obj>/src/sfgrind/build/sfgrind/tests/programs/mistakes.f90.gcc-O2</obj>
      <fn>__grid_MOD_sweep._omp_fn.0</fn>
      <dir>/src/sfgrind/sfgrind/tests/report</dir>
      <file>mistakes.f90</file>
      <line>16</line>
    </frame>
  </stack>
  <auxwhat>OpenMP thread 6 runs the parallel region</auxwhat>
  <stack>
    <frame>
      <ip>0x109330</ip>
      <obj>/src/sfgrind/build/sfgrind/tests/programs/mistakes.f90.gcc-O2</obj>
      <fn>__grid_MOD_sweep._omp_fn.0</fn>
      <dir>/src/sfgrind/sfgrind/tests/report</dir>
      <file>mistakes.f90</file>
      <line>13</line>
    </frame>
    <frame>
      <ip>0x10956A</ip>
      <obj>/src/sfgrind/build/sfgrind/tests/programs/mistakes.f90.gcc-O2</obj>
      <fn>MAIN__</fn>
      <dir>/src/sfgrind/sfgrind/tests/report</dir>
      <file>mistakes.f90</file>
      <line>48</line>
    </frame>
    <frame>
      <ip>0x10910E</ip>
      <obj>/src/sfgrind/build/sfgrind/tests/programs/mistakes.f90.gcc-O2</obj>
      <fn>main</fn>
      <dir>/src/sfgrind/sfgrind/tests/report</dir>
      <file>mistakes.f90</file>
      <line>46</line>
    </frame>
  </stack>
  <auxwhat>Address 0x10c0a0 is 0 bytes inside data symbol "__grid_MOD_work"</auxwhat>
  <auxwhat>No barrier lies between them: make the variable private, use reduction, atomic or critical, or, between constructs, remove a nowait or add a barrier.</auxwhat>
  <race>
    <format>1</format>
    <address>0x10C0A0</address>
    <access><role>current</role><type>write</type><size>16</size><task>3</task><by>OpenMP thread 5</by><fn>__grid_MOD_sweep._omp_fn.0</fn><dir>/src/sfgrind/sfgrind/tests/report</dir><file>mistakes.f90</file><line>16</line><obj>/src/sfgrind/build/sfgrind/tests/programs/mistakes.f90.gcc-O2</obj></access>
    <access><role>earlier</role><type>write</type><size>16</size><task>2</task><by>OpenMP thread 6</by><fn>__grid_MOD_sweep._omp_fn.0</fn><dir>/src/sfgrind/sfgrind/tests/report</dir><file>mistakes.f90</file><line>16</line><obj>/src/sfgrind/build/sfgrind/tests/programs/mistakes.f90.gcc-O2</obj></access>
    <task><id>1</id><type>root</type><name>the root task</name><state>running</state></task>
    <task><id>2</id><parent>1</parent><type>implicit task</type><name>OpenMP thread 6</name><state>running</state><fn>__grid_MOD_sweep._omp_fn.0</fn><dir>/src/sfgrind/sfgrind/tests/report</dir><file>mistakes.f90</file><line>13</line><obj>/src/sfgrind/build/sfgrind/tests/programs/mistakes.f90.gcc-O2</obj></task>
    <task><id>3</id><parent>1</parent><type>implicit task</type><name>OpenMP thread 5</name><state>running</state><fn>__grid_MOD_sweep._omp_fn.0</fn><dir>/src/sfgrind/sfgrind/tests/report</dir><file>mistakes.f90</file><line>13</line><obj>/src/sfgrind/build/sfgrind/tests/programs/mistakes.f90.gcc-O2</obj></task>
    <unjoined>2</unjoined>
    <hint>No barrier lies between them: make the variable private, use reduction, atomic or critical, or, between constructs, remove a nowait or add a barrier.</hint>
  </race>
</error>

<error>
  <unique>0x3</unique>
  <tid>6</tid>
  <kind>Race</kind>
  <what>Determinacy race: read of size 16 at 0x10C290 by OpenMP thread 5</what>
  <stack>
    <frame>
      <ip>0x1093D0</ip>
      <obj>/src/sfgrind/build/sfgrind/tests/programs/mistakes.f90.gcc-O2</obj>
      <fn>__grid_MOD_sweep._omp_fn.0</fn>
      <dir>/src/sfgrind/sfgrind/tests/report</dir>
      <file>mistakes.f90</file>
      <line>19</line>
    </frame>
    <frame>
      <ip>0x4C2F914</ip>
      <obj>/usr/lib/x86_64-linux-gnu/libc.so.6</obj>
      <fn>start_thread</fn>
      <dir>./nptl/./nptl</dir>
      <file>pthread_create.c</file>
      <line>442</line>
    </frame>
    <frame>
      <ip>0x4CAF26F</ip>
      <obj>/usr/lib/x86_64-linux-gnu/libc.so.6</obj>
      <fn>clone</fn>
      <dir>./misc/../sysdeps/unix/sysv/linux/x86_64</dir>
      <file>clone.S</file>
      <line>100</line>
    </frame>
  </stack>
  <auxwhat>is unordered with an earlier write of size 16 by OpenMP thread 6</auxwhat>
  <stack>
    <frame>
      <ip>0x1093B1</ip>
      <obj>/src/sfgrind/build/sfgrind/tests/programs/mistakes.f90.gcc-O2</obj>
      <fn>__grid_MOD_sweep._omp_fn.0</fn>
      <dir>/src/sfgrind/sfgrind/tests/report</dir>
      <file>mistakes.f90</file>
      <line>16</line>
    </frame>
  </stack>
  <auxwhat>OpenMP thread 6 runs the parallel region</auxwhat>
  <stack>
    <frame>
      <ip>0x109330</ip>
      <obj>/src/sfgrind/build/sfgrind/tests/programs/mistakes.f90.gcc-O2</obj>
      <fn>__grid_MOD_sweep._omp_fn.0</fn>
      <dir>/src/sfgrind/sfgrind/tests/report</dir>
      <file>mistakes.f90</file>
      <line>13</line>
    </frame>
    <frame>
      <ip>0x10956A</ip>
      <obj>/src/sfgrind/build/sfgrind/tests/programs/mistakes.f90.gcc-O2</obj>
      <fn>MAIN__</fn>
      <dir>/src/sfgrind/sfgrind/tests/report</dir>
      <file>mistakes.f90</file>
      <line>48</line>
    </frame>
    <frame>
      <ip>0x10910E</ip>
      <obj>/src/sfgrind/build/sfgrind/tests/programs/mistakes.f90.gcc-O2</obj>
      <fn>main</fn>
      <dir>/src/sfgrind/sfgrind/tests/report</dir>
      <file>mistakes.f90</file>
      <line>46</line>
    </frame>
  </stack>
  <auxwhat>Address 0x10c290 is 496 bytes inside data symbol "__grid_MOD_work"</auxwhat>
  <auxwhat>No barrier lies between them: make the variable private, use reduction, atomic or critical, or, between constructs, remove a nowait or add a barrier.</auxwhat>
  <race>
    <format>1</format>
    <address>0x10C290</address>
    <access><role>current</role><type>read</type><size>16</size><task>3</task><by>OpenMP thread 5</by><fn>__grid_MOD_sweep._omp_fn.0</fn><dir>/src/sfgrind/sfgrind/tests/report</dir><file>mistakes.f90</file><line>19</line><obj>/src/sfgrind/build/sfgrind/tests/programs/mistakes.f90.gcc-O2</obj></access>
    <access><role>earlier</role><type>write</type><size>16</size><task>2</task><by>OpenMP thread 6</by><fn>__grid_MOD_sweep._omp_fn.0</fn><dir>/src/sfgrind/sfgrind/tests/report</dir><file>mistakes.f90</file><line>16</line><obj>/src/sfgrind/build/sfgrind/tests/programs/mistakes.f90.gcc-O2</obj></access>
    <task><id>1</id><type>root</type><name>the root task</name><state>running</state></task>
    <task><id>2</id><parent>1</parent><type>implicit task</type><name>OpenMP thread 6</name><state>running</state><fn>__grid_MOD_sweep._omp_fn.0</fn><dir>/src/sfgrind/sfgrind/tests/report</dir><file>mistakes.f90</file><line>13</line><obj>/src/sfgrind/build/sfgrind/tests/programs/mistakes.f90.gcc-O2</obj></task>
    <task><id>3</id><parent>1</parent><type>implicit task</type><name>OpenMP thread 5</name><state>running</state><fn>__grid_MOD_sweep._omp_fn.0</fn><dir>/src/sfgrind/sfgrind/tests/report</dir><file>mistakes.f90</file><line>13</line><obj>/src/sfgrind/build/sfgrind/tests/programs/mistakes.f90.gcc-O2</obj></task>
    <unjoined>2</unjoined>
    <hint>No barrier lies between them: make the variable private, use reduction, atomic or critical, or, between constructs, remove a nowait or add a barrier.</hint>
  </race>
</error>

<error>
  <unique>0x5</unique>
  <tid>6</tid>
  <kind>Race</kind>
  <what>Determinacy race: read of size 8 at 0x4ED89A0 by OpenMP thread 5</what>
  <stack>
    <frame>
      <ip>0x1092F1</ip>
      <obj>/src/sfgrind/build/sfgrind/tests/programs/mistakes.f90.gcc-O2</obj>
      <fn>__grid_MOD_accumulate._omp_fn.0</fn>
      <dir>/src/sfgrind/sfgrind/tests/report</dir>
      <file>mistakes.f90</file>
      <line>27</line>
    </frame>
    <frame>
      <ip>0x4C2F914</ip>
      <obj>/usr/lib/x86_64-linux-gnu/libc.so.6</obj>
      <fn>start_thread</fn>
      <dir>./nptl/./nptl</dir>
      <file>pthread_create.c</file>
      <line>442</line>
    </frame>
    <frame>
      <ip>0x4CAF26F</ip>
      <obj>/usr/lib/x86_64-linux-gnu/libc.so.6</obj>
      <fn>clone</fn>
      <dir>./misc/../sysdeps/unix/sysv/linux/x86_64</dir>
      <file>clone.S</file>
      <line>100</line>
    </frame>
  </stack>
  <auxwhat>is unordered with an earlier write of size 8 by OpenMP thread 4</auxwhat>
  <stack>
    <frame>
      <ip>0x109318</ip>
      <obj>/src/sfgrind/build/sfgrind/tests/programs/mistakes.f90.gcc-O2</obj>
      <fn>__grid_MOD_accumulate._omp_fn.0</fn>
      <dir>/src/sfgrind/sfgrind/tests/report</dir>
      <file>mistakes.f90</file>
      <line>27</line>
    </frame>
  </stack>
  <auxwhat>OpenMP thread 4 runs the parallel region</auxwhat>
  <stack>
    <frame>
      <ip>0x1092A0</ip>
      <obj>/src/sfgrind/build/sfgrind/tests/programs/mistakes.f90.gcc-O2</obj>
      <fn>__grid_MOD_accumulate._omp_fn.0</fn>
      <dir>/src/sfgrind/sfgrind/tests/report</dir>
      <file>mistakes.f90</file>
      <line>25</line>
    </frame>
    <frame>
      <ip>0x10956F</ip>
      <obj>/src/sfgrind/build/sfgrind/tests/programs/mistakes.f90.gcc-O2</obj>
      <fn>MAIN__</fn>
      <dir>/src/sfgrind/sfgrind/tests/report</dir>
      <file>mistakes.f90</file>
      <line>48</line>
    </frame>
    <frame>
      <ip>0x10910E</ip>
      <obj>/src/sfgrind/build/sfgrind/tests/programs/mistakes.f90.gcc-O2</obj>
      <fn>main</fn>
      <dir>/src/sfgrind/sfgrind/tests/report</dir>
      <file>mistakes.f90</file>
      <line>46</line>
    </frame>
  </stack>
  <auxwhat>Address 0x4ed89a0 is 320 bytes inside a block of size 512 alloc'd</auxwhat>
  <stack>
    <frame>
      <ip>0x484D76F</ip>
      <obj>/usr/libexec/valgrind/vgpreload_sfgrind-amd64-linux.so</obj>
      <fn>calloc</fn>
    </frame>
    <frame>
      <ip>0x109527</ip>
      <obj>/src/sfgrind/build/sfgrind/tests/programs/mistakes.f90.gcc-O2</obj>
      <fn>MAIN__</fn>
      <dir>/src/sfgrind/sfgrind/tests/report</dir>
      <file>mistakes.f90</file>
      <line>47</line>
    </frame>
    <frame>
      <ip>0x10910E</ip>
      <obj>/src/sfgrind/build/sfgrind/tests/programs/mistakes.f90.gcc-O2</obj>
      <fn>main</fn>
      <dir>/src/sfgrind/sfgrind/tests/report</dir>
      <file>mistakes.f90</file>
      <line>46</line>
    </frame>
  </stack>
  <auxwhat>No barrier lies between them: make the variable private, use reduction, atomic or critical, or, between constructs, remove a nowait or add a barrier.</auxwhat>
  <race>
    <format>1</format>
    <address>0x4ED89A0</address>
    <access><role>current</role><type>read</type><size>8</size><task>11</task><by>OpenMP thread 5</by><fn>__grid_MOD_accumulate._omp_fn.0</fn><dir>/src/sfgrind/sfgrind/tests/report</dir><file>mistakes.f90</file><line>27</line><obj>/src/sfgrind/build/sfgrind/tests/programs/mistakes.f90.gcc-O2</obj></access>
    <access><role>earlier</role><type>write</type><size>8</size><task>10</task><by>OpenMP thread 4</by><fn>__grid_MOD_accumulate._omp_fn.0</fn><dir>/src/sfgrind/sfgrind/tests/report</dir><file>mistakes.f90</file><line>27</line><obj>/src/sfgrind/build/sfgrind/tests/programs/mistakes.f90.gcc-O2</obj></access>
    <task><id>1</id><type>root</type><name>the root task</name><state>running</state></task>
    <task><id>10</id><parent>1</parent><type>implicit task</type><name>OpenMP thread 4</name><state>running</state><fn>__grid_MOD_accumulate._omp_fn.0</fn><dir>/src/sfgrind/sfgrind/tests/report</dir><file>mistakes.f90</file><line>25</line><obj>/src/sfgrind/build/sfgrind/tests/programs/mistakes.f90.gcc-O2</obj></task>
    <task><id>11</id><parent>1</parent><type>implicit task</type><name>OpenMP thread 5</name><state>running</state><fn>__grid_MOD_accumulate._omp_fn.0</fn><dir>/src/sfgrind/sfgrind/tests/report</dir><file>mistakes.f90</file><line>25</line><obj>/src/sfgrind/build/sfgrind/tests/programs/mistakes.f90.gcc-O2</obj></task>
    <unjoined>10</unjoined>
    <hint>No barrier lies between them: make the variable private, use reduction, atomic or critical, or, between constructs, remove a nowait or add a barrier.</hint>
  </race>
</error>

<error>
  <unique>0x7</unique>
  <tid>6</tid>
  <kind>Race</kind>
  <what>Determinacy race: write of size 8 at 0x1FFF0001A0 by OpenMP thread 5</what>
  <stack>
    <frame>
      <ip>0x109270</ip>
      <obj>/src/sfgrind/build/sfgrind/tests/programs/mistakes.f90.gcc-O2</obj>
      <fn>__grid_MOD_scal._omp_fn.0</fn>
      <dir>/src/sfgrind/sfgrind/tests/report</dir>
      <file>mistakes.f90</file>
      <line>42</line>
    </frame>
    <frame>
      <ip>0x4C2F914</ip>
      <obj>/usr/lib/x86_64-linux-gnu/libc.so.6</obj>
      <fn>start_thread</fn>
      <dir>./nptl/./nptl</dir>
      <file>pthread_create.c</file>
      <line>442</line>
    </frame>
    <frame>
      <ip>0x4CAF26F</ip>
      <obj>/usr/lib/x86_64-linux-gnu/libc.so.6</obj>
      <fn>clone</fn>
      <dir>./misc/../sysdeps/unix/sysv/linux/x86_64</dir>
      <file>clone.S</file>
      <line>100</line>
    </frame>
  </stack>
  <auxwhat>is unordered with an earlier write of size 8 by OpenMP thread 2</auxwhat>
  <stack>
    <frame>
      <ip>0x109270</ip>
      <obj>/src/sfgrind/build/sfgrind/tests/programs/mistakes.f90.gcc-O2</obj>
      <fn>__grid_MOD_scal._omp_fn.0</fn>
      <dir>/src/sfgrind/sfgrind/tests/report</dir>
      <file>mistakes.f90</file>
      <line>42</line>
    </frame>
  </stack>
  <auxwhat>OpenMP thread 2 runs the parallel region</auxwhat>
  <stack>
    <frame>
      <ip>0x109210</ip>
      <obj>/src/sfgrind/build/sfgrind/tests/programs/mistakes.f90.gcc-O2</obj>
      <fn>__grid_MOD_scal._omp_fn.0</fn>
      <dir>/src/sfgrind/sfgrind/tests/report</dir>
      <file>mistakes.f90</file>
      <line>33</line>
    </frame>
    <frame>
      <ip>0x109440</ip>
      <obj>/src/sfgrind/build/sfgrind/tests/programs/mistakes.f90.gcc-O2</obj>
      <fn>__grid_MOD_scal</fn>
      <dir>/src/sfgrind/sfgrind/tests/report</dir>
      <file>mistakes.f90</file>
      <line>33</line>
    </frame>
    <frame>
      <ip>0x109574</ip>
      <obj>/src/sfgrind/build/sfgrind/tests/programs/mistakes.f90.gcc-O2</obj>
      <fn>MAIN__</fn>
      <dir>/src/sfgrind/sfgrind/tests/report</dir>
      <file>mistakes.f90</file>
      <line>48</line>
    </frame>
    <frame>
      <ip>0x10910E</ip>
      <obj>/src/sfgrind/build/sfgrind/tests/programs/mistakes.f90.gcc-O2</obj>
      <fn>main</fn>
      <dir>/src/sfgrind/sfgrind/tests/report</dir>
      <file>mistakes.f90</file>
      <line>46</line>
    </frame>
  </stack>
  <auxwhat>Address 0x1fff0001a0 is on thread 1's stack</auxwhat>
  <auxwhat>in frame #6, created by __grid_MOD_scal (mistakes.f90:30)</auxwhat>
  <auxwhat>No barrier lies between them: make the variable private, use reduction, atomic or critical, or, between constructs, remove a nowait or add a barrier.</auxwhat>
  <race>
    <format>1</format>
    <address>0x1FFF0001A0</address>
    <access><role>current</role><type>write</type><size>8</size><task>19</task><by>OpenMP thread 5</by><fn>__grid_MOD_scal._omp_fn.0</fn><dir>/src/sfgrind/sfgrind/tests/report</dir><file>mistakes.f90</file><line>42</line><obj>/src/sfgrind/build/sfgrind/tests/programs/mistakes.f90.gcc-O2</obj></access>
    <access><role>earlier</role><type>write</type><size>8</size><task>18</task><by>OpenMP thread 2</by><fn>__grid_MOD_scal._omp_fn.0</fn><dir>/src/sfgrind/sfgrind/tests/report</dir><file>mistakes.f90</file><line>42</line><obj>/src/sfgrind/build/sfgrind/tests/programs/mistakes.f90.gcc-O2</obj></access>
    <task><id>1</id><type>root</type><name>the root task</name><state>running</state></task>
    <task><id>18</id><parent>1</parent><type>implicit task</type><name>OpenMP thread 2</name><state>running</state><fn>__grid_MOD_scal._omp_fn.0</fn><dir>/src/sfgrind/sfgrind/tests/report</dir><file>mistakes.f90</file><line>33</line><obj>/src/sfgrind/build/sfgrind/tests/programs/mistakes.f90.gcc-O2</obj></task>
    <task><id>19</id><parent>1</parent><type>implicit task</type><name>OpenMP thread 5</name><state>running</state><fn>__grid_MOD_scal._omp_fn.0</fn><dir>/src/sfgrind/sfgrind/tests/report</dir><file>mistakes.f90</file><line>33</line><obj>/src/sfgrind/build/sfgrind/tests/programs/mistakes.f90.gcc-O2</obj></task>
    <unjoined>18</unjoined>
    <hint>No barrier lies between them: make the variable private, use reduction, atomic or critical, or, between constructs, remove a nowait or add a barrier.</hint>
  </race>
</error>


<status>
  <state>FINISHED</state>
  <time>00:00:00:01.101 </time>
</status>

<sfsummary>
  <format>1</format>
  <engine>auto</engine>
  <tasks>25</tasks>
  <work>30087</work>
  <span>22668</span>
</sfsummary>

<errorcounts>
  <pair>
    <count>1</count>
    <unique>0x7</unique>
  </pair>
  <pair>
    <count>1</count>
    <unique>0x5</unique>
  </pair>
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

