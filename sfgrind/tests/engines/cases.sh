#!/bin/sh
# Runs this folder's case files under the engines that they are for.
# SPDX-License-Identifier: GPL-2.0-or-later
set -eu
cd "${top_srcdir:?}/sfgrind/tests"

cases() {
   file=$1
   shift
   for engine; do
      echo "$file under $engine:"
      ./run-cases --opts=--engine="$engine" "$file"
   done
}

cases engines/fork_join.c sf-order spd3 esp-bags depa tardis
cases engines/at_joins.c auto tardis
cases engines/openmp_tasks.c eospg esp-bags
cases engines/openmp_loops.c esp-bags
cases engines/openmp_edges.c eospg
