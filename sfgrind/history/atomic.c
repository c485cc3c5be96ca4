/* Edges through atomic variables.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "history/atomic.h"
#include "history/access_sets.h"
#include "history/collect.h"
#include "history/crowd.h"
#include "history/shadow.h"
#include "history/tally.h"
#include "model/admission.h"
#include "model/edge.h"
#include "model/locks/word_lock.h"

typedef struct {
   uint32_t unused; /* by the pool */
   uint8_t kind;    /* VARIABLE_NONE in a free one */
   bool marked;
   AtomicWord word;
} Variable;

/* With the engine's part of its edge. */
enum { VARIABLE_COST = 96 };

static IdPool variables =
   ID_POOL("atomic variables", MEMORY_HISTORY, Variable, (1U << STRAND_ID_BITS) - 1);

static Variable *variable_at(uint32_t id)
{
   return ID_POOL_AT(&variables, Variable, id);
}

/* The first variable among `*bytes`, whose own bytes are then taken from those; or NULL. */
static Variable *next_variable(const State *state, unsigned *bytes)
{
   for (unsigned i = 0; state->variables & *bytes && i < state->first_read; i++)
      if (state->entry[i].form == ENTRY_VARIABLE && state->entry[i].bytes & *bytes) {
         *bytes &= ~state->entry[i].bytes;
         return variable_at(state->entry[i].who);
      }
   return NULL;
}

static Variable *find_variable(const State *state, unsigned bytes)
{
   return next_variable(state, &bytes);
}

static VariableKind kind_of(const Variable *variable)
{
   return !variable ? VARIABLE_NONE : variable->word.is_lock ? VARIABLE_DEDICATED : variable->kind;
}

VariableKind atomic_variable_kind(const State *state, unsigned bytes)
{
   return kind_of(find_variable(state, bytes));
}

static Variable *make_variable(Step *step, VariableKind kind)
{
   Variable *variable = find_variable(step->state, step->bytes);
   if (!variable) {
      uint32_t id = id_pool_take(&variables);
      *(variable = variable_at(id)) = (Variable){0};
      draft_add(step_edit(step), (Entry){.bytes = step->bytes, .form = ENTRY_VARIABLE, .who = id});
      collect_note_growth(VARIABLE_COST);
   }
   variable->kind = SF_MAX(variable->kind, (uint8_t)kind);
   return variable;
}

static void acquire(const Step *step)
{
   unsigned rest = step->bytes;
   for (Variable *variable; (variable = next_variable(step->state, &rest));) {
      tally_note_acquire(step, &variable->word.edge);
      edge_wait(model.task, &variable->word.edge);
   }
}

static uintptr_t word_of(const Step *step)
{
   return step->granule + __builtin_ctz(step->bytes);
}

static void release(const Step *step, unsigned effects)
{
   unsigned rest = step->bytes;
   for (Variable *variable; (variable = next_variable(step->state, &rest));)
      word_release(&variable->word, word_of(step), effects);
}

/* A store from before the bytes were known as a variable was a release all the same. */
static void adopt_last_store(Step *step, Variable *variable)
{
   if (access_sets_in_use() && access_sets_hold(step->granule))
      admission_leave_out(CONSTRUCT_HANDOVER);
   const State *state = step->state;
   for (unsigned i = state->first_read; i-- > 0 && !access_sets_in_use();) {
      Entry entry = state->entry[i];
      if (entry.form == ENTRY_VARIABLE || entry.kind & KIND_ATOMIC || !(entry.bytes & step->bytes))
         continue;
      Strand *writer = strand_at(entry.form == ENTRY_CROWD ? crowd_newest(entry).who : entry.who);
      if (strand_relation(writer) != RELATION_BEFORE)
         edge_signal_late(writer, &variable->word.edge);
      return;
   }
}

void atomic_guess(Step *step)
{
   bool is_new = !(step->state->variables & step->bytes);
   Variable *variable = make_variable(step, VARIABLE_GUESSED);
   if (is_new || !variable->word.edge.order)
      adopt_last_store(step, variable);
}

void atomic_take_part(Step *step)
{
   if (step->kind & KIND_WRITES)
      release(step, ATOMIC_CLEARS);
   else if (word_load(&find_variable(step->state, step->bytes)->word, word_of(step)))
      acquire(step);
}

