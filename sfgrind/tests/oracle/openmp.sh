#!/bin/sh
# Both OpenMP engines agree with the oracle. Arguments go to the oracle.
# SPDX-License-Identifier: GPL-2.0-or-later
set -eu
cd "${top_builddir:?}"

for class in openmp eospg; do
   sfgrind/tests/oracle/oracle --valgrind=./vg-in-place --class=$class \
      --count="${ORACLE_COUNT:-150}" "$@"
done
