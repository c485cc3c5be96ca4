/* Finding the missing join.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "errors/explain.h"
#include "errors/mpi_hint.h"
#include "errors/tbb_words.h"
#include "model/lock.h"
#include "model/scope.h"
#include "model/tbb_terms.h"
#include "model/worksharing.h"

enum { XML_FORMAT = 1, PATH_ENDS_KEPT = 6, HINT_SIZE = 600 };

typedef struct {
   const Task *ancestor;
   const Task *earlier_branch, *current_branch; /* the ancestor's children; NULL for itself */
   const Task *unjoined;
   HChar hint[HINT_SIZE];
} Explanation;

static const Task *branch_towards(const Task *ancestor, const Task *task)
{
   while (task != ancestor && task->parent != ancestor)
      task = task->parent;
   return task == ancestor ? NULL : task;
}

static bool ends_before_its_parent(const Task *task)
{
   return task->kind == TASK_SPAWN || task->kind == TASK_CALL || is_piece_of_algorithm(task)
          || (task_is_joined(task) && !task->got);
}

/* The first on the way up that a join of its parent would not cover. */
static const Task *first_unjoined(const Task *task, const Task *ancestor)
{
   while (task != ancestor && task->parent != ancestor && ends_before_its_parent(task))
      task = task->parent;
   return task == ancestor ? NULL : task;
}

#define HINT(explanation, ...) VG_(snprintf)((explanation)->hint, HINT_SIZE, __VA_ARGS__)

static void hint_within_team(Explanation *explanation, const Race *race)
{
   const Chunk *earlier = race->earlier.strand->chunk, *current = race->current.strand->chunk;
   bool one_construct = earlier && current && earlier->kind == current->kind
                        && place_identity(earlier->construct) == place_identity(current->construct);
   if (one_construct && current->kind != CHUNK_SINGLE)
      HINT(explanation,
           "The %s may run in any order: make the variable private, or use reduction, atomic or "
           "critical.",
           current->kind == CHUNK_SECTION ? "sections" : "loop's iterations");
   else if (earlier || current)
      HINT(explanation,
           "No barrier lies between them: remove a nowait, or add a barrier before %s.",
           place_text(race->current.stack).text);
   else
      HINT(explanation,
           "No barrier lies between them: make the variable private, use reduction, atomic or "
           "critical, or, between constructs, remove a nowait or add a barrier.");
}

static void hint_for_openmp_task(Explanation *explanation, const HChar *name, const HChar *before)
{
   const Task *task = explanation->unjoined, *branch = explanation->earlier_branch;
   const Task *other = explanation->current_branch;
   if (branch->kind == TASK_IMPLICIT)
      HINT(explanation,
           "%s descends from another thread of the team, and only a barrier waits for it: "
           "depend and taskwait reach no further than one task's children.",
           name);
   else if (task != branch)
      HINT(explanation,
           "%s is a grandchild or later descendant, which neither taskwait nor depend covers: "
           "use a taskgroup, or a taskwait in %s.",
           name, describe_task(task->parent).text);
   else if (other && other->kind == TASK_EXPLICIT)
      HINT(explanation,
           "%s and %s are siblings that nothing orders: add depend clauses (out or inout on the "
           "writer), or a taskwait between them.",
           name, describe_task(other).text);
   else
      HINT(explanation, "%s is not waited for yet: a taskwait before %s would order them.", name,
           before);
}

/* `other` is the branch that leads to the later access, if any. */
static void hint_for_tbb_task(Explanation *explanation, const Task *task, const Task *other,
                              const HChar *before)
{
   bool by_other = other && other->kind == TASK_TBB && !is_piece_of_algorithm(other)
                   && explanation->earlier_branch->where
                   && other->number < explanation->earlier_branch->number;
   if (task->tbb_construct == TBB_GRAPH && other && other->child_scope == task->child_scope)
      HINT(explanation,
           "Nodes of a flow graph run alongside each other, and one that is not serial "
           "alongside itself: pass the data in messages, along edges.");
   else if (by_other)
      tbb_hint(explanation->hint, HINT_SIZE, other,
               place_text(explanation->earlier_branch->where).text);
   else
      tbb_hint(explanation->hint, HINT_SIZE, task, before);
}

