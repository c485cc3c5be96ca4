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
   bool is_held, has_been_lock; /* as a lock, by `holder` */
   uint64_t holder;             /* the number of the task whose swap last changed it */
   Edge edge;
   Edge
      *for_takers; /* of a word that has been taken as a lock: all signals but takes and unlocks */
} Variable;

/* With the engine's part of its edge. */
enum { VARIABLE_COST = 96 };

static IdPool variables =
   ID_POOL("atomic variables", MEMORY_HISTORY, Variable, (1U << STRAND_ID_BITS) - 1);

static PortPool takers_edges = PORT_POOL(MEMORY_HISTORY, sizeof(Edge));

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

VariableKind atomic_variable_kind(const State *state, unsigned bytes)
{
   const Variable *variable = find_variable(state, bytes);
   return variable ? variable->kind : VARIABLE_NONE;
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
      tally_note_acquire(step, &variable->edge);
      edge_wait(model.task, &variable->edge);
   }
}

static uintptr_t word_of(const Step *step)
{
   return step->granule + __builtin_ctz(step->bytes);
}

static bool is_held_by_another(const Variable *variable)
{
   return variable->is_held && variable->holder != model.task->number;
}

/* A failed try, a waiter's mark, or the first half of an unlock. What lowers the word may be a
 * reader that leaves, and a word that can hold a pointer may be the head of a list. */
static bool leaves_lock_held(const Step *step, const Variable *variable, unsigned effects)
{
   if (variable->is_held && !is_held_by_another(variable))
      return effects & ATOMIC_LEAVES_ONE && step->access->size == sizeof(int32_t);
   return variable->is_held && effects & ATOMIC_SWAPS && !(effects & (ATOMIC_LOCKS | ATOMIC_CLEARS))
          && (!(effects & ATOMIC_TAKES)
              || (effects & ATOMIC_RAISES && step->access->size < sizeof(void *)));
}

static void owe_for_lock(const Step *step, Variable *variable, unsigned effects)
{
   word_lock_forgive(word_of(step));
   if (effects & (ATOMIC_TAKES | ATOMIC_LEAVES_ONE))
      edge_signal(model.task, &variable->edge);
   word_lock_owe(word_of(step), &variable->edge);
}

static void signal_to_all(Variable *variable)
{
   edge_signal(model.task, &variable->edge);
   if (variable->for_takers)
      edge_signal(model.task, variable->for_takers);
}

/* The word is no lock after all, so the next taker must follow what its sections left unsaid. */
static void disprove_lock(const Step *step, Variable *variable)
{
   word_lock_disprove(word_of(step));
   edge_clear(variable->for_takers);
   port_give(&takers_edges, variable->for_takers);
   variable->for_takers = NULL;
   variable->is_held = variable->has_been_lock = false;
}

static void release_variable(const Step *step, Variable *variable, unsigned effects)
{
   bool by_holder = variable->is_held && variable->holder == model.task->number;
   if (by_holder && effects & ATOMIC_CLEARS && word_lock_give_back(word_of(step))) {
      variable->is_held = false;
      variable->has_been_lock = true;
      edge_signal(model.task, &variable->edge);
      return;
   }
   /* The holder may swap in what is there already. */
   if (variable->is_held && effects & ATOMIC_CHANGES_NOTHING)
      return;
   if (variable->is_held && (by_holder || effects & ATOMIC_CLEARS))
      disprove_lock(step, variable);
   signal_to_all(variable);
}

static void release(const Step *step, unsigned effects)
{
   unsigned rest = step->bytes;
   for (Variable *variable; (variable = next_variable(step->state, &rest));)
      release_variable(step, variable, effects);
}

/* False if the swap is to be an ordinary one. */
static bool take_as_lock(const Step *step, Variable *variable)
{
   if (variable->is_held)
      disprove_lock(step, variable);
   if (!model.engine->copy_edge || !word_lock_take(word_of(step), step->access->site))
      return false;
   if (!variable->for_takers) {
      variable->for_takers = port_take(&takers_edges);
      edge_copy(variable->for_takers, &variable->edge);
   }
   edge_wait(model.task, variable->for_takers);
   variable->is_held = true;
   return true;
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
         edge_signal_late(writer, &variable->edge);
      return;
   }
}

