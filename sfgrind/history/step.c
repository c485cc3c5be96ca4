/* Taking steps, and remembering them.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "history/step.h"
#include "history/atomic.h"
#include "history/collect.h"
#include "history/fast_path.h"

enum { LOCAL_STEP_BITS = 10 };

KnownStep known_steps[1 << KNOWN_STEP_BITS];
/* Steps that depend on what kind of storage it is. */
static struct {
   KnownStep step;
   Range within;
} local_steps[1 << LOCAL_STEP_BITS];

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
   return number == TICKET_IDLE ? 0 : number;
}

void history_open_fast_path(void)
{
   collect_if_due();
   strands.ticket = running_ticket();
}

static void remember(const Step *step, uint64_t key, StateId to)
{
   Range within = step->repeats_within;
   if (within.start >= within.end)
      return;
   KnownStep known = {key, running_ticket(), to};
   if (!known.strand)
      return;
   if (within.end - within.start == UINTPTR_MAX) {
      known_steps[step_index(key, KNOWN_STEP_BITS)] = known;
   } else {
      local_steps[step_index(key, LOCAL_STEP_BITS)].step = known;
      local_steps[step_index(key, LOCAL_STEP_BITS)].within = within;
   }
}

static bool step_if_known_here(const Step *step, StateId *cell, uint64_t key, uint32_t ticket)
{
   unsigned index = step_index(key, LOCAL_STEP_BITS);
   const KnownStep *known = &local_steps[index].step;
   Range within = local_steps[index].within;
   if (known->key != key || known->strand != ticket || step->granule < within.start
       || step->granule + GRANULE > within.end)
      return false;
   *cell = known->to;
   return true;
}

void step_access(Step *step, StateId *cell)
{
   SF_ASSERT(*cell != STATE_NO_CELL && step->bytes);
   collect_if_due();
   StateId from = *cell;
   uint32_t ticket = running_ticket();
   uint64_t key = step_key(from, step->access->site, step->bytes);
   if (step_if_known(cell, step->access->site, step->bytes, ticket)
       || step_if_known_here(step, cell, key, ticket))
      return;
   history_stats.steps++;
   step->repeats_within = RANGE_ALL;
   step->kind = step->access->is_write ? KIND_WRITES : 0;
   draft_from(&step->draft, from);
   if (step->draft.state.variables & step->bytes) {
      atomic_plain_step(step);
   } else if (!(step->bytes &= ~step->draft.state.benign)) {
      remember(step, key, from);
      return;
   } else {
      step_check(step);
      step_record(step);
      if (step->draft.state.variables & step->bytes)
         atomic_take_part(step);
   }
   *cell = state_from(&step->draft);
   remember(step, key, *cell);
}
