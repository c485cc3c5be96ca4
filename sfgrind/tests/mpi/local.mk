# Tests under a real mpirun.
# SPDX-License-Identifier: GPL-2.0-or-later

dist_check_SCRIPTS += sfgrind/tests/mpi/loopback-mpirun sfgrind/tests/mpi/mpi.t
TESTS += sfgrind/tests/mpi/mpi.t
EXTRA_DIST += sfgrind/tests/mpi/bindings.F90
