/* Each rule knows one mistake. The first that fits speaks, and the last says least.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "errors/diagnosis.h"
#include "analysis/questions.h"
#include "debuginfo/source_frame.h"
#include "errors/held_locks.h"
#include "errors/place.h"
#include "model/locks/lock.h"
#include "model/worksharing.h"
#include "source/statement.h"

typedef struct {
   const RaceSide *current, *earlier;
   const MemoryName *memory;
   const HChar *subject;
   Kinship kinship;
   Diagnosis *diagnosis;
} Case;

/* A worksharing construct. */
typedef struct {
   unsigned marks; /* DirectiveMarks; 0 if there is none, or it is not known */
   UInt line;      /* 0 if only the runtime told of it */
   Phrase place;
   bool is_outside; /* the source shows the access to be in none */
} Work;

static PRINTF_CHECK(3, 4) bool say(const Case *seen, const HChar *name, const HChar *format, ...)
{
   va_list arguments;
   va_start(arguments, format);
   seen->diagnosis->name = name;
   VG_(vsnprintf)(seen->diagnosis->hint, sizeof seen->diagnosis->hint, format, arguments);
   va_end(arguments);
   return true;
}

static bool both_write(const Case *seen)
{
   return seen->current->site->is_write && seen->earlier->site->is_write;
}

static Statement statement_of(const RaceSide *side)
{
   SourceText source = place_source(side->stack);
   return statement_on(source_text_line(source, place_line(side->stack)), source.is_fortran);
}

/* A Fortran construct has its nowait at its end. */
static Work work_around(SourceText source, UInt access)
{
   for (UInt line = access; line; line--) {
      unsigned marks = directive_on(source_text_line(source, line), source.is_fortran);
      if (marks & DIRECTIVE_END || !(marks & (DIRECTIVE_SHARES_WORK | DIRECTIVE_PARALLEL)))
         continue;
      UInt end = marks & DIRECTIVE_SHARES_WORK ? construct_end(source, line) : 0;
      if (end < access)
         break;
      marks |= directive_on(source_text_line(source, end), source.is_fortran) & DIRECTIVE_NOWAIT;
      return (Work){marks, line, phrase("%s:%u", source.name, line), false};
   }
   return (Work){.is_outside = true};
}

/* gcc's static loops call no runtime, so the source is asked first. An earlier access may have too
 * short a stack for that, but all of a combined construct's code is in its loop. */
static Work work_of(const RaceSide *side)
{
   static const unsigned marks[CHUNK_KINDS] = {DIRECTIVE_LOOP, DIRECTIVE_SECTIONS,
                                               DIRECTIVE_SINGLE};
   SourceText source;
   UInt line = place_line_in_construct(side->stack, &source);
   ExeContext *region = side->strand->task->where;
   Work work =
      line ? work_around(source, line) : work_around(place_source(region), place_line(region));
   if (!line && !(work.marks & DIRECTIVE_PARALLEL))
      work = (Work){0};
   const Chunk *chunk = side->strand->chunk;
   if (!work.marks && chunk && chunk->construct)
      work = (Work){marks[chunk->kind], 0, place_text(chunk->construct), false};
   return work;
}

static const HChar *work_noun(Work work)
{
   return work.marks & DIRECTIVE_LOOP     ? "loop"
          : work.marks & DIRECTIVE_SINGLE ? "single construct"
                                          : "sections construct";
}

static bool in_one(const Case *seen, DirectiveMark kind)
{
   Work current = work_of(seen->current), earlier = work_of(seen->earlier);
   return current.marks & earlier.marks & kind && VG_STREQ(current.place.text, earlier.place.text);
}

static bool different_locks(const Case *seen)
{
   const Lockset *current = seen->current->strand->locks, *earlier = seen->earlier->strand->locks;
   if (!lockset_shown_count(current) || !lockset_shown_count(earlier))
      return false;
   for (uint32_t i = 0; i < lockset_shown_count(current); i++)
      if (lockset_has_guard(earlier, lockset_shown(current, i).guard))
         return say(seen, "read-lock",
                    "Both hold %s only for reading, which keeps neither out: take it for writing "
                    "around the write.",
                    held_lock_name(seen->current, i).text);
   return say(seen, "different-locks",
              "The two hold different locks, so neither keeps the other out: guard %s with the "
              "same lock on both sides.",
              seen->subject);
}

