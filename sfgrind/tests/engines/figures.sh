#!/bin/sh
# The thesis's worked examples get its verdicts from every engine that takes them.
# SPDX-License-Identifier: GPL-2.0-or-later
set -eu
cd "${top_builddir:?}"
source=${top_srcdir:?}/sfgrind/tests/engines/figures.c

run() { ./vg-in-place --tool=sfgrind -q --group-races=no --engine="$1" sfgrind/tests/engines/figures "$2"; }

expect() {
   [ "$2" = "$3" ] || { echo "FAIL figure $1: expected '$2', got '$3'" && exit 1; }
}

# The lines of the two accesses in every report.
racing_lines() {
   run "$1" "$2" 2>&1 | grep -A1 -E 'Determinacy race|is unordered with' |
      sed -n 's/.*(figures.c:\([0-9]*\))$/\1/p' | sort -nu
}

for engine in auto spd3 esp-bags tardis; do
   for figure in 2.1 3.2; do
      expect "$figure, $engine" "$(grep -n "RACE $figure" "$source" | cut -d: -f1)" \
         "$(racing_lines $engine $figure)"
   done
   expect "4.1, $engine" '2||5 2||6 3||4 3||5 3||6 4||5 4||6 ' "$(run $engine 4.1 2>/dev/null)"
done
for engine in auto esp-bags tardis; do
   expect "3.8, $engine" '4||6 4||7 4||8 4||9 6||7 6||9 7||9 8||9 ' "$(run $engine 3.8 2>/dev/null)"
done
for engine in auto sf-order spd3 esp-bags; do
   expect "3.9, $engine" '2||5 2||8 5||8 7||8 ' "$(run $engine 3.9 2>/dev/null)"
done