/* A sync inside a finish does not reach a spawn from before it. */
static ExeContext *place_for_join(const Task *task, ExeContext *latest)
{
   const Task *parent = task->parent;
   if (task->kind != TASK_SPAWN || !parent->run)
      return latest;
   for (const Scope *finish = parent->run->finish;
        finish && finish->owner == parent && finish->where && finish->spawns != task->child_scope;
        finish = finish->enclosing)
      latest = finish->where;
   return latest;
}

/* A join belongs in the function that declared the task, where the stack passes through it. */
static ExeContext *in_declaring_function(const Task *task, ExeContext *stack)
{
   const Addr *ips = VG_(get_ExeContext_StackTrace)(stack);
   Phrase function = task->where ? place_function(task->where) : (Phrase){{0}};
   for (Int i = 0; function.text[0] && i < VG_(get_ExeContext_n_ips)(stack); i++) {
      ExeContext *frame = VG_(make_depth_1_ExeContext_from_Addr)(ips[i]);
      if (VG_STREQ(function.text, place_function(frame).text))
         return frame;
   }
   return stack;
}

static void hint_for_unjoined(Explanation *explanation, const Race *race)
{
   static const HChar *const joins[TASK_KINDS] = {[TASK_SPAWN] = "a sync",
                                                  [TASK_ASYNC] = "the end of its finish, or a get,",
                                                  [TASK_FUTURE] = "a get",
                                                  [TASK_THREAD] = "a join",
                                                  [TASK_JOB] = "waiting for the pool",
                                                  [TASK_CALL] = "a call of a sync function"};
   const Task *task = explanation->unjoined, *other = explanation->current_branch;
   Phrase name = capitalised(describe_task(task));
   Phrase before = place_text(place_for_join(
      task,
      in_declaring_function(task, other && other->where ? other->where : race->current.stack)));
   if (task->kind == TASK_EXPLICIT)
      hint_for_openmp_task(explanation, name.text, before.text);
   else if (task->kind == TASK_TBB)
      hint_for_tbb_task(explanation, task, other, before.text);
   else if (task->kind == TASK_IMPLICIT && other && other->kind == TASK_IMPLICIT)
      hint_within_team(explanation, race);
   else if (!joins[task->kind])
      HINT(explanation, "Nothing orders %s and %s.", describe_task(task).text,
           describe_task(race->current.strand->task).text);
   else if (other && other->number < explanation->earlier_branch->number)
      HINT(explanation,
           "%s was declared later, and may run alongside: %s of %s before %s would order them.",
           name.text, joins[other->kind] ? joins[other->kind] : "a join", describe_task(other).text,
           place_text(explanation->earlier_branch->where).text);
   else
      HINT(explanation, "%s is not joined yet: %s before %s would order them.", name.text,
           joins[task->kind], before.text);
}

static void find_hint(Explanation *explanation, const Race *race)
{
   const Task *current = explanation->current_branch;
   bool lock_would_help = VG_(strcmp)(race->current.type, "operation") != 0;
   if (mpi_hint(explanation->hint, HINT_SIZE, race))
      return;
   if (lock_would_help && race->earlier.strand->locks && race->current.strand->locks) {
      HINT(explanation, "Both hold locks, but none in common that keeps the other out.");
   } else if (explanation->unjoined) {
      hint_for_unjoined(explanation, race);
   } else if (!current) {
      hint_within_team(explanation, race);
   } else if (current->kind == TASK_TBB) {
      explanation->unjoined = current;
      tbb_hint(explanation->hint, HINT_SIZE, current, place_text(race->earlier.stack).text);
   } else {
      explanation->unjoined = current;
      HINT(explanation,
           "%s was not joined before %s: join it there, or make that access before it is declared.",
           capitalised(describe_task(current)).text, place_text(race->earlier.stack).text);
   }
}

static void write_access(XArray *xml, const HChar *role, const RaceSide *side)
{
   VG_(xaprintf)(
      xml, "    <access><role>%s</role><type>%s</type><size>%lu</size><task>%lu</task><by>%pS</by>",
      role, side->type, side->size, side->strand->task->number,
      describe_strand(side->strand, side->blurred).text);
   place_xml(xml, side->stack);
   VG_(xaprintf)(xml, "</access>\n");
}

