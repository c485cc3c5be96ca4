/* Taking steps, and remembering them.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "history/step.h"
#include "history/access_sets.h"
#include "history/atomic.h"
#include "history/collect.h"
#include "history/fast_path.h"
#include "history/renewal.h"

enum { LOCAL_STEP_BITS = 10 };
/* Most strands that end soon take no step twice. So the first few states of each are private. */
enum { PRIVATE_STATES = 8 };

KnownStep known_steps[1 << KNOWN_STEP_BITS];
/* Steps that depend on what kind of storage it is. */
static struct {
   KnownStep step;
   Range within;
} local_steps[1 << LOCAL_STEP_BITS];
static uint32_t last_with_known_step, last_with_local_step;

void steps_forget(void)
{
   for (size_t i = 0; i < SF_COUNT(known_steps); i++)
      known_steps[i].key = 0;
   for (size_t i = 0; i < SF_COUNT(local_steps); i++)
      local_steps[i].step.key = 0;
}

/* 0 for the few strands whose number would be mistaken. The collector runs before any comes round
 * again. */
static uint32_t running_ticket(void)
{
   uint32_t number = (uint32_t)strand_at(strand_running())->number;
   return number >= TICKET_BARE ? 0 : number;
}

/* A strand that another thread interrupted is older than the era. */
static bool may_know_steps(uint32_t ticket)
{
   return ticket == last_with_known_step || ticket != (uint32_t)strands.era;
}

void history_open_fast_path(void)
{
   collect_if_due();
   uint32_t ticket = running_ticket();
   strands.ticket = may_know_steps(ticket) ? ticket : TICKET_BARE;
}

static void remember(Range within, uint64_t key, StateId to)
{
   if (within.start >= within.end)
      return;
   KnownStep known = {key, running_ticket(), to};
   if (!known.strand)
      return;
   last_with_known_step = known.strand;
   if (strands.ticket == TICKET_BARE)
      strands.ticket = known.strand;
   bool holds_anywhere = within.end - within.start == UINTPTR_MAX;
   if (SF_UNLIKELY(conflict_watcher))
      watch_keep_step(holds_anywhere ? step_index(key, KNOWN_STEP_BITS)
                                     : SF_COUNT(known_steps) + step_index(key, LOCAL_STEP_BITS));
   if (holds_anywhere) {
      known_steps[step_index(key, KNOWN_STEP_BITS)] = known;
   } else {
      local_steps[step_index(key, LOCAL_STEP_BITS)].step = known;
      local_steps[step_index(key, LOCAL_STEP_BITS)].within = within;
      last_with_local_step = known.strand;
   }
}

static bool step_if_known_here(const Step *step, StateId *cell, uint64_t key, uint32_t ticket)
{
   if (ticket != last_with_local_step)
      return false;
   unsigned index = step_index(key, LOCAL_STEP_BITS);
   const KnownStep *known = &local_steps[index].step;
   Range within = local_steps[index].within;
   if (known->key != key || known->strand != ticket || step->granule < within.start
       || step->granule + GRANULE > within.end)
      return false;
   *cell = known->to;
   if (SF_UNLIKELY(conflict_watcher))
      watch_repeat_step(SF_COUNT(known_steps) + index, step->granule);
   return true;
}

/* A site that makes a second state in one strand is likely to be going through an array, unless it
 * is for the other half of a pair of words. */
static bool may_make_private_state(SiteId site, const StateId *cell)
{
   static struct {
      uint64_t era, sites;
      unsigned made;
   } latest;
   if (latest.era != strands.era)
      latest.sites = latest.made = 0;
   latest.era = strands.era;
   uint64_t bit = 1ULL << (2UL * site + (uintptr_t)cell / sizeof *cell % 2) % 64;
   bool may = latest.made < PRIVATE_STATES && !(latest.sites & bit);
   latest.sites |= bit;
   latest.made += may;
   return may;
}

/* Gives the cell the step's state. Returns whether that may be shared. */
static bool step_finish(const Step *step, SiteId site, StateId *cell)
{
   if (step->state != &step->draft.state) {
      state_share(*cell);
      return true;
   }
   bool is_private = may_make_private_state(site, cell);
   if (is_private)
      cell_set_private(cell, &step->draft);
   else
      cell_set(cell, state_from(&step->draft));
   return !is_private;
}