static bool missing_lock(const Case *seen)
{
   const RaceSide *locked =
      lockset_shown_count(seen->current->strand->locks) ? seen->current : seen->earlier;
   const RaceSide *bare = locked == seen->current ? seen->earlier : seen->current;
   uint32_t count = lockset_shown_count(locked->strand->locks);
   return count && seen->kinship != SIDES_NESTED
          && say(seen, "missing-lock", "Only one side holds %s: hold it for the %s at %s too.",
                 held_lock_name(locked, count - 1).text, bare->type, place_text(bare->stack).text);
}

static bool nowait(const Case *seen)
{
   Work first = work_of(seen->earlier), second = work_of(seen->current);
   if (!first.marks || !second.marks || VG_STREQ(first.place.text, second.place.text))
      return false;
   if (!first.line || !second.line)
      return say(seen, "nowait",
                 "No barrier lies between the %s at %s and the %s at %s: remove the nowait from "
                 "the one that comes first.",
                 work_noun(first), first.place.text, work_noun(second), second.place.text);
   if (first.line > second.line) {
      Work swapped = first;
      first = second;
      second = swapped;
   }
   /* In a loop around both, it may be the second whose barrier is missing. */
   bool wraps = !(first.marks & DIRECTIVE_NOWAIT);
   Work open = wraps ? second : first, next = wraps ? first : second;
   return open.marks & DIRECTIVE_NOWAIT
          && say(seen, "nowait",
                 "The nowait of the %s at %s lets threads go on to the %s at %s: remove it, or put "
                 "a barrier between the two.",
                 work_noun(open), open.place.text, work_noun(next), next.place.text);
}

static bool before_other_code(const Case *seen)
{
   Work current = work_of(seen->current), earlier = work_of(seen->earlier);
   Work open = current.is_outside ? earlier : current;
   const RaceSide *outside = current.is_outside ? seen->current : seen->earlier;
   bool one_is_outside = current.is_outside || earlier.is_outside;
   return one_is_outside && open.marks
          && say(seen, "missing-barrier",
                 "No barrier lies between the %s at %s and the %s at %s: %s.", work_noun(open),
                 open.place.text, outside->type, place_text(outside->stack).text,
                 open.marks & DIRECTIVE_NOWAIT && place_line(outside->stack) > open.line
                    ? "remove the nowait"
                    : "add one");
}

static bool changes_container(const SourceFrame *frame)
{
   static const HChar *const functions[] = {"*push_back*", "*emplace_back*", "*_M_realloc_*",
                                            "*_Rb_tree*",  "*_Hashtable*",   "*_List_node_base*",
                                            NULL};
   return (VG_(strstr)(frame->function, "std::") || VG_(strstr)(frame->folder, "include/c++"))
               && matches_any(functions, frame->function);
}

/* Without a variable's type, the C++ library's own functions still give a container away. */
static bool runs_container_code(const RaceSide *side)
{
   SourceFrame frame = source_frame_find(VG_(current_DiEpoch)(), side->site->ip, changes_container);
   return side->site->is_write && changes_container(&frame);
}

static bool shared_container(const Case *seen)
{
   bool is_container =
      seen->memory->shape == SHAPE_CONTAINER
      || (!seen->memory->shape
          && (runs_container_code(seen->current) || runs_container_code(seen->earlier)));
   if (!is_container || seen->kinship == SIDES_NESTED)
      return false;
   return say(seen, "container",
              "One side changes the container %s while the other uses it: put every use %s, "
              "or fill one for each %s and merge them.",
              seen->memory->shape ? seen->subject : "here",
              seen->kinship == SIDES_IN_TEAM ? "in a critical section" : "under one lock",
              seen->kinship == SIDES_IN_TEAM ? "thread" : "task");
}

static bool is_update(const Site *site)
{
   return update_at(site->ip).is_update;
}

static bool accumulates(const RaceSide *side)
{
   StatementKind kind = statement_of(side).kind;
   return kind ? kind == STATEMENT_ACCUMULATES : is_update(side->site);
}

