/* What libraries do to their own state is not the user's concern.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_VERDICT_LIBRARY_H
#define SFGRIND_VERDICT_LIBRARY_H

#include "process/site.h"

/* RULE_LIBRARY_STATE. */
bool is_library_state(Addr address, const Site *a, const Site *b);
/* The same, for two moves that may be atomic. */
bool is_library_flag(Addr address, const Site *a, const Site *b);
/* RULE_LIBRARY_SYNC, for an atomic instruction. */
bool is_library_count(Addr address, const Site *site);

/* RULE_LIBRARY_SYNC, for a call on a lock or the like. `set_up` is for a once-only initialisation.
 */
bool is_users_object(Addr object, Addr caller, bool set_up);
bool is_called_by_glib(Addr caller);

#endif
