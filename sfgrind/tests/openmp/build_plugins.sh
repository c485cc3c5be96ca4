#!/bin/sh
# Builds plugin.c, stripped, into plugins/: for libgomp, for libomp, and for a copy of libgomp that
# is renamed as in a Python wheel.
# SPDX-License-Identifier: GPL-2.0-or-later
set -eu
trap 'exit 2' EXIT # not 1, which would skip the test

build() {
   name=$1
   shift
   "$@" -O2 -fopenmp -fPIC -shared -s plugin.c -o "plugins/$name.so"
}

mkdir -p plugins
build gcc gcc
build clang "${CLANG:-clang}"
cp plugins/gcc.so plugins/wheel.so
renamed=libgomp-a34b3233.so.1.0.0
cp "$(gcc -print-file-name=libgomp.so.1)" "plugins/$renamed"
patchelf --set-soname "$renamed" "plugins/$renamed"
patchelf --replace-needed libgomp.so.1 "$renamed" plugins/wheel.so
patchelf --set-rpath "$PWD/plugins" plugins/wheel.so
trap - EXIT
