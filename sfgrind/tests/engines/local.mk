# What is particular to the engines. The oracle's folder holds them against random programs.
# SPDX-License-Identifier: GPL-2.0-or-later

check_PROGRAMS += sfgrind/tests/engines/figures
sfgrind_tests_engines_figures_SOURCES = sfgrind/tests/engines/figures.c

engine_tests = sfgrind/tests/engines/figures.sh sfgrind/tests/engines/cases.sh
dist_check_SCRIPTS += $(engine_tests)
TESTS += $(engine_tests)
