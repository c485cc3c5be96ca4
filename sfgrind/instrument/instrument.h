/* Adds the checks to a superblock.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_INSTRUMENT_INSTRUMENT_H
#define SFGRIND_INSTRUMENT_INSTRUMENT_H

#include "tool/valgrind_api.h"

IRSB *instrument(VgCallbackClosure *closure, IRSB *in, const VexGuestLayout *layout,
                 const VexGuestExtents *extents, const VexArchInfo *host, IRType guest_word,
                 IRType host_word);

#endif