static void write_task(XArray *xml, const Task *task, const Task *parent)
{
   VG_(xaprintf)(xml, "    <task><id>%lu</id>", task->number);
   if (parent)
      VG_(xaprintf)(xml, "<parent>%lu</parent>", parent->number);
   if (parent && parent != task->parent)
      VG_(xaprintf)(xml, "<skipped>%u</skipped>", task->depth - parent->depth - 1);
   VG_(xaprintf)(xml, "<type>%s</type><name>%pS</name><state>%s</state>", task_kind_name(task),
                 describe_task(task).text,
                 task_is_joined(task)        ? "joined"
                 : task->state == TASK_ENDED ? "ended"
                                             : "running");
   if (task->where)
      place_xml(xml, task->where);
   VG_(xaprintf)(xml, "</task>\n");
}

/* A long path keeps its two ends, and the task whose join is missing. */
static void write_path(XArray *xml, const Explanation *explanation, const Task *last)
{
   const Task *kept[2 * PATH_ENDS_KEPT + 1], *parent = explanation->ancestor;
   UInt count = 0;
   for (const Task *task = last; task != parent; task = task->parent)
      if (last->depth - task->depth < PATH_ENDS_KEPT
          || task->depth - parent->depth <= PATH_ENDS_KEPT || task == explanation->unjoined)
         kept[count++] = task;
   for (; count--; parent = kept[count])
      write_task(xml, kept[count], parent);
}

static void write_xml(XArray *xml, const Race *race, const Explanation *explanation)
{
   VG_(xaprintf)(xml, "  <race>\n    <format>%d</format>\n    <address>0x%lX</address>\n",
                 XML_FORMAT, race->address);
   write_access(xml, "current", &race->current);
   write_access(xml, "earlier", &race->earlier);
   write_task(xml, explanation->ancestor, NULL);
   write_path(xml, explanation, race->earlier.strand->task);
   write_path(xml, explanation, race->current.strand->task);
   if (explanation->unjoined)
      VG_(xaprintf)(xml, "    <unjoined>%lu</unjoined>\n", explanation->unjoined->number);
   if (race->doubt.rule)
      VG_(xaprintf)(xml,
                    "    <doubt><rule>%s</rule><reason>%pS</reason><remedy>%pS</remedy></doubt>\n",
                    race->doubt.rule, race->doubt.reason, race->doubt.remedy.text);
   VG_(xaprintf)(xml, "    <hint>%pS</hint>\n  </race>\n", explanation->hint);
}

static ExeContext *origin_of(const Strand *strand)
{
   return strand->chunk && strand->chunk->construct ? strand->chunk->construct
                                                    : strand->task->where;
}

void explain_race(Report *report, const Race *race)
{
   const Strand *earlier = race->earlier.strand, *current = race->current.strand;
   Explanation explanation = {.ancestor = task_common_ancestor(earlier->task, current->task)};
   explanation.earlier_branch = branch_towards(explanation.ancestor, earlier->task);
   explanation.current_branch = branch_towards(explanation.ancestor, current->task);
   explanation.unjoined = first_unjoined(earlier->task, explanation.ancestor);
   find_hint(&explanation, race);

   describe_strand_origin(report, earlier);
   bool same_origin = origin_of(earlier) && origin_of(current)
                      && place_identity(origin_of(earlier)) == place_identity(origin_of(current));
   if (!same_origin)
      describe_strand_origin(report, current);
   report_address(report, race->address);
   const Doubt *doubt = &race->doubt;
   if (doubt->rule)
      report_remark(report, NULL, "It may be no race (%s): %s.", doubt->rule, doubt->reason);
   else
      report_remark(report, NULL, "%s", explanation.hint);
   if (doubt->remedy.text[0])
      report_remark(report, NULL, "%s%s",
                    doubt->rule ? "" : "An `omp atomic read` or `write` would look the same. ",
                    doubt->remedy.text);
   if (report_xml(report))
      write_xml(report_xml(report), race, &explanation);
}
