# An ordinary project, with one racy test. docs/ci.md runs it under sfgrind.
# SPDX-License-Identifier: GPL-2.0-or-later
AM_CFLAGS = $(OPENMP_CFLAGS)
check_PROGRAMS = clean_total racy_total
clean_total_SOURCES = total.c
racy_total_SOURCES = total.c
racy_total_CPPFLAGS = -DRACY
TESTS = $(check_PROGRAMS)
