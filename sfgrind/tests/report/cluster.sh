#!/bin/sh
# Two MPI ranks on this machine, one XML file each, merged.
# SPDX-License-Identifier: GPL-2.0-or-later
set -eu
"${top_srcdir:?}/packaging/need-packages" --probe openmpi-bin libopenmpi-dev
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
mpicc.openmpi -g -fopenmp "${top_srcdir:?}/sfgrind/tests/report/ranks.c" -o ranks

# Shared memory for messages, loopback for the launcher.
run_and_merge() {
   OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 \
      mpirun.openmpi -np 2 --host localhost:2 --bind-to none --timeout 120 \
      --mca pml ob1 --mca btl self,vader --mca oob_tcp_if_include lo --mca mpi_yield_when_idle 1 \
      "${top_builddir:?}/vg-in-place" --tool=sfgrind -q --xml=yes \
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
