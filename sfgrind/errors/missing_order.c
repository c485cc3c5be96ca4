/* Finding the missing join.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "errors/missing_order.h"
#include "errors/held_locks.h"
#include "errors/mpi_hint.h"
#include "errors/tbb_words.h"
#include "model/scope.h"
#include "model/tbb_terms.h"
#include "tool/options.h"

enum { XML_FORMAT = 1, PATH_ENDS_KEPT = 6, LONGEST_QUOTE = 120 };

typedef struct {
   const Task *ancestor;
   const Task *earlier_branch, *current_branch; /* the ancestor's children; NULL for itself */
   const Task *unjoined;
   Diagnosis diagnosis;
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

static void hint_for_openmp_task(Explanation *explanation, const HChar *name, const HChar *before)
{
   const Task *task = explanation->unjoined, *branch = explanation->earlier_branch;
   const Task *other = explanation->current_branch;
   if (branch->kind == TASK_IMPLICIT)
      HINT(&explanation->diagnosis,
           "%s descends from another thread of the team, and only a barrier waits for it: "
           "depend and taskwait reach no further than one task's children.",
           name);
   else if (task != branch)
      HINT(&explanation->diagnosis,
           "%s is a grandchild or later descendant, which neither taskwait nor depend covers: "
           "use a taskgroup, or a taskwait in %s.",
           name, describe_task(task->parent).text);
   else if (other && other->kind == TASK_EXPLICIT)
      HINT(&explanation->diagnosis,
           "%s and %s are siblings that nothing orders: add depend clauses (out or inout on the "
           "writer), or a taskwait between them.",
           name, describe_task(other).text);
   else
      HINT(&explanation->diagnosis,
           "%s is not waited for yet: a taskwait before %s would order them.", name, before);
}

