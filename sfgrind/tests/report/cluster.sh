#!/bin/sh
# Two MPI ranks on this machine, one XML file each, merged.
# SPDX-License-Identifier: GPL-2.0-or-later
set -eu
mpirun=${top_srcdir:?}/sfgrind/tests/mpi/loopback-mpirun
"$mpirun" --probe
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
mpicc.openmpi -g -fopenmp "${top_srcdir:?}/sfgrind/tests/report/ranks.c" -o ranks

run_and_merge() {
   "$mpirun" -np 2 "${top_builddir:?}/vg-in-place" --tool=sfgrind -q --xml=yes \
      --xml-file='rank%q{OMPI_COMM_WORLD_RANK}.xml' ./ranks "$@" >output
   "$top_builddir/sfgrind/report/sfgrind-report" rank0.xml rank1.xml >report || true
   cat report
}

run_and_merge
# Each exchange of n numbers adds n squared.
[ "$(cat output)" = 10000000256 ]
grep -qx '0 findings in 2 runs' report

run_and_merge racy
grep -qx '1 finding in 2 runs' report
grep -q 'sum_received.*(ranks.c:' report
grep -qx ' Seen in rank0.xml, rank1.xml' report
