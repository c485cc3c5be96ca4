/* Weighing the evidence for per-thread slots.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "verdict/slots.h"
#include "analysis/origins.h"
#include "analysis/questions.h"
#include "errors/place.h"
#include "errors/possible.h"
#include "errors/stack.h"
#include "model/openmp.h"
#include "model/worksharing.h"
#include "verdict/slot_usage.h"

enum {
   STEERINGS_PER_DOUBT = 64,
   BITS_AGAINST_LUCK = 12,
   REUSES_AGAINST_CODE = 16,
   SHARES_AGAINST_LUCK = 32
};

/* The chunks that their own threads have come back to, on one line: its loop may be unrolled. */
typedef struct {
   uint32_t count, last_chunk, last_thread;
   bool are_of_two_threads;
} Shares;

typedef struct Pair {
   struct Pair *next;
   SiteId site[2];
   bool is_movable[2]; /* any thread might have run that side */
   bool is_seen, has_raced;
   /* What the code shows of the address, on a movable side. */
   bool is_picked_by_thread, is_alike_for_all;
   uint64_t others_work; /* as of its last conflict */
   unsigned bits_against_luck;
   Shares *shares;
   PendingDoubt *doubt;
   bool is_said;
} Pair;

static PortMap pairs, shares_by_line;
static Pair *first_pair, **last_link = &first_pair;
static unsigned steerings_left;

static Origin origin_of_site(SiteId id)
{
   return origin_of_address(site_at(id)->ip);
}

/* A few tasks that each meet at an element of their own look like slots, so it takes many to
 * outweigh code that shows no dependence on the thread. */
static bool is_reused_by_each(const Pair *pair, SiteId site)
{
   const Usage *usage = usage_of(site);
   return pair->is_alike_for_all ? usage->reuses_elsewhere >= REUSES_AGAINST_CODE && !usage->varies
                                 : usage->reuses_elsewhere > 0;
}

/* Unlike the other signs, these cannot be contradicted later. */
static bool is_seen(const Pair *pair)
{
   return (pair->is_picked_by_thread && !pair->is_alike_for_all)
          || is_reused_by_each(pair, pair->site[0]) || is_reused_by_each(pair, pair->site[1]);
}

static bool each_has_a_slot(const Pair *pair)
{
   bool on_both_sides = true;
   for (int i = 0; i < 2; i++) {
      bool has_one = usage_is_one_address_for_each(pair->site[i]);
      /* Each host has a slot here, and the other side computed its way to its own host's. */
      if (!pair->is_movable[i] && (has_one || origin_of_site(pair->site[i]) == ORIGIN_THREAD))
         return true;
      on_both_sides &= !pair->is_movable[i] || has_one;
   }
   return on_both_sides;
}

