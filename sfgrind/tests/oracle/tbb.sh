#!/bin/sh
# Compiled programs on oneTBB agree with the oracle.
# SPDX-License-Identifier: GPL-2.0-or-later
set -eu
"${top_srcdir:?}/packaging/need-packages" --probe libtbb-dev
exec "${top_srcdir:?}/sfgrind/tests/oracle/compiled-oracle" --class=tbb \
   --valgrind="${top_builddir:?}/vg-in-place" --count="${ORACLE_COUNT:-40}" --level=1
