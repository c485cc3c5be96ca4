#!/bin/sh
# The same programs through clang and libomp, where those are installed.
# SPDX-License-Identifier: GPL-2.0-or-later
set -eu
echo '#include <omp.h>' | clang -fopenmp -fsyntax-only -xc - || exit 77
exec "${top_srcdir:?}/sfgrind/tests/oracle/worksharing.sh" --compiler=clang
