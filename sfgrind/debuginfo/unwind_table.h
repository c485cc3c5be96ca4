/* Where functions start and end, by the table that unwinding uses. Stripping leaves it in place.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_DEBUGINFO_UNWIND_TABLE_H
#define SFGRIND_DEBUGINFO_UNWIND_TABLE_H

#include "tool/valgrind_api.h"

/* Empty if the table has none there. */
Range unwind_table_function(Addr instruction);

#endif
