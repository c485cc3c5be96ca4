# Programs on other runtimes than OpenMP and pthreads, and Debian's own binaries.
# SPDX-License-Identifier: GPL-2.0-or-later

runtime_tests = sfgrind/tests/runtimes/packaged.t sfgrind/tests/runtimes/runtimes.t \
   sfgrind/tests/runtimes/releases.t sfgrind/tests/runtimes/tcmalloc.t
dist_check_SCRIPTS += $(runtime_tests)
TESTS += $(runtime_tests)
EXTRA_DIST += sfgrind/tests/runtimes/sync.rs
