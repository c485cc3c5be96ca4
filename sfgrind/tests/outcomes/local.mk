# What a run says: possible races, unchecked parts, and explanations; and what
# the manual and the linter say of the code.
# SPDX-License-Identifier: GPL-2.0-or-later

outcome_tests = sfgrind/tests/outcomes/blind_spots.t sfgrind/tests/outcomes/explain.t \
   sfgrind/tests/outcomes/includes.t sfgrind/tests/outcomes/places.t sfgrind/tests/outcomes/possible.t sfgrind/tests/outcomes/rules.t \
   sfgrind/tests/outcomes/sources.t
dist_check_SCRIPTS += $(outcome_tests)
TESTS += $(outcome_tests)
