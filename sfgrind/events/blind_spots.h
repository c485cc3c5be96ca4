/* The ways in which a run is cut short or half blind, each said on a `Not checked:` line.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_EVENTS_BLIND_SPOTS_H
#define SFGRIND_EVENTS_BLIND_SPOTS_H

#include "tool/valgrind_api.h"

/* Called by the instrumented code at an instruction that Valgrind cannot decode. */
void blind_spot_at_instruction(Addr ip);
void blind_spots_note_exit_call(void);
/* At the end of the run. */
void blind_spots_report(void);

#endif
