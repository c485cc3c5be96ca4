/* The accesses to one variable, and since when each task follows them.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "events/inquiry.h"
#include "debuginfo/variable.h"
#include "errors/describe.h"
#include "errors/notes.h"
#include "errors/place.h"
#include "history/history.h"
#include "model/locks/lock.h"
#include "process/thread.h"
#include "tool/options.h"
#include "verdict/excuse.h"
#include "verdict/ignored.h"

enum { WORD = 8, KEPT_FOR_A_WORD = 16, STRANDS_WATCHED = 64 };

typedef struct {
   StrandId strand; /* held; 0 in a free one */
   const Site *site;
   Range range;
   Rule unchecked_by;
   bool has_died;
} Kept;

typedef struct {
   Kept access[KEPT_FOR_A_WORD]; /* the latest first */
} WordRecord;

typedef struct {
   StrandId strand;  /* held */
   PortMap followed; /* from a task's number to the stack at which it came to follow the strand */
} Watched;

static Range subject;
static PortMap words, tasks_seen, things_said;
static Watched watched[STRANDS_WATCHED];
static ULong accesses, conflicts;

static void find_subject(void)
{
   static UInt objects_searched;
   UInt objects = 0;
   for (const DebugInfo *object = NULL; (object = VG_(next_DebugInfo)(object));)
      objects++;
   if (objects != objects_searched)
      subject = options.explain_address
                   ? (Range){options.explain_address, options.explain_address + 1}
                   : variable_named(options.explain);
   objects_searched = objects;
}

static Watched *find_watched(StrandId strand)
{
   for (Watched *one = watched; one < watched + STRANDS_WATCHED; one++)
      if (one->strand == strand)
         return one;
   return NULL;
}

static void watch(StrandId strand)
{
   static UInt turn;
   if (find_watched(strand))
      return;
   Watched *oldest = &watched[turn++ % STRANDS_WATCHED];
   if (oldest->strand)
      strand_release(oldest->strand);
   port_map_clear(&oldest->followed, NULL);
   oldest->strand = strand_hold(strand);
}

/* Stands for a stack where the order was there when the task began. */
static char from_the_start;

void inquiry_note_event(void)
{
   static uint64_t era;
   if (!options.explain || !model.task || !checking_enabled)
      return;
   if (!subject.end && era != strands_begun() + 1)
      find_subject();
   UWord task = model.task->number + 1;
   bool is_new = !port_map_find(&tasks_seen, task);
   if (!is_new && era == strands_begun() + 1)
      return;
   if (is_new)
      port_map_add(&tasks_seen, task, &tasks_seen);
   strand_running();
   era = strands_begun() + 1;
   for (Watched *one = watched; one < watched + STRANDS_WATCHED && one->strand; one++)
      if (strand_at(one->strand)->task != model.task && !port_map_find(&one->followed, task)
          && strand_relation(strand_at(one->strand)) == RELATION_BEFORE)
         port_map_add(&one->followed, task,
                      is_new ? (void *)&from_the_start
                             : VG_(record_ExeContext)(running_thread->tid, 0));
}

static void *followed_since(StrandId strand)
{
   Watched *one = find_watched(strand);
   return one ? port_map_find(&one->followed, model.task->number + 1) : NULL;
}

static Phrase order_text(StrandId earlier)
{
   void *since = followed_since(earlier);
   if (!since)
      return phrase("They are ordered, by synchronisation that lies too far back to be named.");
   if (since == &from_the_start)
      return phrase("They are ordered: the later task began after the earlier access, at %s.",
                    place_text(model.task->where).text);
   return phrase("They are ordered, by what the later task waited for or read at %s.",
                 place_text(since).text);
}

static Rule rule_for_unordered(const Kept *earlier, const Kept *later, Addr address)
{
   Strand *strand = strand_at(earlier->strand);
   Conflict conflict = {.granule = address - address % WORD,
                        .bytes = 1U << address % WORD,
                        .earlier = earlier->strand,
                        .earlier_site = earlier->site->id,
                        .site = later->site->id,
                        .access = later->range,
                        .variable = history_variable_at(address)};
   if (earlier->has_died)
      return RULE_DEAD_FRAME;
   if (earlier->unchecked_by || later->unchecked_by)
      return later->unchecked_by ? later->unchecked_by : earlier->unchecked_by;
   if (locksets_exclude(strand->locks, model.task->run->locks))
      return RULE_COMMON_LOCK;
   bool assumes_plain = false;
   Rule rule = strand_relation(strand) == RELATION_SAME_THREAD
                  ? verdict_thread_bound_excuse(&conflict)
                  : RULE_NONE;
   rule = rule ? rule : verdict_excuse(&conflict, &assumes_plain);
   if (rule)
      return rule;
   return history_is_benign(address)                                       ? RULE_BENIGN
          : site_is_ignored(earlier->site) || site_is_ignored(later->site) ? RULE_IGNORED_CODE
                                                                           : RULE_NONE;
}

