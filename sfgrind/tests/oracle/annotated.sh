#!/bin/sh
# The default engine agrees with the oracle. ORACLE_COUNT sets the programs per schedule.
# SPDX-License-Identifier: GPL-2.0-or-later
set -eu
cd "${top_builddir:?}"

for class in auto locks; do
   sfgrind/tests/oracle/oracle --valgrind=./vg-in-place --class=$class --count="${ORACLE_COUNT:-250}"
done