static bool counts_as_atomic(const Step *step, const Variable *variable)
{
   bool unlocks = step->access->is_write && variable->kind != VARIABLE_GUESSED
                  && variable->word.holder == model.task->number; /* RULE_UNLOCKING_STORE */
   return unlocks || verdict_takes_for_atomic(step->access->site, kind_of(variable));
}

void atomic_plain_step(Step *step)
{
   step_happens_once(step);
   bool fits = step->access->traits & ACCESS_FITS_ATOMIC;
   if (fits && counts_as_atomic(step, find_variable(step->state, step->bytes)))
      step->kind |= KIND_ATOMIC;
   unsigned bytes = step->bytes;
   step->bytes &= ~step->state->benign;
   step_check(step);
   step_record(step);
   step->bytes = bytes;
}

static VariableKind kind_shown_by(unsigned effects)
{
   return effects & ATOMIC_DEDICATES ? VARIABLE_DEDICATED
          : effects & ATOMIC_SWAPS   ? VARIABLE_SWAPPED
                                     : VARIABLE_ATOMIC;
}

static void atomic_step(Step *step, StateId *cell, unsigned effects)
{
   bool is_new = !(step->state->variables & step->bytes);
   Variable *variable = make_variable(step, kind_shown_by(effects));
   /* A variable orders even if its own races are of no interest. */
   unsigned bytes = step->bytes;
   bool is_checked = step->access->site && !(step->state->benign & bytes);
   if (is_checked)
      step_check(step);
   is_checked &= step->bytes == bytes;
   step->bytes = bytes;
   if (is_new && effects & (ATOMIC_ACQUIRES | ATOMIC_DEDICATES | ATOMIC_SWAPS))
      adopt_last_store(step, variable);
   WordOperation operation = {word_of(step), step->access->site, step->access->size, effects, 0};
   if (word_begin(&variable->word, &operation))
      acquire(step);
   if (is_checked)
      step_record(step);
   if (step->state == &step->draft.state)
      cell_set_private(cell, &step->draft);
   if (word_end(&variable->word, &operation))
      release(step, effects);
}

/* The plain case: the task uses a variable again, and would learn nothing from it. */
static bool repeats_own_step(const Step *step, StateId *cell, unsigned effects)
{
   unsigned rest = step->bytes;
   Variable *variable = next_variable(step->state, &rest);
   if (!variable || rest || variable->word.for_takers || effects & ATOMIC_LOCKS
       || !step->access->site || variable->kind < kind_shown_by(effects)
       || (effects & ATOMIC_ACQUIRES && edge_would_order(model.task, &variable->word.edge)))
      return false;
   if (!step_if_renewal(cell, entry_for_access(step->access->site, step->bytes, step->kind, false)))
      return false;
   if (effects & ATOMIC_TAKES)
      variable->word.holder = model.task->number;
   if (effects & ATOMIC_RELEASES)
      edge_signal(model.task, &variable->word.edge);
   return true;
}

void history_atomic(const Access *access, unsigned effects)
{
   Range range = {access->address, access->address + access->size};
   collect_if_due();
   for (uintptr_t granule = granule_of(range.start); granule < range.end; granule += GRANULE) {
      StateId *cell = shadow_cell(granule);
      Step step;
      step.access = access;
      step.granule = granule;
      step.kind = KIND_ATOMIC | (access->is_write ? KIND_WRITES : 0);
      step.repeats_within = (Range){0};
      step_begin(&step, *cell);
      step.bytes = bytes_within(granule, range);
      if (*cell == STATE_READ_ONLY || repeats_own_step(&step, cell, effects))
         continue;
      const Variable *known = find_variable(step.state, step.bytes);
      if (!(effects & ATOMIC_UNLESS_LOCK && known && known->word.is_lock))
         atomic_step(&step, cell, effects);
   }
}

void history_acquire(uintptr_t address)
{
   const StateId *cell = shadow_own_cell(address);
   if (!cell)
      return;
   Step step = {.bytes = 1U << address % GRANULE};
   step_begin(&step, *cell);
   acquire(&step);
}

void atomic_mark(Entry variable)
{
   variable_at(variable.who)->marked = true;
   collect_note_survivor(VARIABLE_COST);
}

void atomics_sweep(void)
{
   for (uint32_t id = 1; variables.live && id <= variables.highest; id++) {
      Variable *variable = variable_at(id);
      if (variable->kind && !variable->marked) {
         word_clear(&variable->word);
         variable->kind = VARIABLE_NONE;
         id_pool_give(&variables, id);
      }
      variable->marked = false;
   }
}
