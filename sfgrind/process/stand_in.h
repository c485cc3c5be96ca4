/* State that a program can race on, but that has no address of its own to be known by: a
 * descriptor, or what a library function keeps between calls. History knows it by a byte of the
 * tool's memory.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_PROCESS_STAND_IN_H
#define SFGRIND_PROCESS_STAND_IN_H

#include "tool/valgrind_api.h"

/* 0 if the number is too large to have one. */
Addr stand_in_for_descriptor(UInt number);
/* `name` is a constant of the preload. Its address tells one state from another. */
Addr stand_in_for_state(const HChar *name);

/* This part of a library's own data has no lock, so it is checked like the program's. */
void state_mark_unguarded(Range range, const HChar *name);
bool state_is_unguarded(Addr address);

/* A sentence about either kind of address, or NULL for any other. It lasts until the next call. */
const HChar *stand_in_describe(Addr address);

#endif
