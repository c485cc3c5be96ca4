<?xml version="1.0"?>

<valgrindoutput>

<protocolversion>4</protocolversion>
<protocoltool>sfgrind</protocoltool>

<preamble>
  <line>sfgrind-0.1.0, a determinacy race detector</line>
  <line>Copyright (C) 2026, and GNU GPL'd, by the sfgrind authors.</line>
  <line>Using Valgrind-3.19.0 and LibVEX; rerun with -h for copyright info</line>
  <line>Command: ./every_kind</line>
</preamble>

<pid>32218</pid>
<ppid>31990</ppid>
<tool>sfgrind</tool>

<args>
  <vargv>
    <exe>/usr/bin/valgrind.bin</exe>
    <arg>--tool=sfgrind</arg>
    <arg>--xml=yes</arg>
    <arg>--xml-file=ek.xml</arg>
  </vargv>
  <argv>
    <exe>./every_kind</exe>
  </argv>
</args>

<status>
  <state>RUNNING</state>
  <time>00:00:00:00.059 </time>
</status>

<error>
  <unique>0x1</unique>
  <tid>1</tid>
  <kind>Race</kind>
  <what>Determinacy race: write of size 1 at 0x10C047 by the root task</what>
  <stack>
    <frame>
      <ip>0x1098E5</ip>
      <obj>/src/sfgrind/build/every_kind</obj>
      <fn>main</fn>
      <dir>/src/sfgrind/sfgrind/tests/report</dir>
      <file>every_kind.c</file>
      <line>37</line>
    </frame>
  </stack>
  <auxwhat>is unordered with an earlier write of size 32 by task 3</auxwhat>
  <stack>
    <frame>
      <ip>0x49E249C</ip>
      <obj>/usr/lib/x86_64-linux-gnu/libc.so.6</obj>
      <fn>__memset_avx2_unaligned_erms</fn>
      <dir>./string/../sysdeps/x86_64/multiarch</dir>
      <file>memset-vec-unaligned-erms.S</file>
      <line>178</line>
    </frame>
    <frame>
      <ip>0x1094EB</ip>
      <obj>/src/sfgrind/build/every_kind</obj>
      <fn>fill</fn>
      <dir>/src/sfgrind/sfgrind/tests/report</dir>
      <file>every_kind.c</file>
      <line>13</line>
    </frame>
  </stack>
  <auxwhat>Task 3 is an async, declared</auxwhat>
  <stack>
    <frame>
      <ip>0x109574</ip>
      <obj>/src/sfgrind/build/every_kind</obj>
      <fn>delegate</fn>
      <dir>/src/sfgrind/sfgrind/tests/report</dir>
      <file>every_kind.c</file>
      <line>18</line>
    </frame>
    <frame>
      <ip>0x10984A</ip>
      <obj>/src/sfgrind/build/every_kind</obj>
      <fn>main</fn>
      <dir>/src/sfgrind/sfgrind/tests/report</dir>
      <file>every_kind.c</file>
      <line>35</line>
    </frame>
  </stack>
  <auxwhat>Address 0x10c047 is 7 bytes inside data symbol "message"</auxwhat>
  <auxwhat>Task 3 is not joined yet: the end of its finish, or a get, before every_kind.c:37 would order them.</auxwhat>
  <race>
    <format>1</format>
    <address>0x10C047</address>
    <access><role>current</role><type>write</type><size>1</size><task>1</task><by>the root task</by><fn>main</fn><dir>/src/sfgrind/sfgrind/tests/report</dir><file>every_kind.c</file><line>37</line><obj>/src/sfgrind/build/every_kind</obj></access>
    <access><role>earlier</role><type>write</type><size>32</size><task>3</task><by>task 3</by><fn>fill</fn><dir>/src/sfgrind/sfgrind/tests/report</dir><file>every_kind.c</file><line>13</line><obj>/src/sfgrind/build/every_kind</obj></access>
    <task><id>1</id><type>root</type><name>the root task</name><state>running</state></task>
    <task><id>2</id><parent>1</parent><type>spawn</type><name>task 2</name><state>joined</state><fn>main</fn><dir>/src/sfgrind/sfgrind/tests/report</dir><file>every_kind.c</file><line>35</line><obj>/src/sfgrind/build/every_kind</obj></task>
    <task><id>3</id><parent>2</parent><type>async</type><name>task 3</name><state>ended</state><fn>delegate</fn><dir>/src/sfgrind/sfgrind/tests/report</dir><file>every_kind.c</file><line>18</line><obj>/src/sfgrind/build/every_kind</obj></task>
    <unjoined>3</unjoined>
    <hint>Task 3 is not joined yet: the end of its finish, or a get, before every_kind.c:37 would order them.</hint>
  </race>
</error>

