/* The table of pages.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "history/shadow.h"
#include "port/host.h"

enum { PROTECTION_BYTES = 4096, PROTECTION_CELLS = PROTECTION_BYTES / GRANULE };

typedef struct Page {
   StateId cell[PAGE_CELLS];
   struct Page *next, **link;
} Page;

uintptr_t direct_pages[1 << (DIRECT_BITS - PAGE_BITS)];
StateId untouched_page[PAGE_CELLS];
static StateId read_only_page[PAGE_CELLS];
static PortMap distant_pages;
static Page *own_pages;
static size_t own_page_count;

static void fill(StateId *cells, size_t count, StateId state)
{
   for (size_t i = 0; i < count; i++)
      cells[i] = state;
}

/* Valgrind's memset goes a word at a time at best. */
static void clear(StateId *cells, size_t count)
{
   typedef StateId Cells __attribute__((vector_size(16), aligned(4), may_alias));
   enum { AT_ONCE = sizeof(Cells) / sizeof(StateId) };
   StateId *end = cells + count;
   for (; end - cells >= AT_ONCE; cells += AT_ONCE)
      *(volatile Cells *)cells = (Cells){STATE_EMPTY};
   for (; cells < end; cells++)
      *(volatile StateId *)cells = STATE_EMPTY;
}

/* Private states in a larger range wait for the collector. */
enum { LARGEST_SEARCHED = 1024 };

/* Also drops the cells' private states, so that their strands need not wait for the collector. */
static void clear_promptly(StateId *cells, size_t count)
{
   typedef uint64_t __attribute__((may_alias, aligned(4))) Pair;
   StateId *end = cells + count;
   for (StateId *cell = cells; cell < end; cell++) {
      while (end - cell > 4 && !(((Pair *)cell)[0] | ((Pair *)cell)[1]))
         cell += 4;
      if (*cell != STATE_EMPTY)
         cell_set(cell, STATE_EMPTY);
   }
}

void shadow_start(void)
{
   fill(untouched_page, PAGE_CELLS, STATE_NO_CELL);
   fill(read_only_page, PAGE_CELLS, STATE_READ_ONLY);
}

static StateId *page_at(uintptr_t address)
{
   if (SF_LIKELY(!(address >> DIRECT_BITS)))
      return shadow_direct_cell(address - address % PAGE_BYTES);
   StateId *page = port_map_find(&distant_pages, address >> PAGE_BITS);
   return page ? page : untouched_page;
}

static bool is_own(const StateId *page)
{
   return page != untouched_page && page != read_only_page;
}

static void set_page(uintptr_t address, StateId *cells)
{
   StateId *old = page_at(address);
   if (old == cells)
      return;
   if (is_own(old)) {
      Page *page = (Page *)old;
      *page->link = page->next;
      if (page->next)
         page->next->link = page->link;
      own_page_count--;
      port_free(MEMORY_HISTORY, page, sizeof *page);
   }
   if (!(address >> DIRECT_BITS)) {
      direct_pages[address >> PAGE_BITS] = (uintptr_t)cells - (uintptr_t)untouched_page;
      return;
   }
   port_map_remove(&distant_pages, address >> PAGE_BITS);
   if (cells != untouched_page)
      port_map_add(&distant_pages, address >> PAGE_BITS, cells);
}

/* Memory that is all read-only shares one page. Any other gets its own. */
static StateId *new_page(uintptr_t start)
{
   enum { PARTS = PAGE_BYTES / PROTECTION_BYTES };
   unsigned read_only = 0;
   for (size_t i = 0; i < PARTS; i++)
      read_only |= host_is_read_only(start + i * PROTECTION_BYTES) << i;
   if (read_only == (1U << PARTS) - 1)
      return read_only_page;
   Page *page = port_resize(MEMORY_HISTORY, NULL, 0, sizeof *page);
   clear(page->cell, PAGE_CELLS);
   for (size_t i = 0; i < PARTS; i++)
      if (read_only >> i & 1)
         fill(&page->cell[i * PROTECTION_CELLS], PROTECTION_CELLS, STATE_READ_ONLY);
   page->next = own_pages;
   page->link = &own_pages;
   if (own_pages)
      own_pages->link = &page->next;
   own_pages = page;
   own_page_count++;
   return page->cell;
}

StateId *shadow_cell(uintptr_t address)
{
   StateId *page = page_at(address);
   if (SF_UNLIKELY(page == untouched_page)) {
      page = new_page(address - address % PAGE_BYTES);
      set_page(address, page);
   }
   return &page[address % PAGE_BYTES / GRANULE];
}

StateId *shadow_own_cell(uintptr_t address)
{
   StateId *page = page_at(address);
   return is_own(page) ? &page[address % PAGE_BYTES / GRANULE] : NULL;
}

/* How much of the range lies in the page of its start. */
static size_t first_part(Range range)
{
   return SF_MIN(range.end - range.start, PAGE_BYTES - range.start % PAGE_BYTES);
}

void shadow_clear(Range range)
{
   SF_ASSERT(range.start % GRANULE == 0 && range.end % GRANULE == 0);
   for (size_t size; range.start < range.end; range.start += size) {
      size = first_part(range);
      StateId *cell = shadow_own_cell(range.start);
      if (size == PAGE_BYTES || !cell)
         set_page(range.start, untouched_page);
      else if (size > LARGEST_SEARCHED)
         clear(cell, size / GRANULE);
      else
         clear_promptly(cell, size / GRANULE);
   }
}

/* Cells that were marked as read-only become ordinary ones, and a shared page is looked at anew. */
void shadow_protection_changed(Range range)
{
   for (size_t size; range.start < range.end; range.start += size) {
      size = first_part(range);
      StateId *cell = shadow_own_cell(range.start);
      if (!cell)
         set_page(range.start, untouched_page);
      for (size_t i = 0; cell && i < size / GRANULE; i++)
         if (cell[i] == STATE_READ_ONLY)
            cell[i] = STATE_EMPTY;
   }
}

size_t shadow_cell_count(void)
{
   return own_page_count * PAGE_CELLS;
}

void shadow_visit_pages(void (*visit)(StateId *cells))
{
   for (Page *page = own_pages; page; page = page->next)
      visit(page->cell);
}
