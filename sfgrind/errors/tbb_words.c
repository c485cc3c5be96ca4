/* The words for each construct.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "errors/tbb_words.h"
#include "errors/describe.h"
#include "model/tbb_terms.h"

#define PIECE_OF(algorithm) "is a piece of the " algorithm " called"
#define KEEP_APART "give each data of its own, or use "
#define SHARED_SAFELY "combinable, a concurrent container or a mutex."

/* The advice for an algorithm is a sentence; for the rest, it is the wait that is missing. */
static const struct {
   const HChar *origin, *advice;
} words[TBB_CONSTRUCTS] = {
   [TBB_GROUP] = {"belongs to a task_group, and was run", "wait() on its task_group"},
   [TBB_GRAPH] = {"belongs to a flow graph, and stems from the call",
                  "wait_for_all() on its graph"},
   [TBB_ENQUEUE] = {"was enqueued", "running it in a task_group, and wait() on that"},
   [TBB_ALGORITHM] = {PIECE_OF("TBB algorithm"),
                      "The algorithm's pieces may run in any order: " KEEP_APART SHARED_SAFELY},
   [TBB_FOR] = {PIECE_OF("parallel_for"),
                "The iterations of a parallel_for may run in any order: " KEEP_APART
                "parallel_reduce, " SHARED_SAFELY},
   [TBB_FOR_EACH] =
      {PIECE_OF("parallel_for_each"),
       "The items of a parallel_for_each may run in any order: " KEEP_APART SHARED_SAFELY},
   [TBB_INVOKE] = {PIECE_OF("parallel_invoke"),
                   "The functions of a parallel_invoke may run in any order: " KEEP_APART
                   "a mutex."},
   [TBB_REDUCE] = {PIECE_OF("parallel_reduce"),
                   "The pieces of a parallel_reduce may run in any order: keep what they "
                   "accumulate in the value or body that is joined."},
   [TBB_SCAN] = {PIECE_OF("parallel_scan"),
                 "The pieces of a parallel_scan may run in any order, and twice: keep the sum in "
                 "the value or body, and write results in the final scan alone."},
   [TBB_SORT] =
      {PIECE_OF("parallel_sort"),
       "A parallel_sort compares and swaps in any order: neither may change shared data."},
   [TBB_PIPELINE] = {"takes an item through a filter of the parallel_pipeline called",
                     "A pipeline's filters run alongside each other, and a parallel one alongside "
                     "itself: pass the data with the item, or keep it to one serial filter."},
   [TBB_STANDARD] = {PIECE_OF("parallel standard algorithm"),
                     "Under std::execution::par the elements may be taken in any order: " KEEP_APART
                     "std::reduce, an atomic or a mutex."},
   [TBB_EXECUTE] = {PIECE_OF("task_arena::execute"),
                    "task_arena::execute waits for its function, but not for the tasks that this "
                    "starts."},
};

bool is_piece_of_algorithm(const Task *task)
{
   return task->kind == TASK_TBB && task->tbb_construct >= TBB_ALGORITHM;
}

const HChar *tbb_origin(const Task *task)
{
   return words[task->tbb_construct].origin;
}

void tbb_hint(Diagnosis *diagnosis, const Task *task, const HChar *before)
{
   const HChar *advice = words[task->tbb_construct].advice;
   if (is_piece_of_algorithm(task))
      HINT(diagnosis, "%s", advice);
   else
      HINT(diagnosis, "%s is not waited for yet: %s before %s would order them.",
           capitalised(describe_task(task)).text, advice, before);
}
