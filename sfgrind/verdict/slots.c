/* Weighing the evidence for per-thread slots.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "verdict/slots.h"
#include "errors/possible.h"
#include "model/openmp.h"
#include "model/worksharing.h"
#include "tool/options.h"

enum {
   THREADS_WATCHED = 8,
   STEERINGS_PER_DOUBT = 64,
   BITS_AGAINST_LUCK = 12,
   HOST_ACCESSES_WATCHED = 64
};

/* Where threads have taken one instruction. */
typedef struct {
   uint64_t strand; /* the last to be noted */
   struct {
      uint32_t thread;
      Addr address; /* the first of its first strand */
   } by[THREADS_WATCHED];
   uint32_t threads;
   bool varies; /* one thread has begun at two addresses, or two threads at one */
   /* The latest conflict on one thread, and whether another thread has had one elsewhere. */
   uint32_t reusing_thread;
   uint64_t reused_since;
   Addr reused;
   bool is_reused_by_each;
} Usage;

typedef struct Pair {
   struct Pair *next;
   SiteId site[2];
   bool is_movable[2]; /* any thread might have run that side */
   bool is_seen, has_raced;
   uint64_t others_work; /* as of its last conflict */
   unsigned bits_against_luck;
   PendingDoubt *doubt;
   XArray *traced; /* of Conflict */
} Pair;

static PortMap usages, pairs;
static Pair *first_pair, **last_link = &first_pair;
static unsigned steerings_left;
static uint64_t changes_of_thread; /* between strands that know their thread */

static Usage *usage_of(SiteId site)
{
   Usage *usage = port_map_find(&usages, site);
   if (!usage) {
      usage = port_alloc(MEMORY_TOOL, sizeof *usage);
      port_map_add(&usages, site, usage);
   }
   return usage;
}

static bool is_movable(const Task *task, const Chunk *chunk)
{
   return chunk || !is_host(task);
}

/* A host's own code is most of a run, so only some of it is watched. */
static bool is_early_in_turn(void)
{
   static uint64_t turn, accesses;
   accesses = turn == strands.turn_start ? accesses + 1 : 0;
   turn = strands.turn_start;
   return accesses < HOST_ACCESSES_WATCHED;
}

void slots_note_access(SiteId site, Addr address)
{
   static uint32_t last_thread;
   uint32_t thread = model.thread->id, i = 0;
   if (is_movable(model.task, model.task->run->chunk)) {
      changes_of_thread += thread != last_thread;
      last_thread = thread;
   } else if (!is_early_in_turn()) {
      return;
   }
   Usage *usage = usage_of(site);
   if (usage->varies || usage->strand == strands.turn_start)
      return;
   usage->strand = strands.turn_start;
   for (; i < usage->threads && usage->by[i].thread != thread; i++)
      usage->varies |= usage->by[i].address == address;
   if (i < usage->threads) {
      usage->varies |= usage->by[i].address != address;
   } else if (i < THREADS_WATCHED) {
      usage->by[usage->threads].thread = thread;
      usage->by[usage->threads++].address = address;
   }
}

static bool has_one_address_for_each_thread(SiteId site)
{
   const Usage *usage = usage_of(site);
   return usage->threads > 1 && !usage->varies;
}

static bool is_explained(const Pair *pair)
{
   if (pair->has_raced)
      return false;
   bool each_has_a_slot = true;
   for (int i = 0; i < 2; i++) {
      if (usage_of(pair->site[i])->is_reused_by_each
          || site_at(pair->site[i])->nature.indexed_by_thread)
         return true;
      /* Each host has a slot here, and the other side computed its way to its own host's. */
      if (!pair->is_movable[i] && has_one_address_for_each_thread(pair->site[i])
          && !site_at(pair->site[!i])->nature.is_fixed)
         return true;
      each_has_a_slot &= !pair->is_movable[i] || has_one_address_for_each_thread(pair->site[i]);
   }
   /* Or the work tests its thread's number, as in `if (omp_get_thread_num() == 0)`. */
   return each_has_a_slot || pair->bits_against_luck >= BITS_AGAINST_LUCK;
}

static UWord key_of(const Conflict *conflict)
{
   return (UWord)SF_MIN(conflict->site, conflict->earlier_site) << 32
          | SF_MAX(conflict->site, conflict->earlier_site);
}

bool slots_are_seen(const Conflict *conflict, const Task *earlier, const Task *later)
{
   const Pair *pair = may_know_thread(earlier) && may_know_thread(later)
                         ? port_map_find(&pairs, key_of(conflict))
                         : NULL;
   return pair && pair->is_seen && !pair->has_raced;
}

bool slots_may_explain(const Strand *earlier, const Strand *later)
{
   const Task *a = earlier->task, *b = later->task;
   /* A slot that was claimed is one task's alone. */
   bool both_know = (a->awareness.asked_number || a->awareness.used_tls)
                    && (b->awareness.asked_number || b->awareness.used_tls);
   return earlier->thread == later->thread && may_know_thread(a) && may_know_thread(b)
          && (both_know || a == b);
}

