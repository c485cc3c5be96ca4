#!/bin/sh
# Each engine agrees with the oracle within its class, and is never wrong outside it.
# SPDX-License-Identifier: GPL-2.0-or-later
set -eu
cd "${top_builddir:?}"
oracle() { sfgrind/tests/oracle/oracle --valgrind=./vg-in-place "$@"; }

for engine in sf-order spd3 esp-bags depa tardis; do
   oracle --class=$engine --count="${ORACLE_COUNT:-100}"
   outside=$(oracle --class=auto --schedule=deferred --engine=$engine --count=3) || {
      echo "$outside"
      exit 1
   }
   echo "$engine on $outside"
   echo "$outside" | grep -q ', [1-9] refused'
done
