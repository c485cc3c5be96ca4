#!/bin/sh
# Compiled programs of threads agree with the oracle.
# SPDX-License-Identifier: GPL-2.0-or-later
set -eu
exec "${top_srcdir:?}/sfgrind/tests/oracle/compiled-oracle" --class=threads \
   --valgrind="${top_builddir:?}/vg-in-place" --count="${ORACLE_COUNT:-80}" --batch=40
