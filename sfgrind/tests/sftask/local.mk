# libsftask's tests: under the sanitizers without the tool, then under the tool.
# SPDX-License-Identifier: GPL-2.0-or-later

check_PROGRAMS += sfgrind/tests/sftask/stress sfgrind/tests/sftask/verdicts
dist_check_SCRIPTS += sfgrind/tests/sftask/verdicts.sh
TESTS += sfgrind/tests/sftask/stress sfgrind/tests/sftask/verdicts.sh

sfgrind_tests_sftask_stress_SOURCES = sfgrind/tests/sftask/stress.c $(sftask_sources)
sfgrind_tests_sftask_stress_SHORTNAME = stress
sfgrind_tests_sftask_stress_CFLAGS = $(unit_cflags)
sfgrind_tests_sftask_stress_LDADD = $(GLIB_LIBS)

sfgrind_tests_sftask_verdicts_CFLAGS = $(AM_CFLAGS) $(GLIB_CFLAGS)
sfgrind_tests_sftask_verdicts_LDADD = $(sftask_ldadd)
