/* The cells: one for each granule of the client's memory, with the number of its state.
 *
 * They come in pages. Memory that no parallel code has touched shares one page, and so does memory
 * that is read-only.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_HISTORY_SHADOW_H
#define SFGRIND_HISTORY_SHADOW_H

#include "history/state.h"

enum { PAGE_BITS = 16, PAGE_BYTES = 1 << PAGE_BITS, PAGE_CELLS = PAGE_BYTES / GRANULE };

/* Valgrind keeps the client below this, unless the client asks for an address. */
enum { DIRECT_BITS = 37 };

/* Each page as its distance from the untouched one, so that the table starts out as zeros. */
extern uintptr_t direct_pages[1 << (DIRECT_BITS - PAGE_BITS)];
extern StateId untouched_page[PAGE_CELLS];

/* For an address in the direct range. The cell may be a shared one. */
static inline StateId *shadow_direct_cell(uintptr_t address)
{
   return (StateId *)((uintptr_t)untouched_page + direct_pages[address >> PAGE_BITS])
          + address % PAGE_BYTES / GRANULE;
}

void shadow_start(void);
/* A cell that can be written, unless its state is STATE_READ_ONLY. */
StateId *shadow_cell(uintptr_t address);
/* NULL if the cell is a shared one. */
StateId *shadow_own_cell(uintptr_t address);

/* The range is of whole granules. */
void shadow_clear(Range range);
void shadow_protection_changed(Range range);

size_t shadow_cell_count(void);
void shadow_visit_pages(void (*visit)(StateId *cells));

#endif
