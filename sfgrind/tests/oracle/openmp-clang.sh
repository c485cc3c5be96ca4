#!/bin/sh
# The same programs through clang and libomp.
# SPDX-License-Identifier: GPL-2.0-or-later
set -eu
cd "${top_builddir:?}"

"${top_srcdir:?}/packaging/need-packages" --probe clang libomp-dev
rm -f sfgrind/tests/oracle/run-openmp-clang # another clang may have built it
make sfgrind/tests/oracle/run-openmp-clang
exec "${top_srcdir:?}/sfgrind/tests/oracle/openmp.sh" \
   --interpreter=sfgrind/tests/oracle/run-openmp-clang
