#!/bin/sh
# Attaches gdb once the program has stopped at its race.
# SPDX-License-Identifier: GPL-2.0-or-later
until grep -qs 'vgdb me' debugger.txt; do
   sleep 0.1
done
gdb -q -nx -batch -x debugger.gdb ./graph 2>&1
