# What the test folders share. docs/testing.md says how to add a test.
# SPDX-License-Identifier: GPL-2.0-or-later

AM_TESTS_ENVIRONMENT = export top_srcdir='$(abs_top_srcdir)' top_builddir='$(abs_top_builddir)';

# A unit test sets NAME_CFLAGS = $(unit_cflags) and NAME_LDADD = $(unit_ldadd).
sanitizer_flags = -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer
unit_cflags = $(AM_CFLAGS) $(GLIB_CFLAGS) $(sanitizer_flags)
unit_ldadd = sfgrind/tests/libcore.a $(GLIB_LIBS)
check_LIBRARIES += sfgrind/tests/libcore.a
sfgrind_tests_libcore_a_SHORTNAME = unit
sfgrind_tests_libcore_a_SOURCES = $(core_sources)
sfgrind_tests_libcore_a_CFLAGS = $(unit_cflags)

test_runners = sfgrind/tests/run-cases sfgrind/tests/run-vgtests sfgrind/tests/check-examples \
   sfgrind/tests/check-install sfgrind/tests/check-skipping sfgrind/tests/check-try-on-debian
TESTS += $(test_runners)

# A test folder's local.mk lists in EXTRA_DIST only the files that these patterns miss.
test_file_patterns = *.c *.cpp *.h *.f90 *.vgtest *.exp* *.supp *.gdb *.sh *.t filter_*
EXTRA_DIST += $(test_runners) $(addprefix sfgrind/tests/,summarize filter_stderr case_main.c \
   bench/run-bench) $(call files_matching,sfgrind/tests/lib/*/*.pm \
   $(addprefix sfgrind/tests/*/,$(test_file_patterns)))

# The runners leave links to the sources, outputs, and programs, each with a .cmd and a .d file.
.PHONY: clean-tests
clean-tests:
	rm -rf sfgrind/tests/programs
	find sfgrind/tests -ignore_readdir_race -name '*.cmd' -exec sh -c 'rm -f "$$0" "$${0%cmd}d" "$${0%.cmd}"' {} ';'
	find sfgrind/tests -ignore_readdir_race '(' -lname '/*' -o -name '*.out' ')' -delete
