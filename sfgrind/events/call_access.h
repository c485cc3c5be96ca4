/* Accesses that no instruction of the client makes.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_EVENTS_CALL_ACCESS_H
#define SFGRIND_EVENTS_CALL_ACCESS_H

#include "history/history.h"
#include "tool/valgrind_api.h"

/* Made by the kernel or the tool for the function that is running. */
void access_by_call(Range range, bool is_write);
/* Of a lock, a descriptor or a library's state, which even a pure task may use. The site may be 0.
 */
void access_from_site(SiteId id, Addr address);
/* Returns the stack of the free, or NULL if it was not recorded. */
ExeContext *access_by_free(Range range);
/* Uses the bytes as an atomic flag. `effects` are AtomicEffects. */
void access_flag(Addr address, SizeT size, unsigned effects);

#endif