bool step_if_renewal(StateId *cell, Entry repeated)
{
   StateId from = *cell;
   const State *state = state_at(from);
   strand_running();
   const Entry *entry = entry_to_renew(state, repeated, model.task->run->locks);
   if (!entry || access_sets_in_use())
      return false;
   if (entry->who == strands.running) {
      state_share(from);
   } else if (state->is_private) {
      renew_in_place(entry, repeated);
      return true;
   } else {
      Step step;
      step.state = state;
      step_edit(&step)->state.entry[entry - state->entry] =
         entry_with_strand(repeated, strands.running);
      if (!step_finish(&step, repeated.site, cell))
         return true;
   }
   if (SF_UNLIKELY(conflict_watcher))
      watch_begin_step();
   if (!(repeated.kind & KIND_ATOMIC))
      remember(RANGE_ALL, step_key(from, repeated.site, repeated.bytes), *cell);
   return true;
}

/* For a step that is neither known nor a renewal. */
static void work_out(Step *step, StateId *cell, unsigned atomic_kind)
{
   StateId from = *cell;
   uint64_t key = step_key(from, step->access->site, step->bytes);
   if (step_if_known_here(step, cell, key, running_ticket()))
      return;
   history_stats.steps++;
   if (SF_UNLIKELY(conflict_watcher))
      watch_begin_step();
   bool was_private = state_at(from)->is_private;
   step->repeats_within = RANGE_ALL;
   step->kind = atomic_kind | (step->access->is_write ? KIND_WRITES : 0);
   step_begin(step, from);
   if (step->state->variables & step->bytes) {
      atomic_plain_step(step);
   } else if (!(step->bytes &= ~step->state->benign)) {
      step->state = state_at(from);
      conflict_note(&(Conflict){.granule = step->granule,
                                .bytes = key & ALL_BYTES,
                                .site = step->access->site},
                    RULE_BENIGN);
   } else {
      step_check(step);
      step_record(step);
   }
   /* A private state is gone once it is left, so no other cell will take the same step. */
   if (step_finish(step, step->access->site, cell) && (!was_private || *cell == from))
      remember(step->repeats_within, key, *cell);
   if (step->state->variables & step->bytes && step->access->traits & ACCESS_FITS_ATOMIC)
      atomic_take_part(step);
}

static inline bool step_if_plain_renewal(StateId *cell, SiteId site, unsigned bytes, bool is_write,
                                         unsigned traits)
{
   return !(state_at(*cell)->variables & bytes)
          && step_if_renewal(cell, entry_for_access(site, bytes, is_write ? KIND_WRITES : 0,
                                                    traits & ACCESS_BLIND));
}

void step_through(const Access *access, Range range, StateId *cell)
{
   SF_ASSERT(*cell != STATE_NO_CELL);
   Step step;
   step.access = access;
   uint32_t ticket = running_ticket();
   for (uintptr_t granule = granule_of(range.start); granule < range.end;
        granule += GRANULE, cell++) {
      unsigned bytes = granule >= range.start && granule + GRANULE <= range.end
                          ? ALL_BYTES
                          : bytes_within(granule, range);
      if (access->skipped)
         bytes &= ~((uint64_t)access->skipped << access->address % GRANULE
                    >> (granule - granule_of(access->address)));
      if (access->unchecked.end)
         bytes &= ~bytes_within(granule, access->unchecked);
      if (!bytes
          || (may_know_steps(ticket)
              && step_if_known(cell, access->site, bytes, ticket, if_watched(granule))))
         continue;
      collect_if_due();
      step.granule = granule;
      step.bytes = bytes;
      if (!step_if_plain_renewal(cell, access->site, bytes, access->is_write, access->traits))
         work_out(&step, cell, 0);
      ticket = running_ticket();
   }
}

void history_access_anew(uintptr_t address, SiteId site, size_t size, bool is_write,
                         unsigned traits)
{
   unsigned offset = address % GRANULE, bytes = (unsigned)((1ULL << size) - 1) << offset;
   if (offset + size > GRANULE) {
      history_access(&(Access){address, size, site, is_write, traits, 0, {0}});
      return;
   }
   collect_if_due();
   StateId *cell = shadow_cell(address);
   if (step_if_plain_renewal(cell, site, bytes, is_write, traits))
      return;
   Step step;
   step.access = &(Access){address, size, site, is_write, traits, 0, {0}};
   step.granule = address - offset;
   step.bytes = bytes;
   work_out(&step, cell, 0);
}

bool step_without_edges(const Access *access)
{
   unsigned offset = access->address % GRANULE, bytes = ((1U << access->size) - 1) << offset;
   StateId *cell = shadow_cell(access->address);
   if (may_know_steps(running_ticket())
       && step_if_known(cell, access->site, bytes, running_ticket(),
                        if_watched(granule_of(access->address))))
      return true;
   collect_if_due();
   Step step;
   step_begin(&step, *cell);
   if (step.state->variables & bytes)
      return false;
   step.access = access;
   step.granule = access->address - offset;
   step.bytes = bytes;
   work_out(&step, cell, KIND_ATOMIC);
   return true;
}
