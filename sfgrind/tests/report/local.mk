# sfgrind-report's tests. Those on files use a copy built with the sanitizers.
# SPDX-License-Identifier: GPL-2.0-or-later

check_PROGRAMS += sfgrind/tests/report/sfgrind-report
sfgrind_tests_report_sfgrind_report_SOURCES = $(report_sources)
sfgrind_tests_report_sfgrind_report_SHORTNAME = checked
sfgrind_tests_report_sfgrind_report_CFLAGS = $(unit_cflags)
sfgrind_tests_report_sfgrind_report_LDADD = $(GLIB_LIBS)

report_tests = sfgrind/tests/report/files.t sfgrind/tests/report/tool.t \
   sfgrind/tests/report/wording.t sfgrind/tests/report/excuses.t \
   sfgrind/tests/report/cluster.sh sfgrind/tests/report/recipes.t sfgrind/tests/report/shipped.t
dist_check_SCRIPTS += $(report_tests)
TESTS += $(report_tests)
EXTRA_DIST += sfgrind/tests/report/format-1.xml $(call files_matching,sfgrind/tests/report/released/*) \
   sfgrind/tests/report/names.rs
