# Tests under a real mpirun, and on a mock library.
# SPDX-License-Identifier: GPL-2.0-or-later

mpi_tests = sfgrind/tests/mpi/libraries.t sfgrind/tests/mpi/mpi.t
dist_check_SCRIPTS += sfgrind/tests/mpi/loopback-mpirun $(mpi_tests)
TESTS += $(mpi_tests)
EXTRA_DIST += sfgrind/tests/mpi/bindings.F90
