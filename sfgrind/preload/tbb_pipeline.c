/* parallel_pipeline. Its tasks are libtbb's own, so it is the calls of its filters that are told.
 *
 * libtbb is given a tree of our nodes, which make the real filters and give each a table of ours.
 * Items travel in boxes, since the program's own need not differ from each other.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "preload/tbb_wrap.h"

#include <stdlib.h>

enum { FILTER_IS_SERIAL = 1, FILTER_IS_OUT_OF_ORDER = 2, FILTER_MODES = 8 };

typedef struct Filter Filter;
typedef struct Node Node;

typedef struct {
   Word (*run)(Filter *filter, Word item);
   void (*destroy)(Filter *filter);
   void (*destroy_and_free)(Filter *filter);
   void (*discard)(Filter *filter, Word item);
} FilterTable;

/* tbb::detail::d1::base_filter and filter_node. */
struct Filter {
   const FilterTable *table;
   Word next, buffer;
   unsigned mode;
};

struct Node {
   Filter *(*const *table)(const Node *node);
   Word references;
   const Node *left, *right;
};

typedef struct {
   Node leaf, branch; /* the branch joins this leaf to those that follow */
   const Node *real;
   FilterTable table;
   const FilterTable *own_table;
   TbbStage told;
} Stage;

static PER_THREAD bool input_has_ended;

static Stage *stage_of(const Filter *filter)
{
   return (Stage *)((Word)filter->table - offsetof(Stage, table));
}

/* The tool ends the task when this frame dies, for the filter may throw. */
static Word run_filter(Filter *filter, Word boxed)
{
   Stage *stage = stage_of(filter);
   Word *volatile box = (Word *)boxed;
   request3(REQUEST_TBB_STAGE_BEGIN, (Word)&stage->told, boxed, (Word)&box);
   Word item = stage->own_table->run(filter, box ? *box : 0);
   bool leaves = stage->told.traits & STAGE_LAST || input_has_ended;
   input_has_ended = false;
   if (!leaves && !box && !(box = malloc(sizeof *box)))
      abort();
   request3(REQUEST_TBB_STAGE_END, (Word)&stage->told, (Word)box, 0);
   if (leaves) {
      free(box);
      return 0;
   }
   *box = item;
   return (Word)box;
}

/* A cancelled pipeline's items are destroyed by no stage's task, so that is left unchecked. */
static void discard_item(Filter *filter, Word boxed)
{
   Word item = *(const Word *)boxed;
   request(VG_USERREQ__SFGRIND_IGNORE_BEGIN);
   if (item)
      stage_of(filter)->own_table->discard(filter, item);
   request(VG_USERREQ__SFGRIND_IGNORE_END);
   free((void *)boxed);
}

static void destroy_filter(Filter *filter)
{
   const Stage *stage = stage_of(filter);
   request1(REQUEST_TBB_CALL_OVER, stage->told.pipeline);
   filter->table = stage->own_table;
   filter->table->destroy(filter);
}

static Filter *create_filter(const Node *leaf)
{
   Stage *stage = (Stage *)leaf;
   Filter *filter = stage->real->table[0](stage->real);
   if (!is_as_assumed(filter->next == UINTPTR_MAX && !filter->buffer && filter->mode < FILTER_MODES,
                      "TBB's filter"))
      return filter;
   /* The first stage makes the items, so any order is theirs. */
   if (filter->mode & FILTER_IS_SERIAL)
      stage->told.traits |=
         filter->mode & FILTER_IS_OUT_OF_ORDER && !(stage->told.traits & STAGE_FIRST)
            ? STAGE_ONE_AT_A_TIME
            : STAGE_IN_ORDER;
   stage->own_table = filter->table;
   stage->table = (FilterTable){run_filter, destroy_filter, NULL, discard_item};
   filter->table = &stage->table;
   return filter;
}

static bool is_tree(const Node *node)
{
   return node->references - 1 < UINT32_MAX && !node->left == !node->right
          && (!node->left || (is_tree(node->left) && is_tree(node->right)));
}

/* Returns the count of leaves so far. `stages` may be NULL. */
static size_t list_leaves(const Node *node, Stage *stages, size_t count)
{
   if (node->left && node->right)
      return list_leaves(node->right, stages, list_leaves(node->left, stages, count));
   if (stages)
      stages[count].real = node;
   return count + 1;
}

static Word run_pipeline(const Call *original)
{
   enum { MOST_ITEMS = 1, ROOT };
   Call diverted = *original, *call = &diverted;
   static Filter *(*const leaf_table[])(const Node *) = {create_filter};
   if (!is_as_assumed(is_tree((const Node *)call->arg[ROOT]), "TBB's filter_node"))
      return invoke(call);
   size_t count = list_leaves((const Node *)call->arg[ROOT], NULL, 0);
   Stage stages[count];
   list_leaves((const Node *)call->arg[ROOT], stages, 0);
   const Node *rest = NULL;
   for (size_t i = count; i-- > 0;) {
      Stage *stage = &stages[i];
      stage->leaf = (Node){.table = leaf_table};
      stage->branch = (Node){.left = &stage->leaf, .right = rest};
      stage->told = (TbbStage){(Word)call, (i ? 0 : STAGE_FIRST) | (rest ? 0 : STAGE_LAST)};
      rest = rest ? &stage->branch : &stage->leaf;
   }
   call->arg[ROOT] = (Word)rest;
   request3(REQUEST_TBB_CALL, (Word)call, call->arg[MOST_ITEMS], 0);
   return invoke(call);
}

WRAP_TBB(17parallel_pipelineERNS0_2d118task_group_contextEmRKNS2_11filter_nodeE, run_pipeline(call))
WRAP_TBB(16set_end_of_inputERNS0_2d111base_filterE, (input_has_ended = true, invoke(call)))