static bool update(const Case *seen)
{
   const RaceSide *writer = seen->current->site->is_write ? seen->current : seen->earlier;
   const RaceSide *other = writer == seen->current ? seen->earlier : seen->current;
   bool is_scalar = seen->memory->shape == SHAPE_SCALAR && !seen->memory->is_on_heap;
   /* An optimiser keeps a sum in a register, and gives its one load the line of the loop. */
   bool is_hoisted = seen->kinship == SIDES_IN_TEAM && seen->memory->shape != SHAPE_ELEMENT
                     && !other->site->is_write && !statement_of(other).kind
                     && place_line(other->stack) < place_line(writer->stack);
   if (seen->kinship == SIDES_NESTED || (both_write(seen) && !is_update(writer->site))
       || !accumulates(writer) || (!accumulates(other) && !is_hoisted))
      return false;
   const HChar *reduction = statement_of(writer).reduction;
   if (seen->kinship != SIDES_IN_TEAM)
      return say(
         seen, "update",
         "Both update %s, so an update can be lost: make it atomic, or hold one lock around "
         "it.",
         seen->subject);
   if (!is_scalar || !reduction)
      return say(
         seen, "update",
         "Several threads update %s, so an update can be lost: make it `omp atomic`, or use "
         "a reduction.",
         seen->subject);
   return say(seen, "update",
              "Several threads update %s, so an update can be lost: add reduction(%s:%s)%s.",
              seen->subject, reduction, seen->subject,
              reduction[1] ? "" : ", or make it `omp atomic`");
}

/* The other thread's last write was this very one, so it did not go on to use it as scratch. */
static bool same_value(const Case *seen)
{
   Addr ip = seen->current->site->ip;
   return both_write(seen) && ip == seen->earlier->site->ip
          && (operands_of(ip).stores_constant
              || statement_of(seen->current).kind == STATEMENT_ASSIGNS_CONSTANT)
          && say(seen, "same-value",
                 "Several threads store the same value in %s: store it once, outside the region or "
                 "in a single construct, or make it an `omp atomic write`.",
                 seen->subject);
}

static bool scratch(const Case *seen)
{
   if (!both_write(seen))
      return false;
   const MemoryName *memory = seen->memory;
   bool has_clause =
      memory->variable.text[0] && !memory->is_on_heap && memory->shape != SHAPE_MEMBER;
   Phrase remedy = has_clause ? phrase("add private(%s)", memory->variable.text)
                              : phrase("give each thread a private copy");
   return say(seen, "scratch",
              "Each thread writes %s without reading it first. If it is scratch space, %s.",
              seen->subject, remedy.text);
}

static bool carried_dependence(const Case *seen)
{
   if (!in_one(seen, DIRECTIVE_LOOP))
      return false;
   return say(seen, "carried-dependence",
              "One iteration reads %s and another writes it: %sthe loop carries a dependence, and "
              "cannot be parallel as it is.",
              seen->subject,
              seen->memory->shape == SHAPE_ELEMENT ? "" : "unless that is a reduction, ");
}

static bool between_sections(const Case *seen)
{
   return in_one(seen, DIRECTIVE_SECTIONS)
          && say(seen, "sections",
                 "Two sections use %s, and may run in any order: put both uses in one section.",
                 seen->subject);
}

static bool unordered_threads(const Case *seen)
{
   return say(seen, "missing-barrier",
              "One thread reads %s and another writes it, with no barrier between them.%s",
              seen->subject,
              place_source(seen->current->strand->task->where).lines
                 ? ""
                 : " If they run one loop, it needs a reduction or cannot be parallel as it is.");
}

Diagnosis diagnose(const Race *race, const MemoryName *memory, Kinship kinship)
{
   static const struct {
      bool (*fits)(const Case *seen);
      bool needs_team;
   } rules[] = {{different_locks, false},  {missing_lock, false},     {nowait, true},
                {before_other_code, true}, {shared_container, false}, {update, false},
                {same_value, true},        {scratch, true},           {carried_dependence, true},
                {between_sections, true},  {unordered_threads, true}};
   Diagnosis diagnosis = {0};
   Case seen = {
      &race->current, &race->earlier,
      memory,         memory->expression.text[0] ? memory->expression.text : "this memory",
      kinship,        &diagnosis};
   /* Neither an operation nor a function's return is a load or a store. */
   bool is_access = race->current.site && !race->ends_frame;
   if (!is_access && kinship == SIDES_IN_TEAM)
      say(&seen, "missing-barrier", "No barrier lies between them.");
   for (size_t i = 0; is_access && i < SF_COUNT(rules); i++)
      if ((kinship == SIDES_IN_TEAM || !rules[i].needs_team) && rules[i].fits(&seen))
         break;
   return diagnosis;
}
