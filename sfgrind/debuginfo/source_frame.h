/* The functions and lines that an instruction comes from, inlined ones included.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_DEBUGINFO_SOURCE_FRAME_H
#define SFGRIND_DEBUGINFO_SOURCE_FRAME_H

#include "tool/valgrind_api.h"

/* A part that the debug information lacks is "", or 0. */
typedef struct {
   const HChar *core_function; /* what the core calls it, in suppressions too */
   const HChar *function, *folder, *file, *object;
   UInt line;
} SourceFrame;

/* The frame at which the cursor stands, `steps` out from the innermost; without a cursor, the
 * function that was not inlined. */
SourceFrame source_frame_at(DiEpoch epoch, Addr ip, const InlIPCursor *cursor, UInt steps);

/* Offers the frames to `accept`, the innermost first, and returns the first that it accepts or else
 * the outermost. A frame's texts last until the next one is made. */
SourceFrame source_frame_find(DiEpoch epoch, Addr ip, bool (*accept)(const SourceFrame *frame));

#endif
