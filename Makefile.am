# The one makefile: each folder's local.mk appends to the variables that start here.
# SPDX-License-Identifier: GPL-2.0-or-later

AM_CPPFLAGS = -I$(top_srcdir)/sfgrind -I$(top_srcdir)/include -isystem $(VALGRIND_INCLUDEDIR) \
   -DSFGRIND_VERSION='"$(PACKAGE_VERSION)"'
AM_CFLAGS = -std=gnu11 $(WARNING_CFLAGS)
AM_CXXFLAGS = -std=gnu++17 $(WARNING_CFLAGS)
# There is no config header, and the sources use none of Autoconf's own defines.
DEFS =
ARFLAGS = cr

bin_PROGRAMS =
noinst_PROGRAMS =
check_PROGRAMS =
EXTRA_PROGRAMS =
lib_LIBRARIES =
noinst_LIBRARIES =
check_LIBRARIES =
bin_SCRIPTS =
noinst_SCRIPTS =
check_SCRIPTS =
dist_check_SCRIPTS =
include_HEADERS = include/sfgrind.h
noinst_HEADERS =
pkgconfig_DATA = sfgrind.pc
dist_pkgdata_DATA =
dist_man_MANS = docs/sfgrind.1
BUILT_SOURCES =
TESTS =
CLEANFILES =
DISTCLEANFILES =
EXTRA_DIST = build.sh $(call files_matching,README* docs/*)

# $(call files_matching,PATTERNS) lists files of the source tree, by their paths from its top.
files_matching = $(patsubst $(srcdir)/%,%,$(wildcard $(addprefix $(srcdir)/,$(1))))

# `make print-NAME` shows a variable as it reads from the top of the source tree.
print-%:
	@echo $(subst $(top_srcdir)/,,$($*))

include sfgrind/local.mk
include packaging/local.mk
include sfgrind/report/local.mk
include sfgrind/runtime/local.mk
include examples/sftask/local.mk
include examples/local.mk
include sfgrind/tests/local.mk
include sfgrind/tests/unit/local.mk
include sfgrind/tests/oracle/local.mk
include sfgrind/tests/engines/local.mk
include sfgrind/tests/mpi/local.mk
include sfgrind/tests/outcomes/local.mk
include sfgrind/tests/runtimes/local.mk
include sfgrind/tests/sftask/local.mk
include sfgrind/tests/report/local.mk