void atomic_guess(Step *step)
{
   bool is_new = !(step->state->variables & step->bytes);
   Variable *variable = make_variable(step, VARIABLE_GUESSED);
   if (is_new || !variable->edge.order)
      adopt_last_store(step, variable);
}

void atomic_take_part(Step *step)
{
   const Variable *variable = find_variable(step->state, step->bytes);
   bool may_only_test = variable->is_held ? is_held_by_another(variable) : variable->has_been_lock;
   if (step->kind & KIND_WRITES)
      release(step, ATOMIC_CLEARS);
   else if (may_only_test)
      word_lock_owe(word_of(step), &variable->edge);
   else
      acquire(step);
}

static bool counts_as_atomic(const Step *step, const Variable *variable)
{
   bool unlocks = step->access->is_write && variable->kind != VARIABLE_GUESSED
                  && variable->holder == model.task->number; /* RULE_UNLOCKING_STORE */
   return unlocks || verdict_takes_for_atomic(step->access->site, variable->kind);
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
   return effects & ATOMIC_DEDICATES ? VARIABLE_DEDICATED : VARIABLE_ATOMIC;
}

/* Returns whether the word was taken as a lock. */
static bool atomic_step(Step *step, unsigned effects)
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
   if (is_new && effects & (ATOMIC_ACQUIRES | ATOMIC_DEDICATES))
      adopt_last_store(step, variable);
   bool locks = effects & ATOMIC_LOCKS && take_as_lock(step, variable);
   if (effects & ATOMIC_TAKES && (locks || !variable->is_held))
      variable->holder = model.task->number;
   bool unlocks =
      variable->is_held && variable->holder == model.task->number && effects & ATOMIC_CLEARS;
   if (effects & ATOMIC_ACQUIRES && !locks && !unlocks)
      acquire(step);
   /* The word may be a count that an exchange set and others have counted down, or the head of a
    * list onto which they have pushed. */
   else if (effects & ATOMIC_ACQUIRES && unlocks
            && (!(effects & ATOMIC_TAKES) || step->access->size == sizeof(void *)))
      edge_wait(model.task, variable->for_takers);
   if (is_checked)
      step_record(step);
   return locks;
}

/* The plain case: the task uses a variable again, and would learn nothing from it. */
static bool repeats_own_step(const Step *step, StateId *cell, unsigned effects)
{
   unsigned rest = step->bytes;
   Variable *variable = next_variable(step->state, &rest);
   if (!variable || rest || variable->for_takers || effects & ATOMIC_LOCKS || !step->access->site
       || variable->kind < kind_shown_by(effects)
       || (effects & ATOMIC_ACQUIRES && edge_would_order(model.task, &variable->edge)))
      return false;
   if (!step_if_renewal(cell, entry_for_access(step->access->site, step->bytes, step->kind, false)))
      return false;
   if (effects & ATOMIC_TAKES)
      variable->holder = model.task->number;
   if (effects & ATOMIC_RELEASES)
      edge_signal(model.task, &variable->edge);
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
      if (effects & ATOMIC_UNLESS_LOCK && known && known->has_been_lock)
         continue;
      bool leaves_held = known && leaves_lock_held(&step, known, effects);
      bool locks = atomic_step(&step, leaves_held ? effects & ~(unsigned)ATOMIC_ACQUIRES : effects);
      if (step.state == &step.draft.state)
         cell_set_private(cell, &step.draft);
      /* Whoever sees the word held follows the taker. */
      if (locks)
         edge_signal(model.task, &find_variable(step.state, step.bytes)->edge);
      else if (leaves_held)
         owe_for_lock(&step, find_variable(step.state, step.bytes), effects);
      else if (effects & ATOMIC_RELEASES)
         release(&step, effects);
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
         edge_clear(&variable->edge);
         if (variable->for_takers) {
            edge_clear(variable->for_takers);
            port_give(&takers_edges, variable->for_takers);
         }
         variable->kind = VARIABLE_NONE;
         id_pool_give(&variables, id);
      }
      variable->marked = false;
   }
}