/* `other` is the branch that leads to the later access, if any. */
static void hint_for_tbb_task(Explanation *explanation, const Task *task, const Task *other,
                              const HChar *before)
{
   bool by_other = other && other->kind == TASK_TBB && !is_piece_of_algorithm(other)
                   && explanation->earlier_branch->where
                   && other->number < explanation->earlier_branch->number;
   if (task->tbb_construct == TBB_GRAPH && other && other->child_scope == task->child_scope)
      HINT(&explanation->diagnosis,
           "Nodes of a flow graph run alongside each other, and one that is not serial "
           "alongside itself: pass the data in messages, along edges.");
   else if (by_other)
      tbb_hint(&explanation->diagnosis, other, place_text(explanation->earlier_branch->where).text);
   else
      tbb_hint(&explanation->diagnosis, task, before);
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

static void hint_without_join(Explanation *explanation, const Race *race)
{
   explanation->unjoined = NULL;
   HINT(&explanation->diagnosis, "Nothing orders %s and %s.",
        describe_task(race->earlier.strand->task).text,
        describe_task(race->current.strand->task).text);
}

static void hint_for_later_task(Explanation *explanation, const HChar *name, const HChar *join)
{
   explanation->unjoined = explanation->current_branch;
   HINT(&explanation->diagnosis,
        "%s was declared later, and may run alongside: %s of %s before %s would order them.", name,
        join, describe_task(explanation->current_branch).text,
        place_text(explanation->earlier_branch->where).text);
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
   else if (!joins[task->kind])
      hint_without_join(explanation, race);
   else if (other && other->number < explanation->earlier_branch->number)
      hint_for_later_task(explanation, name.text,
                          joins[other->kind] ? joins[other->kind] : "a join");
   else
      HINT(&explanation->diagnosis, "%s is not joined yet: %s before %s would order them.",
           name.text, joins[task->kind], before.text);
}

static Kinship kinship_of(const Explanation *explanation, const Race *race)
{
   const Task *earlier = explanation->earlier_branch, *current = explanation->current_branch;
   if (earlier && is_piece_of_algorithm(earlier))
      return SIDES_NESTED;
   if (!earlier || !current)
      return earlier == current && explanation->ancestor->kind == TASK_IMPLICIT ? SIDES_IN_TEAM
                                                                                : SIDES_NESTED;
   return earlier == race->earlier.strand->task && current == race->current.strand->task
                && earlier->kind == TASK_IMPLICIT && current->kind == TASK_IMPLICIT
             ? SIDES_IN_TEAM
             : SIDES_SIBLINGS;
}

/* MPI's words come first, then a known mistake, and only then a missing join. `unjoined` ends up as
 * the task that the hint says to join, if any. */
static void find_hint(Explanation *explanation, const Race *race, const MemoryName *memory,
                      Group *group)
{
   const Task *current = explanation->current_branch;
   if (mpi_hint(&explanation->diagnosis, race))
      return;
   explanation->diagnosis = group && group->diagnosis.name
                               ? group->diagnosis
                               : diagnose(race, memory, kinship_of(explanation, race));
   if (group && !group->pairs)
      group->diagnosis = explanation->diagnosis;
   if (explanation->diagnosis.name) {
      explanation->unjoined = NULL;
   } else if (explanation->unjoined) {
      hint_for_unjoined(explanation, race);
   } else if (!current) {
      hint_without_join(explanation, race);
   } else if (current->kind == TASK_TBB) {
      explanation->unjoined = current;
      tbb_hint(&explanation->diagnosis, current, place_text(race->earlier.stack).text);
   } else {
      explanation->unjoined = current;
      HINT(&explanation->diagnosis,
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
   if (place_identity(side->unwound) != place_identity(side->stack)) {
      VG_(xaprintf)(xml, "<unwound><ip>0x%lX</ip>", place_ip(side->unwound));
      place_xml(xml, side->unwound);
      VG_(xaprintf)(xml, "</unwound>");
   }
   held_locks_xml(xml, side);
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

static void write_xml(XArray *xml, const Race *race, const Explanation *explanation,
                      const MemoryName *memory, const Group *group)
{
   VG_(xaprintf)(xml, "  <race>\n    <format>%d</format>\n    <address>0x%lX</address>\n",
                 XML_FORMAT, race->address);
   if (memory->text.text[0])
      VG_(xaprintf)(xml, "    <memory>%pS</memory>\n", memory->text.text);
   if (memory->variable.text[0])
      VG_(xaprintf)(xml, "    <variable>%pS</variable>\n", memory->variable.text);
   if (group && options.group_races)
      VG_(xaprintf)(xml, "    <group>%u</group>\n", group->number);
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
   if (explanation->diagnosis.name)
      VG_(xaprintf)(xml, "    <diagnosis>%s</diagnosis>\n", explanation->diagnosis.name);
   VG_(xaprintf)(xml, "    <hint>%pS</hint>\n  </race>\n", explanation->diagnosis.hint);
}

/* Not in XML, whose encoding the source need not have. */
static void quote_source(Report *report, ExeContext *stack)
{
   SourceText source = place_source(stack);
   const HChar *line = source_text_line(source, place_line(stack));
   Phrase quote = phrase("%s", line + VG_(strspn)(line, " \t"));
   SizeT length = VG_(strlen)(quote.text);
   if (length > LONGEST_QUOTE) {
      for (length = LONGEST_QUOTE; length && (quote.text[length] & 0xC0) == 0x80;)
         length--;
      VG_(strcpy)(quote.text + length, "...");
   }
   for (HChar *at = quote.text; *at; at++)
      *at = (UChar)*at < ' ' || *at == 0x7F ? ' ' : *at;
   if (length && !VG_(clo_xml))
      report_remark(report, NULL, "%s:%u | %s", source.name, place_line(stack), quote.text);
}

void describe_missing_order(Report *report, const Race *race, const MemoryName *memory,
                            Group *group)
{
   const Strand *earlier = race->earlier.strand, *current = race->current.strand;
   Explanation explanation = {.ancestor = task_common_ancestor(earlier->task, current->task)};
   explanation.earlier_branch = branch_towards(explanation.ancestor, earlier->task);
   explanation.current_branch = branch_towards(explanation.ancestor, current->task);
   explanation.unjoined = first_unjoined(earlier->task, explanation.ancestor);
   find_hint(&explanation, race, memory, group);
   /* No join can be written between an algorithm's pieces. */
   if (explanation.unjoined && is_piece_of_algorithm(explanation.unjoined))
      explanation.unjoined = NULL;

   quote_source(report, race->current.stack);
   if (place_identity(race->current.stack) != place_identity(race->earlier.stack))
      quote_source(report, race->earlier.stack);
   describe_strand_origin(report, earlier);
   ExeContext *first = strand_origin(earlier), *second = strand_origin(current);
   if (!first || !second || place_identity(first) != place_identity(second))
      describe_strand_origin(report, current);
   memory_describe(report, race->address, memory);
   held_locks_describe(report, race);
   const Doubt *doubt = &race->doubt;
   if (doubt->rule)
      report_remark(report, NULL, "It may be no race (%s): %s.", doubt->rule, doubt->reason);
   else
      report_remark(report, NULL, "%s", explanation.diagnosis.hint);
   if (doubt->remedy.text[0])
      report_remark(report, NULL, "%s%s",
                    doubt->rule ? "" : "An `omp atomic read` or `write` would look the same. ",
                    doubt->remedy.text);
   if (report_xml(report))
      write_xml(report_xml(report), race, &explanation, memory, group);
}
