/* The entry points of libgomp and libomp that sfgrind knows.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_INSTRUMENT_OPENMP_NAMES_H
#define SFGRIND_INSTRUMENT_OPENMP_NAMES_H

#include "tool/valgrind_api.h"

/* Whether it is wrapped, reported through OMPT, or without effect on the order of tasks. */
bool openmp_name_is_modelled(const HChar *name);

#endif
