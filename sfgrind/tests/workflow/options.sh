#!/bin/sh
# Tests what takes several runs: bad options, exit statuses and generated suppressions.
# SPDX-License-Identifier: GPL-2.0-or-later
tool=../../../vg-in-place

for option in --engine=fast --history-level=some --lock-order= --omp-threads=0 --tbb-threads=0 --progress=soon \
   --max-memory=-1 --spawn-fn= --dag-out-file=/dev/null/graph.dot --dag-out-file=/dev/full \
   --dag-out-file=%z; do
   $tool -q "$option" ./kinds 2>&1
   echo "status $?"
done | grep -v 'Use --help' | sed -E 's/^==[0-9]+==/valgrind:/'

$tool -q --error-exitcode=7 ./kinds 2>/dev/null
echo "with reports: status $?"
$tool -q --gen-suppressions=all ./kinds 2>&1 | grep -v '^==' >generated.out
grep sfgrind: generated.out
$tool -q --error-exitcode=7 --suppressions=generated.out ./kinds 2>&1
echo "with their suppressions: status $?"
