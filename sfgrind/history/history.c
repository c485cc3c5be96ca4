/* Operations on ranges of any size.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "history/history.h"
#include "history/access_sets.h"
#include "history/atomic.h"
#include "history/collect.h"
#include "history/crowd.h"
#include "history/shadow.h"
#include "history/step.h"

enum { DENSE_START = 1 << 20 };

HistoryStats history_stats;

void history_start(void)
{
   shadow_start();
   history_collect();
}

static void access_range(const Access *access, uintptr_t dense_end)
{
   uintptr_t end = access->address + access->size;
   for (Range part = {access->address, 0}; part.start < end; part.start = part.end) {
      part.end = part.start + SF_MIN(end - part.start, PAGE_BYTES - part.start % PAGE_BYTES);
      StateId *cell =
         part.start < dense_end ? shadow_cell(part.start) : shadow_own_cell(part.start);
      if (cell)
         step_through(access, part, cell);
   }
}

void history_access(const Access *access)
{
   access_range(access, UINTPTR_MAX);
}

void history_access_sparsely(const Access *access)
{
   access_range(access, access->address + DENSE_START);
}

static void change_granule(StateId *cell, void (*change)(Draft *, unsigned), unsigned bytes)
{
   if (!cell || !bytes || *cell == STATE_READ_ONLY)
      return;
   collect_if_due();
   Draft draft;
   draft_from(&draft, *cell);
   change(&draft, bytes);
   cell_set(cell, state_from(&draft));
}

void history_forget(Range range)
{
   if (range.start >= range.end)
      return;
   if (access_sets_in_use())
      access_sets_retire(range);
   Range whole = {granule_of(range.start + GRANULE - 1), granule_of(range.end)};
   if (range.start != whole.start)
      change_granule(shadow_own_cell(range.start), draft_forget,
                     bytes_within(granule_of(range.start), range));
   if (range.end != whole.end && whole.start <= whole.end)
      change_granule(shadow_own_cell(whole.end), draft_forget, bytes_within(whole.end, range));
   shadow_clear(whole);
}

void history_mark_benign(Range range)
{
   access_sets_retire(range);
   for (uintptr_t granule = granule_of(range.start); granule < range.end; granule += GRANULE)
      change_granule(shadow_cell(granule), draft_mark_benign, bytes_within(granule, range));
}

void history_protection_changed(Range range)
{
   shadow_protection_changed(range);
}

static bool has_unordered(StateId id, bool (*counts)(const Strand *strand))
{
   const State *state = state_at(id);
   for (unsigned i = 0; state->generation == state_generation() && i < state->count; i++) {
      Entry entry = state->entry[i];
      Strand *strand =
         entry.form == ENTRY_VARIABLE
            ? NULL
            : strand_at(entry.form == ENTRY_CROWD ? crowd_newest(entry).who : entry.who);
      if (strand && counts(strand) && strand_relation(strand) != RELATION_BEFORE)
         return true;
   }
   return false;
}

Range history_find_unordered(Range range, bool (*counts)(const Strand *strand))
{
   StateId last = STATE_EMPTY;
   for (uintptr_t at = granule_of(range.start + GRANULE - 1), end;
        at < range.end && !access_sets_in_use(); at = end) {
      end = SF_MIN(range.end, (at | (PAGE_BYTES - 1)) + 1);
      for (const StateId *cell = shadow_own_cell(at); cell && at < end; at += GRANULE, cell++)
         if (*cell != last && *cell != STATE_EMPTY && has_unordered(last = *cell, counts))
            return (Range){at, at + GRANULE};
   }
   return (Range){0};
}

void history_describe(uintptr_t address, HistoryVisitor *visit, void *context)
{
   const StateId *cell = shadow_own_cell(address);
   if (!cell || access_sets_in_use())
      return;
   Draft draft;
   draft_from(&draft, *cell);
   for (unsigned i = 0; i < draft.state.count; i++) {
      Entry entry = draft.state.entry[i], member;
      entry.bytes &= 1U << address % GRANULE;
      if (entry.form == ENTRY_ACCESS && entry.bytes)
         visit(entry.who, entry.site, entry.kind & KIND_WRITES, context);
      if (entry.form != ENTRY_CROWD)
         continue;
      for (CrowdWalk walk = crowd_walk(entry); crowd_next(&walk, &member);)
         if (member.bytes)
            visit(member.who, member.site, member.kind & KIND_WRITES, context);
   }
}
