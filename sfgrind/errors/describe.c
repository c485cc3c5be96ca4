/* Descriptions.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "errors/describe.h"
#include "errors/tbb_words.h"
#include "model/worksharing.h"
#include "process/mpi_call.h"

static const struct {
   const HChar *kind, *noun, *origin;
} words[TASK_KINDS] = {
   [TASK_ROOT] = {"root", "the root task", NULL},
   [TASK_SPAWN] = {"spawn", "task", "was spawned"},
   [TASK_ASYNC] = {"async", "task", "is an async, declared"},
   [TASK_FUTURE] = {"future", "task", "is a future, created"},
   [TASK_THREAD] = {"thread", "task", "is a thread, created"},
   [TASK_IMPLICIT] = {"implicit task", "OpenMP thread", "runs the parallel region"},
   [TASK_EXPLICIT] = {"task", "task", "comes from the OpenMP task directive"},
   [TASK_TEAM] = {"team", "OpenMP team", "runs the teams region"},
   [TASK_JOB] = {"job", "task", "is a pool's job, pushed"},
   [TASK_CALL] = {"call", "task", "is a call, made"},
   [TASK_TBB] = {"TBB task", "task", NULL},
};

static const HChar *const chunk_constructs[CHUNK_KINDS] = {"loop", "sections construct",
                                                           "single construct"};

const HChar *task_kind_name(const Task *task)
{
   return words[task->kind].kind;
}

Phrase describe_task(const Task *task)
{
   if (task->kind == TASK_ROOT)
      return phrase("%s", words[task->kind].noun);
   if (task_is_mpi_request(task))
      return phrase("%s's request", mpi_call_of_stack(task->where));
   bool in_team = task->kind == TASK_IMPLICIT || task->kind == TASK_TEAM;
   Phrase name =
      phrase("%s %lu", words[task->kind].noun, in_team ? task->thread_number : task->number);
   /* Every team numbers its threads from 0. */
   if (task->kind != TASK_IMPLICIT || task->parent->kind == TASK_ROOT)
      return name;
   enum { MOST_LEVELS = 8 };
   return task->depth > MOST_LEVELS
             ? phrase("%s (task %lu)", name.text, task->number)
             : phrase("%s %s %s", name.text,
                      task->parent->kind == TASK_TEAM ? "of" : "in the team of",
                      describe_task(task->parent).text);
}

Phrase describe_strand(const Strand *strand, bool blurred)
{
   const Chunk *chunk = strand->chunk;
   Phrase task = describe_task(strand->task);
   if (!chunk)
      return task;
   if (chunk->kind == CHUNK_SINGLE)
      return phrase("a single block on %s", task.text);
   if (blurred)
      return phrase("a %s on %s", chunk->kind == CHUNK_SECTION ? "section" : "loop chunk",
                    task.text);
   if (chunk->kind == CHUNK_SECTION)
      return phrase("section %ld on %s", chunk->first, task.text);
   return phrase("the loop chunk from iteration %ld on %s", chunk->first, task.text);
}

ExeContext *strand_origin(const Strand *strand)
{
   return strand->chunk && strand->chunk->construct ? strand->chunk->construct
                                                    : strand->task->where;
}

void describe_origin(Report *report, const Task *task)
{
   if (task->where)
      report_remark(report, task->where, "%s %s", capitalised(describe_task(task)).text,
                    task->kind == TASK_TBB      ? tbb_origin(task)
                    : task_is_mpi_request(task) ? "was started"
                                                : words[task->kind].origin);
}

void describe_strand_origin(Report *report, const Strand *strand)
{
   if (strand->chunk && strand->chunk->construct)
      report_remark(report, strand->chunk->construct, "%s took its work from the %s",
                    capitalised(describe_task(strand->task)).text,
                    chunk_constructs[strand->chunk->kind]);
   else
      describe_origin(report, strand->task);
}
