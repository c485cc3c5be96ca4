#!/bin/sh
# Compiled OpenMP programs agree with the oracle. Arguments go to the oracle.
# SPDX-License-Identifier: GPL-2.0-or-later
set -eu
exec "${top_srcdir:?}/sfgrind/tests/oracle/compiled-oracle" --class=worksharing \
   --valgrind="${top_builddir:?}/vg-in-place" --count="${ORACLE_COUNT:-80}" --batch=40 "$@"