<error>
  <unique>0x3</unique>
  <tid>1</tid>
  <kind>Commutativity</kind>
  <what>Commutativity violation: operation 1 on 0x10C080 by the root task</what>
  <stack>
    <frame>
      <ip>0x109631</ip>
      <obj>/src/sfgrind/build/every_kind</obj>
      <fn>operate</fn>
      <dir>/src/sfgrind/sfgrind/tests/report</dir>
      <file>every_kind.c</file>
      <line>23</line>
    </frame>
    <frame>
      <ip>0x109B0F</ip>
      <obj>/src/sfgrind/build/every_kind</obj>
      <fn>main</fn>
      <dir>/src/sfgrind/sfgrind/tests/report</dir>
      <file>every_kind.c</file>
      <line>42</line>
    </frame>
  </stack>
  <auxwhat>is unordered with, and does not commute with, operation 0 by task 4</auxwhat>
  <stack>
    <frame>
      <ip>0x109631</ip>
      <obj>/src/sfgrind/build/every_kind</obj>
      <fn>operate</fn>
      <dir>/src/sfgrind/sfgrind/tests/report</dir>
      <file>every_kind.c</file>
      <line>23</line>
    </frame>
    <frame>
      <ip>0x109AFE</ip>
      <obj>/src/sfgrind/build/every_kind</obj>
      <fn>main</fn>
      <dir>/src/sfgrind/sfgrind/tests/report</dir>
      <file>every_kind.c</file>
      <line>41</line>
    </frame>
  </stack>
  <auxwhat>Task 4 was spawned</auxwhat>
  <stack>
    <frame>
      <ip>0x109AC7</ip>
      <obj>/src/sfgrind/build/every_kind</obj>
      <fn>main</fn>
      <dir>/src/sfgrind/sfgrind/tests/report</dir>
      <file>every_kind.c</file>
      <line>41</line>
    </frame>
  </stack>
  <auxwhat>Address 0x10c080 is 0 bytes inside data symbol "count"</auxwhat>
  <auxwhat>Task 4 is not joined yet: a sync before every_kind.c:23 would order them.</auxwhat>
  <race>
    <format>1</format>
    <address>0x10C080</address>
    <access><role>current</role><type>operation</type><size>0</size><task>1</task><by>the root task</by><fn>operate</fn><dir>/src/sfgrind/sfgrind/tests/report</dir><file>every_kind.c</file><line>23</line><obj>/src/sfgrind/build/every_kind</obj></access>
    <access><role>earlier</role><type>operation</type><size>0</size><task>4</task><by>task 4</by><fn>operate</fn><dir>/src/sfgrind/sfgrind/tests/report</dir><file>every_kind.c</file><line>23</line><obj>/src/sfgrind/build/every_kind</obj></access>
    <task><id>1</id><type>root</type><name>the root task</name><state>running</state></task>
    <task><id>4</id><parent>1</parent><type>spawn</type><name>task 4</name><state>ended</state><fn>main</fn><dir>/src/sfgrind/sfgrind/tests/report</dir><file>every_kind.c</file><line>41</line><obj>/src/sfgrind/build/every_kind</obj></task>
    <unjoined>4</unjoined>
    <hint>Task 4 is not joined yet: a sync before every_kind.c:23 would order them.</hint>
  </race>
</error>

<error>
  <unique>0x4</unique>
  <tid>1</tid>
  <kind>Purity</kind>
  <what>Purity violation: write of size 1 at 0x10C040 by task 5, outside what it was granted</what>
  <stack>
    <frame>
      <ip>0x49E257B</ip>
      <obj>/usr/lib/x86_64-linux-gnu/libc.so.6</obj>
      <fn>__memset_avx2_unaligned_erms</fn>
      <dir>./string/../sysdeps/x86_64/multiarch</dir>
      <file>memset-vec-unaligned-erms.S</file>
      <line>367</line>
    </frame>
    <frame>
      <ip>0x1096DE</ip>
      <obj>/src/sfgrind/build/every_kind</obj>
      <fn>clear</fn>
      <dir>/src/sfgrind/sfgrind/tests/report</dir>
      <file>every_kind.c</file>
      <line>29</line>
    </frame>
    <frame>
      <ip>0x109D19</ip>
      <obj>/src/sfgrind/build/every_kind</obj>
      <fn>main</fn>
      <dir>/src/sfgrind/sfgrind/tests/report</dir>
      <file>every_kind.c</file>
      <line>47</line>
    </frame>
  </stack>
  <auxwhat>Address 0x10c040 is 0 bytes inside data symbol "message"</auxwhat>
  <auxwhat>Task 5 is a future, created</auxwhat>
  <stack>
    <frame>
      <ip>0x109C42</ip>
      <obj>/src/sfgrind/build/every_kind</obj>
      <fn>main</fn>
      <dir>/src/sfgrind/sfgrind/tests/report</dir>
      <file>every_kind.c</file>
      <line>45</line>
    </frame>
  </stack>
</error>

<error>
  <unique>0x5</unique>
  <tid>1</tid>
  <kind>Annotation</kind>
  <what>Annotation error: SFGRIND_GET: the handle names no future or async task</what>
  <stack>
    <frame>
      <ip>0x109EF7</ip>
      <obj>/src/sfgrind/build/every_kind</obj>
      <fn>main</fn>
      <dir>/src/sfgrind/sfgrind/tests/report</dir>
      <file>every_kind.c</file>
      <line>51</line>
    </frame>
  </stack>
</error>


<status>
  <state>FINISHED</state>
  <time>00:00:00:00.634 </time>
</status>

<sfsummary>
  <format>1</format>
  <engine>auto</engine>
  <tasks>5</tasks>
  <work>754</work>
  <span>613</span>
</sfsummary>

<errorcounts>
  <pair>
    <count>1</count>
    <unique>0x5</unique>
  </pair>
  <pair>
    <count>1</count>
    <unique>0x4</unique>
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

<suppcounts>
</suppcounts>

</valgrindoutput>