static Pair *pair_of(const Conflict *conflict)
{
   Pair *pair = port_map_find(&pairs, key_of(conflict));
   if (!pair) {
      pair = *last_link = port_alloc(MEMORY_TOOL, sizeof *pair);
      last_link = &pair->next;
      pair->site[0] = conflict->earlier_site;
      pair->site[1] = conflict->site;
      port_map_add(&pairs, key_of(conflict), pair);
   }
   return pair;
}

/* Another phase may just have moved the work, and the address with it. */
static void note_reuse(Usage *usage, Addr address)
{
   usage->is_reused_by_each |= usage->reused && usage->reused_since == model.all_joined_at
                               && usage->reusing_thread != model.thread->id
                               && usage->reused != address;
   usage->reusing_thread = model.thread->id;
   usage->reused_since = model.all_joined_at;
   usage->reused = address;
}

/* Scratch is used over and over, where two tasks that race on an element meet there once. */
static bool comes_again(const Conflict *conflict, const Strand *later)
{
   enum { REMEMBERED = 1021 };
   static struct {
      Addr address;
      uint64_t task;
      uint32_t chunk;
   } met[REMEMBERED];
   Addr address = conflict->granule + __builtin_ctz(conflict->bytes);
   size_t index = address % REMEMBERED;
   bool again =
      met[index].address == address
      && (met[index].task != later->task->number || met[index].chunk != chunk_number(later->chunk));
   met[index].address = address;
   met[index].task = later->task->number;
   met[index].chunk = chunk_number(later->chunk);
   return again || conflict->site == conflict->earlier_site;
}

/* What a task shares with its own descendant, it may have handed down. */
static bool are_of_one_line(const Task *a, const Task *b)
{
   enum { MOST_GENERATIONS = 16 };
   const Task *older = a->number < b->number ? a : b, *younger = older == a ? b : a;
   for (int i = 0; i < MOST_GENERATIONS && (younger = younger->parent); i++)
      if (younger == older)
         return true;
   return false;
}

/* Other threads have had such work since the pair's last conflict, but none has come this way. */
static void note_luck(Pair *pair, const Conflict *conflict)
{
   const OmpTask *host = model.task->thread_task->run ? model.task->thread_task->run->omp : NULL;
   if (usage_of(conflict->site)->threads > 1)
      pair->bits_against_luck = 0;
   else if (pair->others_work != changes_of_thread && host && host->team && host->team->size > 1)
      pair->bits_against_luck += 31 - __builtin_clz(host->team->size);
   pair->others_work = changes_of_thread;
}

bool slots_note_conflict(const Conflict *conflict, const Strand *later)
{
   Pair *pair = pair_of(conflict);
   const Strand *side[] = {strand_at(conflict->earlier), later};
   SiteId site[] = {conflict->earlier_site, conflict->site};
   bool is_reuse = !are_of_one_line(side[0]->task, side[1]->task) && comes_again(conflict, later);
   for (int i = 0; i < 2; i++) {
      if (is_reuse)
         note_reuse(usage_of(site[i]), conflict->granule + __builtin_ctz(conflict->bytes));
      pair->is_movable[site[i] != pair->site[0]] |= is_movable(side[i]->task, side[i]->chunk);
   }
   if (!conflict->later)
      note_luck(pair, conflict);
   /* The other signs may yet be contradicted. */
   pair->is_seen = usage_of(site[0])->is_reused_by_each || usage_of(site[1])->is_reused_by_each;
   if (options.trace_races) {
      pair->is_seen = false;
      pair->traced = pair->traced ? pair->traced
                                  : VG_(newXA)(VG_(malloc), "slots", VG_(free), sizeof *conflict);
      VG_(addToXA)(pair->traced, conflict);
   }
   return !pair->doubt && !pair->has_raced && !pair->is_seen;
}

void slots_keep_doubt(const Conflict *conflict, const Race *race)
{
   Pair *pair = pair_of(conflict);
   pair->doubt =
      possible_race_prepare(race, site_at(conflict->site), site_at(conflict->earlier_site));
   steerings_left = is_explained(pair) ? steerings_left : STEERINGS_PER_DOUBT;
}

void slots_note_race(const Conflict *conflict)
{
   pair_of(conflict)->has_raced = true;
}

bool slots_want_evidence(void)
{
   return steerings_left && steerings_left--;
}

void slots_report_doubts(void)
{
   for (; first_pair; first_pair = first_pair->next) {
      const Pair *pair = first_pair;
      if (is_explained(pair))
         continue;
      for (Word i = 0; pair->traced && i < VG_(sizeXA)(pair->traced); i++) {
         const Conflict *conflict = VG_(indexXA)(pair->traced, i);
         race_trace("possible", conflict->granule, conflict->bytes);
      }
      if (pair->doubt && !pair->has_raced)
         possible_race_submit(pair->doubt);
   }
   last_link = &first_pair;
}
