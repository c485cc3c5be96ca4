set debuginfod enabled off
target remote | vgdb --wait=60 --vgdb-prefix=./debugger.pipe
echo >>>\n
frame
print shared
monitor task
eval "monitor history %p", &shared
eval "monitor history %p", &depth
monitor history 0x10
monitor history nonsense
echo <<<\n
continue
