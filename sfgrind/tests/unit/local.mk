# The unit tests of the portable core.
check_PROGRAMS += sfgrind/tests/unit/core
TESTS += sfgrind/tests/unit/core
sfgrind_tests_unit_core_SHORTNAME = core
sfgrind_tests_unit_core_SOURCES = \
   sfgrind/tests/unit/host.c \
   sfgrind/tests/unit/host.h \
   sfgrind/tests/unit/port.c \
   sfgrind/tests/unit/test_history.c \
   sfgrind/tests/unit/test_model.c \
   sfgrind/tests/unit/test_order.c \
   sfgrind/tests/unit/test_port.c
sfgrind_tests_unit_core_CFLAGS = $(unit_cflags)
sfgrind_tests_unit_core_LDADD = $(unit_ldadd)
