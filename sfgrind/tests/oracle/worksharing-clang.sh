#!/bin/sh
# The same programs through clang and libomp.
# SPDX-License-Identifier: GPL-2.0-or-later
set -eu
"${top_srcdir:?}/packaging/need-packages" --probe clang libomp-dev
exec "${top_srcdir:?}/sfgrind/tests/oracle/worksharing.sh" --compiler=clang
