# The brute-force oracles, their interpreters, and a seeded share of their programs.
# SPDX-License-Identifier: GPL-2.0-or-later

check_PROGRAMS += sfgrind/tests/oracle/oracle sfgrind/tests/oracle/run-annotated \
   sfgrind/tests/oracle/run-openmp

sfgrind_tests_oracle_oracle_SOURCES = \
   sfgrind/tests/oracle/accesses.c sfgrind/tests/oracle/accesses.h \
   sfgrind/tests/oracle/dag.c sfgrind/tests/oracle/dag.h \
   sfgrind/tests/oracle/generate.h \
   sfgrind/tests/oracle/generate_annotated.c \
   sfgrind/tests/oracle/generate_openmp.c \
   sfgrind/tests/oracle/main.c \
   sfgrind/tests/oracle/print.c sfgrind/tests/oracle/print.h \
   sfgrind/tests/oracle/program.c sfgrind/tests/oracle/program.h \
   sfgrind/tests/oracle/step.h \
   sfgrind/tests/oracle/tool_run.c sfgrind/tests/oracle/tool_run.h
sfgrind_tests_oracle_oracle_SHORTNAME = oracle
sfgrind_tests_oracle_oracle_CFLAGS = $(AM_CFLAGS) $(GLIB_CFLAGS)
sfgrind_tests_oracle_oracle_LDADD = $(GLIB_LIBS)

oracle_script = sfgrind/tests/oracle/script.c sfgrind/tests/oracle/script.h

sfgrind_tests_oracle_run_annotated_SOURCES = sfgrind/tests/oracle/run_annotated.c $(oracle_script)
sfgrind_tests_oracle_run_annotated_SHORTNAME = annotated
sfgrind_tests_oracle_run_annotated_CFLAGS = $(AM_CFLAGS) $(GLIB_CFLAGS)
sfgrind_tests_oracle_run_annotated_LDADD = $(GLIB_LIBS)

sfgrind_tests_oracle_run_openmp_SOURCES = sfgrind/tests/oracle/run_openmp.c $(oracle_script)
sfgrind_tests_oracle_run_openmp_SHORTNAME = openmp
sfgrind_tests_oracle_run_openmp_CFLAGS = $(AM_CFLAGS) $(GLIB_CFLAGS) -fopenmp
sfgrind_tests_oracle_run_openmp_LDADD = $(GLIB_LIBS)

# Built on demand, because clang is optional.
CLEANFILES += sfgrind/tests/oracle/run-openmp-clang
sfgrind/tests/oracle/run-openmp-clang: $(sfgrind_tests_oracle_run_openmp_SOURCES) \
   sfgrind/tests/oracle/step.h
	$(AM_V_CCLD)$(or $(CLANG),clang) -O2 -gdwarf-4 $(AM_CPPFLAGS) $(sfgrind_tests_oracle_run_openmp_CFLAGS) \
	   $(filter %.c,$^) $(GLIB_LIBS) -o $@

oracle_tests = sfgrind/tests/oracle/annotated.sh sfgrind/tests/oracle/engines.sh \
   sfgrind/tests/oracle/openmp.sh sfgrind/tests/oracle/openmp-clang.sh \
   sfgrind/tests/oracle/tbb.sh sfgrind/tests/oracle/threads.sh \
   sfgrind/tests/oracle/worksharing.sh sfgrind/tests/oracle/worksharing-clang.sh
dist_check_SCRIPTS += $(oracle_tests) sfgrind/tests/oracle/compiled-oracle
TESTS += $(oracle_tests)
EXTRA_DIST += sfgrind/tests/oracle/README.md \
   sfgrind/tests/oracle/Compiled/Accesses.pm sfgrind/tests/oracle/Compiled/Batch.pm \
   sfgrind/tests/oracle/Compiled/OpenMP.pm sfgrind/tests/oracle/Compiled/Program.pm \
   sfgrind/tests/oracle/Compiled/Random.pm sfgrind/tests/oracle/Compiled/TBB.pm \
   sfgrind/tests/oracle/Compiled/Threads.pm