static bool is_explained(const Pair *pair)
{
   /* Luck is ruled out where work tests its thread's number, to show progress on one of them. */
   return !pair->has_raced
          && (is_seen(pair) || (!pair->is_alike_for_all && each_has_a_slot(pair))
              || pair->bits_against_luck >= BITS_AGAINST_LUCK
              || (pair->shares && pair->shares->are_of_two_threads
                  && pair->shares->count >= SHARES_AGAINST_LUCK));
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

/* Whichever thread ran it, it would have made this very access. */
static bool ignores_its_thread(const Strand *strand, SiteId id)
{
   const Site *site = site_at(id);
   return (strand->chunk || strand->task->kind == TASK_EXPLICIT)
          && operands_of(site->ip).address_is_fixed && origin_is_unguarded(site->ip);
}

bool slots_may_explain(const Conflict *conflict, const Strand *later)
{
   const Strand *earlier = strand_at(conflict->earlier);
   const Task *a = earlier->task, *b = later->task;
   /* A slot that was claimed is one task's alone. */
   bool both_know = (a->awareness.asked_number || a->awareness.used_tls)
                    && (b->awareness.asked_number || b->awareness.used_tls);
   return earlier->thread == later->thread && may_know_thread(a) && may_know_thread(b)
          && (both_know || a == b)
          && !(ignores_its_thread(earlier, conflict->earlier_site)
               && ignores_its_thread(later, conflict->site));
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
   else if (pair->others_work != usage_changes_of_thread() && host && host->team
            && host->team->size > 1)
      pair->bits_against_luck += 31 - __builtin_clz(host->team->size);
   pair->others_work = usage_changes_of_thread();
}

static Shares *shares_of(SiteId later)
{
   UWord line =
      place_identity(stack_with_caller(site_stack(site_at(later)), site_at(later)->caller));
   return port_map_get(&shares_by_line, line, MEMORY_TOOL, sizeof(Shares));
}

/* Were the later access not tied to the chunk, some would have met another thread's. */
static void note_own_share(Pair *pair, const Strand *chunk, SiteId later)
{
   Shares *shares = pair->shares = pair->shares ? pair->shares : shares_of(later);
   shares->count += shares->last_chunk != chunk->chunk->number;
   shares->are_of_two_threads |= shares->last_thread && shares->last_thread != chunk->thread;
   shares->last_chunk = chunk->chunk->number;
   shares->last_thread = chunk->thread;
}

/* Whether one of the two would have been made by another thread, had that taken its chunk. */
static bool moves_with_a_chunk(const Conflict *conflict)
{
   const Strand *earlier = strand_at(conflict->earlier);
   return follows_by_luck(conflict)
          && (earlier->chunk || earlier->task->host_chunk || model.task->run->chunk
              || model.task->host_chunk);
}

static void note_movable_side(Pair *pair, const Conflict *conflict, SiteId site)
{
   Origin origin = origin_of_site(site);
   /* Its creator's number is a constant to a task, but would be another had another made it. */
   if (origin == ORIGIN_CREATOR)
      origin = moves_with_a_chunk(conflict) ? ORIGIN_THREAD : ORIGIN_SHARED;
   else if (origin == ORIGIN_HANDED)
      origin = moves_with_a_chunk(conflict) ? ORIGIN_UNKNOWN : ORIGIN_SHARED;
   pair->is_movable[site != pair->site[0]] = true;
   pair->is_picked_by_thread |= origin == ORIGIN_THREAD;
   pair->is_alike_for_all |= origin == ORIGIN_SHARED || origin == ORIGIN_SUSPECT;
}

bool slots_note_conflict(const Conflict *conflict, const Strand *later)
{
   Pair *pair = pair_of(conflict);
   const Strand *side[] = {strand_at(conflict->earlier), later};
   SiteId site[] = {conflict->earlier_site, conflict->site};
   bool is_reuse = !are_of_one_line(side[0]->task, side[1]->task) && comes_again(conflict, later);
   for (int i = 0; i < 2; i++) {
      if (is_reuse)
         usage_note_reuse(usage_of(site[i]), conflict->granule + __builtin_ctz(conflict->bytes));
      if (is_movable(side[i]->task, side[i]->chunk))
         note_movable_side(pair, conflict, site[i]);
   }
   if (returns_to_own_share(side[0], later))
      note_own_share(pair, side[0], conflict->site);
   if (!conflict->later)
      note_luck(pair, conflict);
   pair->is_seen = is_seen(pair);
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

/* The user's line on whose behalf a library makes the access; 0 for the user's own code. */
static UWord calling_line(SiteId id)
{
   const Site *site = site_at(id);
   return site->class == CODE_USER && !place_is_inlined_library(site->ip)
             ? 0
             : place_identity(stack_with_caller(site_stack(site), site->caller));
}

/* One call on a container works on one object, so its rare paths go by its common ones. The map's
 * values are the latest pairs that tell, and a race has the last word. */
static void weigh_calling_lines(PortMap *lines)
{
   for (Pair *pair = first_pair; pair; pair = pair->next)
      for (int i = 0; i < 2 && (pair->has_raced || is_seen(pair)); i++) {
         UWord line = calling_line(pair->site[i]);
         Pair *known = port_map_remove(lines, line);
         port_map_add(lines, line, known && known->has_raced ? known : pair);
      }
}

static bool is_in_calls_on_slots(const Pair *pair, PortMap *lines)
{
   if (pair->has_raced || pair->is_alike_for_all)
      return false;
   for (int i = 0; i < 2; i++) {
      UWord line = calling_line(pair->site[i]);
      if (line && !lines->count)
         weigh_calling_lines(lines);
      const Pair *witness = line ? port_map_find(lines, line) : NULL;
      if (!witness || witness->has_raced)
         return false;
   }
   return true;
}

bool slots_doubt_stood(const Conflict *conflict)
{
   return pair_of(conflict)->is_said;
}

void slots_report_doubts(void)
{
   PortMap lines = {0};
   for (Pair *pair = first_pair; pair; pair = pair->next) {
      if (is_explained(pair) || is_in_calls_on_slots(pair, &lines))
         continue;
      pair->is_said = true;
      if (pair->doubt && !pair->has_raced)
         possible_race_submit(pair->doubt);
   }
   port_map_clear(&lines, NULL);
   first_pair = NULL;
   last_link = &first_pair;
}