static Phrase access_text(const Kept *access)
{
   return phrase("%s at %s by %s", access->site->is_write ? "write" : "read",
                 place_text(site_stack(access->site)).text,
                 describe_task(strand_at(access->strand)->task).text);
}

/* `was_ordered` holds for the time before the later access, which may itself acquire. */
static void explain(const Kept *earlier, const Kept *later, bool was_ordered)
{
   Addr address = range_common(earlier->range, later->range).start;
   Rule rule = was_ordered ? RULE_NONE : rule_for_unordered(earlier, later, address);
   bool is_ordered = was_ordered
                     || (!rule && !history_variable_at(address)
                         && strand_relation(strand_at(earlier->strand)) == RELATION_BEFORE);
   UWord key =
      ((UWord)later->site->id << SITE_BITS | earlier->site->id) << 8 | (is_ordered ? RULES : rule);
   conflicts++;
   if (port_map_find(&things_said, key))
      return;
   port_map_add(&things_said, key, &things_said);
   const RuleText *text = &rule_texts[rule];
   Phrase answer =
      is_ordered ? order_text(earlier->strand)
      : !rule    ? phrase("Nothing excuses it: this is a race.")
                 : phrase("%s (%s): %s.",
                       text->certainty == RULE_IS_CERTAIN ? "It is no race" : "It may be no race",
                          text->name, text->reason);
   VG_(message)(Vg_UserMsg, "Explained: %s\n", access_text(later).text);
   VG_(message)(Vg_UserMsg, " meets, at %#lx, an earlier %s.\n", address,
                access_text(earlier).text);
   VG_(message)(Vg_UserMsg, " %s\n\n", answer.text);
}

static bool is_conflict(const Kept *earlier, const Kept *later)
{
   const Strand *one = strand_at(earlier->strand), *other = strand_at(later->strand);
   Range common = range_common(earlier->range, later->range);
   return common.start < common.end && (earlier->site->is_write || later->site->is_write)
          && (one->task != other->task || one->chunk != other->chunk);
}

static void keep(WordRecord *record, const Kept *access)
{
   Int at = 0;
   for (; at < KEPT_FOR_A_WORD - 1 && record->access[at].strand; at++)
      if (record->access[at].site == access->site
          && record->access[at].range.start == access->range.start
          && strand_at(record->access[at].strand)->task == model.task)
         break;
   strand_hold(access->strand);
   if (record->access[at].strand)
      strand_release(record->access[at].strand);
   VG_(memmove)(record->access + 1, record->access, at * sizeof *access);
   record->access[0] = *access;
}

static void meet(UWord word, const Kept *access)
{
   WordRecord *record = port_map_find(&words, word);
   if (!record)
      port_map_add(&words, word, record = port_alloc(MEMORY_TOOL, sizeof *record));
   bool was_ordered[KEPT_FOR_A_WORD] = {0};
   for (Int i = 0; i < KEPT_FOR_A_WORD && record->access[i].strand; i++) {
      Strand *earlier = strand_at(record->access[i].strand);
      was_ordered[i] =
         strand_relation(earlier) == RELATION_BEFORE
         && (followed_since(record->access[i].strand) || !find_watched(record->access[i].strand));
   }
   inquiry_note_event();
   for (Int i = 0; i < KEPT_FOR_A_WORD && record->access[i].strand; i++)
      if (is_conflict(&record->access[i], access))
         explain(&record->access[i], access, was_ordered[i]);
   keep(record, access);
}

void inquiry_access(Addr address, const Site *site, UWord unchecked_by)
{
   if (!options.explain || !model.task || !checking_enabled)
      return;
   Range range = range_common(subject, (Range){address, address + site->size});
   if (range.start >= range.end) {
      inquiry_note_event();
      return;
   }
   SiteId called = site->key ? site_with_caller(site) : site->id;
   Kept access = {strand_running(), called ? site_at(called) : site, range,
                  unchecked_by                  ? (Rule)unchecked_by
                  : !called                     ? RULE_RUNTIME_CODE
                  : running_thread->in_handlers ? RULE_SIGNAL_HANDLER
                  : model.task->run->ignoring || thread_ignores(site->is_write) ? RULE_BENIGN
                                                                                : RULE_NONE,
                  false};
   accesses++;
   for (UWord word = range.start / WORD; word * WORD < range.end; word++)
      meet(word, &access);
   watch(access.strand);
}

void inquiry_forget(Range range)
{
   range = range_common(range, subject);
   for (UWord word = range.start / WORD; range.start < range.end && word * WORD < range.end;
        word++) {
      WordRecord *record = port_map_find(&words, word);
      for (Int i = 0; record && i < KEPT_FOR_A_WORD; i++)
         record->access[i].has_died = true;
   }
}

void inquiry_finish(void)
{
   if (!options.explain || errors_in_forked_child())
      return;
   if (!subject.end)
      not_checked("--explain=%s matched no static variable; it may lack a symbol", options.explain);
   else
      VG_(message)(Vg_UserMsg, "Explained: %s had %'llu accesses and %'llu conflicts.\n",
                   options.explain, accesses, conflicts);
}
