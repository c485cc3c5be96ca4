<?xml version="1.0"?>

<valgrindoutput>

<protocolversion>4</protocolversion>
<protocoltool>sfgrind</protocoltool>

<preamble>
  <line>sfgrind-0.1.0, a determinacy race detector</line>
  <line>Copyright (C) 2026, and GNU GPL'd, by the sfgrind authors.</line>
  <line>Using Valgrind-3.19.0 and LibVEX; rerun with -h for copyright info</line>
  <line>Command: /src/sfgrind/build/sfgrind/tests/programs/mistakes.cpp.gcc-O2-gdwarf-5 m</line>
</preamble>

<pid>15097</pid>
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
    <arg>m</arg>
  </argv>
</args>

<status>
  <state>RUNNING</state>
  <time>00:00:00:00.075 </time>
</status>

<error>
  <unique>0x1</unique>
  <tid>1</tid>
  <kind>Race</kind>
  <what>Determinacy race: read of size 8 at 0x10D110 by OpenMP thread 0</what>
  <stack>
    <frame>
      <ip>0x109BBB</ip>
      <obj>/src/sfgrind/build/sfgrind/tests/programs/mistakes.cpp.gcc-O2-gdwarf-5</obj>
      <fn>_M_mbegin</fn>
      <dir>/usr/include/c++/12/bits</dir>
      <file>stl_tree.h</file>
      <line>735</line>
    </frame>
    <frame>
      <ip>0x109BBB</ip>
      <obj>/src/sfgrind/build/sfgrind/tests/programs/mistakes.cpp.gcc-O2-gdwarf-5</obj>
      <fn>_M_begin</fn>
      <dir>/usr/include/c++/12/bits</dir>
      <file>stl_tree.h</file>
      <line>739</line>
    </frame>
    <frame>
      <ip>0x109BBB</ip>
      <obj>/src/sfgrind/build/sfgrind/tests/programs/mistakes.cpp.gcc-O2-gdwarf-5</obj>
      <fn>lower_bound</fn>
      <dir>/usr/include/c++/12/bits</dir>
      <file>stl_tree.h</file>
      <line>1270</line>
    </frame>
    <frame>
      <ip>0x109BBB</ip>
      <obj>/src/sfgrind/build/sfgrind/tests/programs/mistakes.cpp.gcc-O2-gdwarf-5</obj>
      <fn>lower_bound</fn>
      <dir>/usr/include/c++/12/bits</dir>
      <file>stl_map.h</file>
      <line>1307</line>
    </frame>
    <frame>
      <ip>0x109BBB</ip>
      <obj>/src/sfgrind/build/sfgrind/tests/programs/mistakes.cpp.gcc-O2-gdwarf-5</obj>
      <fn>operator[]</fn>
      <dir>/usr/include/c++/12/bits</dir>
      <file>stl_map.h</file>
      <line>527</line>
    </frame>
    <frame>
      <ip>0x109BBB</ip>
      <obj>/src/sfgrind/build/sfgrind/tests/programs/mistakes.cpp.gcc-O2-gdwarf-5</obj>
      <fn>main._omp_fn.0</fn>
      <dir>/src/sfgrind/sfgrind/tests/report</dir>
      <file>mistakes.cpp</file>
      <line>55</line>
    </frame>
    <frame>
      <ip>0x109258</ip>
      <obj>/src/sfgrind/build/sfgrind/tests/programs/mistakes.cpp.gcc-O2-gdwarf-5</obj>
      <fn>main</fn>
      <dir>/src/sfgrind/sfgrind/tests/report</dir>
      <file>mistakes.cpp</file>
      <line>53</line>
    </frame>
  </stack>
  <auxwhat>is unordered with an earlier write of size 8 by OpenMP thread 7</auxwhat>
  <stack>
    <frame>
      <ip>0x4955030</ip>
      <obj>/usr/lib/x86_64-linux-gnu/libstdc++.so.6.0.30</obj>
      <fn>std::_Rb_tree_insert_and_rebalance(bool, std::_Rb_tree_node_base*, std::_Rb_tree_node_base*, std::_Rb_tree_node_base&amp;)</fn>
    </frame>
    <frame>
      <ip>0x109B48</ip>
      <obj>/src/sfgrind/build/sfgrind/tests/programs/mistakes.cpp.gcc-O2-gdwarf-5</obj>
      <fn>_M_insert_node</fn>
      <dir>/usr/include/c++/12/bits</dir>
      <file>stl_tree.h</file>
      <line>2384</line>
    </frame>
    <frame>
      <ip>0x109B48</ip>
      <obj>/src/sfgrind/build/sfgrind/tests/programs/mistakes.cpp.gcc-O2-gdwarf-5</obj>
      <fn>_M_insert</fn>
      <dir>/usr/include/c++/12/bits</dir>
      <file>stl_tree.h</file>
      <line>1656</line>
    </frame>
    <frame>
      <ip>0x109B48</ip>
      <obj>/src/sfgrind/build/sfgrind/tests/programs/mistakes.cpp.gcc-O2-gdwarf-5</obj>
      <fn>_M_emplace_hint_unique&lt;const std::piecewise_construct_t&amp;, std::tuple&lt;std::__cxx11::basic_string&lt;char, std::char_traits&lt;char&gt;, std::allocator&lt;char&gt; &gt;&amp;&amp;&gt;, std::tuple&lt;&gt; &gt;</fn>
      <dir>/usr/include/c++/12/bits</dir>
      <file>stl_tree.h</file>
      <line>2464</line>
    </frame>
    <frame>
      <ip>0x109B48</ip>
      <obj>/src/sfgrind/build/sfgrind/tests/programs/mistakes.cpp.gcc-O2-gdwarf-5</obj>
      <fn>operator[]</fn>
      <dir>/usr/include/c++/12/bits</dir>
      <file>stl_map.h</file>
      <line>530</line>
    </frame>
    <frame>
      <ip>0x109B48</ip>
      <obj>/src/sfgrind/build/sfgrind/tests/programs/mistakes.cpp.gcc-O2-gdwarf-5</obj>
      <fn>main._omp_fn.0</fn>
      <dir>/src/sfgrind/sfgrind/tests/report</dir>
      <file>mistakes.cpp</file>
      <line>55</line>
    </frame>
  </stack>
  <auxwhat>OpenMP thread 7 runs the parallel region</auxwhat>
  <stack>
    <frame>
      <ip>0x1098D0</ip>
      <obj>/src/sfgrind/build/sfgrind/tests/programs/mistakes.cpp.gcc-O2-gdwarf-5</obj>
      <fn>main._omp_fn.0</fn>
      <dir>/src/sfgrind/sfgrind/tests/report</dir>
      <file>mistakes.cpp</file>
      <line>53</line>
    </frame>
    <frame>
      <ip>0x109258</ip>
      <obj>/src/sfgrind/build/sfgrind/tests/programs/mistakes.cpp.gcc-O2-gdwarf-5</obj>
      <fn>main</fn>
      <dir>/src/sfgrind/sfgrind/tests/report</dir>
      <file>mistakes.cpp</file>
      <line>53</line>
    </frame>
  </stack>
  <auxwhat>Address 0x10d110 is 16 bytes inside data symbol "_ZN3sim6countsB5cxx11E"</auxwhat>
  <auxwhat>No barrier lies between them: make the variable private, use reduction, atomic or critical, or, between constructs, remove a nowait or add a barrier.</auxwhat>
  <race>
    <format>1</format>
    <address>0x10D110</address>
    <access><role>current</role><type>read</type><size>8</size><task>3</task><by>OpenMP thread 0</by><fn>main._omp_fn.0</fn><dir>/src/sfgrind/sfgrind/tests/report</dir><file>mistakes.cpp</file><line>55</line><obj>/src/sfgrind/build/sfgrind/tests/programs/mistakes.cpp.gcc-O2-gdwarf-5</obj></access>
    <access><role>earlier</role><type>write</type><size>8</size><task>2</task><by>OpenMP thread 7</by><fn>main._omp_fn.0</fn><dir>/src/sfgrind/sfgrind/tests/report</dir><file>mistakes.cpp</file><line>55</line><obj>/src/sfgrind/build/sfgrind/tests/programs/mistakes.cpp.gcc-O2-gdwarf-5</obj></access>
    <task><id>1</id><type>root</type><name>the root task</name><state>running</state></task>
    <task><id>2</id><parent>1</parent><type>implicit task</type><name>OpenMP thread 7</name><state>running</state><fn>main._omp_fn.0</fn><dir>/src/sfgrind/sfgrind/tests/report</dir><file>mistakes.cpp</file><line>53</line><obj>/src/sfgrind/build/sfgrind/tests/programs/mistakes.cpp.gcc-O2-gdwarf-5</obj></task>
    <task><id>3</id><parent>1</parent><type>implicit task</type><name>OpenMP thread 0</name><state>running</state><fn>main._omp_fn.0</fn><dir>/src/sfgrind/sfgrind/tests/report</dir><file>mistakes.cpp</file><line>53</line><obj>/src/sfgrind/build/sfgrind/tests/programs/mistakes.cpp.gcc-O2-gdwarf-5</obj></task>
    <unjoined>2</unjoined>
    <hint>No barrier lies between them: make the variable private, use reduction, atomic or critical, or, between constructs, remove a nowait or add a barrier.</hint>
  </race>
</error>


<status>
  <state>FINISHED</state>
  <time>00:00:00:00.988 </time>
</status>

<sfsummary>
  <format>1</format>
  <engine>auto</engine>
  <tasks>9</tasks>
  <work>25465</work>
  <span>16242</span>
</sfsummary>

<errorcounts>
  <pair>
    <count>1</count>
    <unique>0x1</unique>
  </pair>
</errorcounts>


</valgrindoutput>

