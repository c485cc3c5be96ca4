#!/bin/sh
# Builds sfgrind into build/, first installing the Debian packages that it lacks.
# SPDX-License-Identifier: GPL-2.0-or-later
set -eu
cd "$(dirname "$0")"

usage() {
   cat <<'END'
usage: ./build.sh [COMMAND]

  (none)           build; build/vg-in-place then runs valgrind with sfgrind
  check            run every test
END
}

run_make() {
   make -C build --no-print-directory -j"${JOBS:-$(nproc)}" "$@"
}

# Once build/Makefile exists, make itself reruns Automake and configure when their inputs change.
build() {
   packaging/need-packages build "$@"
   [ -x configure ] && [ -f Makefile.in ] || autoreconf --install
   if [ ! -f build/Makefile ]; then
      mkdir -p build
      (cd build && ../configure --quiet)
   fi
   run_make
}

check() {
   find build -name '*.trs' -delete
   rm -f build/test-suite.log
   run_make check && status=0 || status=$?
   if [ ! -f build/test-suite.log ]; then
      echo "The tests could not be built." >&2
      exit "$status"
   fi
   find build -name '*.trs' -exec sfgrind/tests/summarize {} +
   exit "$status"
}

case ${1:-build} in
build) build ;;
check)
   build check
   check
   ;;
-h | --help | help) usage ;;
*) usage >&2 && exit 2 ;;
esac
