#!/bin/sh
# Builds sfgrind into build/, first installing the Debian packages that it lacks.
# SPDX-License-Identifier: GPL-2.0-or-later
set -eu
cd "$(dirname "$0")"

usage() {
   cat <<'END'
usage: ./build.sh [COMMAND]

  (none)           build; build/vg-in-place then runs valgrind with sfgrind
  configure        only prepare build/ for make
  demo             show a race, then the same program fixed
  check            run every test
  bench [OPTION]   measure time and memory beside other tools (--help lists the options)
END
}

run_make() {
   make -C build --no-print-directory -j"${JOBS:-$(nproc)}" "$@"
}

# Once build/Makefile exists, make itself reruns Automake and configure when their inputs change.
configure() {
   packaging/need-packages build "$@"
   if [ ! -x configure ] || [ ! -f Makefile.in ] || [ ! -f build-aux/depcomp ]; then
      autoreconf --install
   fi
   if [ ! -f build/Makefile ]; then
      mkdir -p build
      (cd build && ../configure --quiet)
   fi
}

build() {
   configure "$@"
   run_make
}

demo() {
   run_make examples/sum
   echo
   echo "examples/sum.c with its sync left out:"
   show build/vg-in-place --tool=sfgrind build/examples/sum --racy
   echo
   echo "The fixed program, which syncs before it reads the task's result:"
   show build/vg-in-place --tool=sfgrind --error-exitcode=1 build/examples/sum
}

show() {
   echo "\$ $*"
   "$@" 2>&1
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
configure) configure ;;
demo)
   build
   demo
   ;;
bench)
   shift
   build bench
   sfgrind/tests/bench/run-bench "$@"
   ;;
check)
   build check
   check
   ;;
-h | --help | help) usage ;;
*) usage >&2 && exit 2 ;;
esac
