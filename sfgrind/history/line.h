/* The records of one line of memory, and the table that finds them.
 *
 * A record says that some strands made one kind of access to some bytes from one site. The reads
 * come last, so that checking a read need not look at them; within each part the newest is last.
 * Records from before the last time that all tasks were joined are dropped on sight.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_HISTORY_LINE_H
#define SFGRIND_HISTORY_LINE_H

#include "history/history.h"

typedef enum {
   RECORD_READ,
   RECORD_WRITE,
   RECORD_BENIGN,
   RECORD_FLAG,   /* an atomic variable, to which a plain store is a release; `who` is its edge */
   RECORD_COUNTER /* one that has only seen arithmetic; `who` is its edge */
} RecordKind;

typedef struct {
   Mask bytes;
   uint32_t who; /* a strand, a crowd or an edge */
   uint32_t site : SITE_BITS, kind : 3, crowded : 1, blurred : 1;
} Record;

typedef struct {
   uint32_t count, capacity, first_read, generation;
   Record record[];
} Line;

enum { PAGE_BITS = 16, PAGE_LINES = 1 << (PAGE_BITS - LINE_BITS), PROTECTION_BITS = 12 };

typedef struct Sheet Sheet;

typedef struct Page {
   Sheet *sheets; /* these four are for scatter.h */
   uint32_t closed_in;
   Mask closed, closed_for_good;
   Line *line[PAGE_LINES];
   uint16_t cached[PAGE_LINES]; /* the first of each line's cache entries */
   uint16_t protection_known, read_only;
   struct Page *next;
} Page;

/* Where a line's records hang, whether or not it has any. */
typedef struct {
   uintptr_t address;
   Page *page;
} Place;

enum { DIRECT_PAGES = 1 << 21 };
extern Page *direct_pages[DIRECT_PAGES];
extern uint32_t line_generation;

Page *page_find(uintptr_t address);
Page *page_create(uintptr_t address);

static inline Place place_of(uintptr_t address)
{
   uintptr_t index = address >> PAGE_BITS;
   Page *page = index < DIRECT_PAGES ? direct_pages[index] : NULL;
   return (Place){line_of(address), page ? page : page_create(address)};
}

static inline unsigned place_index(Place place)
{
   return (place.address >> LINE_BITS) % PAGE_LINES;
}

/* Calls `visit` for each line of the range whose page exists. */
void places_visit(Range range, void (*visit)(Place place, Mask bytes, const void *context),
                  const void *context);

bool place_probe_read_only(Place place);
static inline bool place_is_read_only(Place place)
{
   unsigned bit = 1U << (place.address % (1U << PAGE_BITS) >> PROTECTION_BITS);
   return place.page->protection_known & bit ? place.page->read_only & bit
                                             : place_probe_read_only(place);
}

void line_drop_stale(Line *line);
/* NULL if there are no records. Adding a record may move the line. */
static inline Line *line_at(Place place)
{
   Line *line = place.page->line[place_index(place)];
   if (line && line->generation != line_generation)
      line_drop_stale(line);
   return line;
}

/* Takes over the record's reference. */
void line_add(Place place, const Record *record);
void line_grow(Place place);
/* Removes the records that have no bytes left. */
void line_sweep(Line *line);
void line_erase(Place place, Mask bytes);

static inline bool record_is_access(const Record *record)
{
   return record->kind <= RECORD_WRITE;
}

static inline bool record_is_atomic(const Record *record)
{
   return record->kind >= RECORD_FLAG;
}

#endif
