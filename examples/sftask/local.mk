# Programs on libsftask. Each has a race when its argument is "racy".
# SPDX-License-Identifier: GPL-2.0-or-later

noinst_PROGRAMS += examples/sftask/paths examples/sftask/primes examples/sftask/shout

examples_sftask_paths_CFLAGS = $(sftask_cflags)
examples_sftask_paths_LDADD = $(sftask_ldadd)

examples_sftask_primes_CFLAGS = $(sftask_cflags)
examples_sftask_primes_LDADD = $(sftask_ldadd)

examples_sftask_shout_CFLAGS = $(sftask_cflags)
examples_sftask_shout_LDADD = $(sftask_ldadd)
