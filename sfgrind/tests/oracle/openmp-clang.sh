#!/bin/sh
# The same programs through clang and libomp, where those are installed.
# SPDX-License-Identifier: GPL-2.0-or-later
set -eu
cd "${top_builddir:?}"

echo '#include <omp.h>' | clang -fopenmp -fsyntax-only -xc - || exit 77
make sfgrind/tests/oracle/run-openmp-clang
exec "${top_srcdir:?}/sfgrind/tests/oracle/openmp.sh" \
   --interpreter=sfgrind/tests/oracle/run-openmp-clang
