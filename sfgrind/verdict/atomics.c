/* Weighing the evidence on two accesses. docs/atomics.md has the same as a table.
 *
 * On x86 an atomic load, and a relaxed or releasing store, is a plain move. The simple model would
 * know each move for what it is. Here each side is atomic, plain or unknown. One plain side makes a
 * race, two atomic ones make none, and the rest is a guess.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "verdict/atomics.h"
#include "analysis/questions.h"
#include "source/source.h"

/* The libraries are known to keep to their own rules. */
static bool is_atomic(const Site *site, VariableKind variable)
{
   Evidence evidence = site->nature.evidence;
   return evidence == EVIDENCE_ATOMIC
          || (variable && evidence != EVIDENCE_PLAIN_SHAPE
              && (site->class == CODE_LIBRARY || (!site->is_write && load_feeds_swap(site->ip))));
}

/* These are the moves that rule_for_moves would excuse against an atomic access, or has doubted. */
bool verdict_takes_for_atomic(SiteId id, VariableKind variable)
{
   const Site *site = site_at(id);
   if (variable == VARIABLE_DEDICATED && !site->is_write)
      return true;
   return is_atomic(site, variable)
          || (variable == VARIABLE_GUESSED && site->nature.evidence == EVIDENCE_NONE
              && !update_at(site->ip).looks_plain);
}

static Addr object_at(Addr ip)
{
   const DebugInfo *object = VG_(find_DebugInfo)(VG_(current_DiEpoch)(), ip);
   return object ? VG_(DebugInfo_get_text_avma)(object) : 0;
}

/* As opposed to a thread's code, or that of a library which the task merely calls. */
static bool is_task_code(const Site *site, const Task *task)
{
   if (task->kind == TASK_ROOT || task->kind == TASK_THREAD || task->kind == TASK_JOB
       || task->kind == TASK_TBB || !task->where)
      return false;
   const Addr *ips = VG_(get_ExeContext_StackTrace)(task->where);
   for (Int i = 0; i < VG_(get_ExeContext_n_ips)(task->where); i++)
      if (code_class(ips[i]) <= CODE_TEMPLATE)
         return object_at(ips[i]) == object_at(site->ip);
   return false;
}

/* For a load that fits an atomic, against an atomic store or update. */
static Rule rule_for_load(const Site *load, const Site *store, VariableKind variable)
{
   if (variable == VARIABLE_DEDICATED || store->nature.object == OBJECT_ATOMIC)
      return RULE_DEDICATED_VARIABLE;
   bool both_known =
      load->nature.evidence == EVIDENCE_PLAIN_SOURCE && store->nature.object == OBJECT_ORDINARY;
   return both_known ? RULE_NONE : RULE_UNKNOWN_MOVE;
}

static bool is_plain(const Site *site, VariableKind variable)
{
   return site->nature.evidence != EVIDENCE_NONE && !is_atomic(site, variable);
}

static bool is_awaited(const Site *site)
{
   return !site->is_write && site->nature.evidence == EVIDENCE_NONE && load_is_awaited(site->ip);
}

/* LLVM gives line 0 to a store that it has merged from two. */
static bool is_merged_store_to_atomic(const Site *store, const Site *load)
{
   UInt line;
   return store->is_write && store->nature.evidence == EVIDENCE_NONE
          && VG_(get_linenum)(VG_(current_DiEpoch)(), store->ip, &line) && !line
                              && source_line_at(load->ip).marks & LINE_IN_LIBRARY;
}

Rule rule_for_moves(const Conflict *conflict, const Site *later, const Site *earlier,
                    bool *assumes_plain)
{
   VariableKind variable = conflict->variable;
   const Site *side[] = {later, earlier};
   const Task *task[] = {conflict->later ? strand_at(conflict->later)->task : model.task,
                         strand_at(conflict->earlier)->task};
   bool atomic[] = {is_atomic(later, variable), is_atomic(earlier, variable)};
   if ((atomic[0] && (atomic[1] || is_merged_store_to_atomic(earlier, later)))
       || (atomic[1] && is_merged_store_to_atomic(later, earlier)))
      return RULE_BOTH_ATOMIC;
   if (later->nature.evidence == EVIDENCE_PLAIN_SHAPE
       || earlier->nature.evidence == EVIDENCE_PLAIN_SHAPE)
      return RULE_NONE;
   for (int i = 0; i < 2; i++)
      if (!side[i]->is_write && side[!i]->nature.evidence == EVIDENCE_ATOMIC)
         return rule_for_load(side[i], side[!i], variable);
   if (is_plain(later, variable) || is_plain(earlier, variable)
       || (!atomic[0] && !atomic[1] && update_at(later->ip).looks_plain
           && update_at(earlier->ip).looks_plain))
      return RULE_NONE;
   bool awaited = is_awaited(later) || is_awaited(earlier) || variable == VARIABLE_GUESSED
                  || variable >= VARIABLE_SWAPPED;
   for (int i = 0; i < 2 && !awaited; i++)
      *assumes_plain |=
         !atomic[i] && (side[i]->is_write || !variable) && is_task_code(side[i], task[i])
         && source_state_for(source_line_at(side[i]->ip), side[i]->is_write) != SOURCE_UNCLEAR;
   return *assumes_plain ? RULE_NONE : RULE_UNKNOWN_MOVE;
}
