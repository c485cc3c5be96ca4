/* Putting decisions into words, and finding out since when a task follows a strand.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "events/inquiry.h"
#include "debuginfo/variable.h"
#include "errors/describe.h"
#include "errors/notes.h"
#include "errors/place.h"
#include "history/watch.h"
#include "process/thread.h"
#include "tool/options.h"
#include "verdict/slots.h"

enum { STRANDS_WATCHED = 64 };

typedef struct {
   StrandId strand;  /* held */
   PortMap followed; /* from a task's number to the stack at which it came to follow the strand */
} Watched;

static Range subject;
static PortMap tasks_seen, things_said;
static ExeContext *last_join; /* that left one task */
static XArray *open_doubts;   /* of Conflict, for the trace */
static Watched watched[STRANDS_WATCHED];
static ULong accesses, conflicts;

static ConflictWatcher show;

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
   history_watch(options.trace_races ? RANGE_ALL : subject, show);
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
   static uint64_t all_joined_at;
   if (all_joined_at != model.all_joined_at)
      last_join = VG_(record_ExeContext)(running_thread->tid, 0);
   all_joined_at = model.all_joined_at;
   bool is_new = port_set_add(&tasks_seen, task);
   if (!is_new && era == strands_begun() + 1)
      return;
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

static Phrase access_text(const Site *site, const Task *task)
{
   return phrase("%s at %s by %s", site->is_write ? "write" : "read",
                 place_text(site_stack(site)).text, describe_task(task).text);
}

static Phrase rule_text(Rule rule)
{
   const RuleText *text = &rule_texts[rule];
   return !rule ? phrase("Nothing excuses it: this is a race.")
                : phrase("%s (%s): %s.",
                         text->certainty == RULE_IS_CERTAIN ? "It is no race" : "It may be no race",
                         text->name, text->reason);
}

static bool is_news(SiteId later, SiteId earlier, Rule rule)
{
   return port_set_add(&things_said, ((UWord)later << SITE_BITS | earlier) << 8 | rule);
}

static void explain_unchecked(const Site *site, Rule rule)
{
   if (!is_news(site->id, 0, rule))
      return;
   VG_(message)(Vg_UserMsg, "Explained: %s\n", access_text(site, model.task).text);
   if (rule != RULE_ORDERED)
      VG_(message)(Vg_UserMsg, " is not checked.\n %s\n\n", rule_text(rule).text);
   else if (!last_join)
      VG_(message)(Vg_UserMsg, " is ordered with all others: no other task has begun.\n\n");
   else
      VG_(message)(Vg_UserMsg,
                   " is ordered with all others: the last other task was joined at %s.\n\n",
                   place_text(last_join).text);
}

static void explain(const Conflict *conflict, Rule rule)
{
   const Strand *earlier = strand_at(conflict->earlier);
   const Strand *later = strand_at(conflict->later ? conflict->later : strand_running());
   if ((earlier->task == later->task && earlier->chunk == later->chunk)
       || !is_news(conflict->site, conflict->earlier_site, rule))
      return;
   conflicts++;
   VG_(message)(Vg_UserMsg, "Explained: %s\n",
                access_text(site_at(conflict->site), later->task).text);
   VG_(message)(Vg_UserMsg, " meets, at %#lx, an earlier %s.\n",
                conflict->granule + __builtin_ctz(conflict->bytes),
                access_text(site_at(conflict->earlier_site), earlier->task).text);
   VG_(message)(Vg_UserMsg, " %s\n\n",
                (rule == RULE_ORDERED ? order_text(conflict->earlier) : rule_text(rule)).text);
}

static void trace(const HChar *outcome, const Conflict *conflict)
{
   for (unsigned at = 0, start = 0; conflict->bytes >> start; at++) {
      if (conflict->bytes >> at & 1)
         continue;
      if (at > start)
         VG_(umsg)("sfgrind-%s: 0x%lX %u\n", outcome, conflict->granule + start, at - start);
      start = at + 1;
   }
}

static void show(const Conflict *conflict, Rule rule)
{
   bool is_subject = range_holds(subject, conflict->granule + __builtin_ctz(conflict->bytes));
   if (is_subject && conflict->earlier)
      explain(conflict, rule);
   else if (is_subject)
      explain_unchecked(site_at(conflict->site), rule);
   if (!options.trace_races || rule == RULE_ORDERED || rule == RULE_OUTSIDE_ENGINE
       || rule_texts[rule].certainty == RULE_IS_CERTAIN)
      return;
   if (rule == RULE_THREAD_SLOT || rule == RULE_OWN_SHARE)
      VG_(addToXA)(open_doubts, conflict);
   else
      trace(rule ? "possible" : "race", conflict);
}

void inquiry_start(void)
{
   open_doubts = VG_(newXA)(VG_(malloc), "trace", VG_(free), sizeof(Conflict));
   if (options.trace_races || options.explain)
      history_watch(options.trace_races ? RANGE_ALL : subject, show);
}

void inquiry_access(Addr address, const Site *site, UWord unchecked_by)
{
   if (!options.explain || !model.task || !checking_enabled)
      return;
   inquiry_note_event();
   Range range = range_common(subject, (Range){address, address + site->size});
   if (range.start >= range.end)
      return;
   accesses += !unchecked_by;
   Rule rule = unchecked_by                                             ? (Rule)unchecked_by
               : running_thread->in_handlers                            ? RULE_SIGNAL_HANDLER
               : !model_is_parallel()                                   ? RULE_ORDERED
               : !thread_is_checked() || thread_ignores(site->is_write) ? RULE_BENIGN
                                                                        : RULE_NONE;
   if (rule)
      explain_unchecked(site, rule);
   else
      watch(strand_running());
}

void inquiry_finish(void)
{
   for (Word i = 0; i < VG_(sizeXA)(open_doubts); i++)
      if (slots_doubt_stood(VG_(indexXA)(open_doubts, i)))
         trace("possible", VG_(indexXA)(open_doubts, i));
   if (!options.explain || errors_in_forked_child())
      return;
   if (!subject.end)
      not_checked("--explain=%s matched no static variable; it may lack a symbol", options.explain);
   else
      VG_(message)(Vg_UserMsg, "Explained: %s had %'llu accesses and %'llu conflicts.\n",
                   options.explain, accesses, conflicts);
}
