/* Recording the task graph.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "errors/dag.h"
#include "errors/describe.h"
#include "errors/notes.h"
#include "tool/options.h"

enum { MOST_SENDERS = 1000, LINKS_FOR_RACES = DAG_NODES - DAG_EXACT_NODES + DAG_RACES };

static Dag dag;
static HChar *parent_path;

/* Strands from which an edge has left, to be picked up under a key. */
static struct {
   uintptr_t key;
   const DagNode *node;
} sender[MOST_SENDERS];
static UInt senders;

static void add_line(HChar **text, const HChar *line)
{
   SizeT length = *text ? VG_(strlen)(*text) : 0;
   *text = VG_(realloc)("dag", *text, length + VG_(strlen)(line) + 2);
   VG_(sprintf)(*text + length, "%s%s", length ? "\n" : "", line);
}

static DagNode *add_node(const Task *task, uint64_t era, bool exact, const HChar *label)
{
   tl_assert(dag.nodes < DAG_NODES);
   DagNode *node = &dag.node[dag.nodes++];
   *node = (DagNode){.task = task->number, .first_era = era, .exact = exact};
   add_line(&node->label, label);
   return node;
}

static void add_link(const DagNode *from, const DagNode *to, LinkKind kind)
{
   for (UInt i = 0; i < dag.links; i++)
      if (dag.link[i].from == from && dag.link[i].to == to && dag.link[i].kind == kind)
         return;
   if (from && dag.links < DAG_LINKS)
      dag.link[dag.links++] = (DagLink){from, to, kind};
}

static DagNode *add_first_node(const Task *task, uint64_t era, bool exact)
{
   DagNode *node = add_node(task, era, exact, describe_task(task).text);
   if (task->where)
      add_line(&node->label, place_text(task->where).text);
   return node;
}

/* The task's last exact node that had begun by then, or NULL. */
static DagNode *node_at(const Task *task, uint64_t era)
{
   DagNode *last = NULL;
   for (DagNode *node = dag.node; node < dag.node + dag.nodes; node++)
      if (node->exact && node->task == task->number && node->first_era <= era
          && (!last || node->first_era >= last->first_era))
         last = node;
   return last;
}

static DagNode *continue_node(const Task *task, const DagNode *last, uint64_t era)
{
   DagNode *node = add_node(task, era, true, describe_task(task).text);
   add_link(last, node, LINK_CONTINUES);
   return node;
}

/* What follows an outgoing edge gets a node only once it has done something. */
static DagNode *present_node(const Task *task)
{
   DagNode *node = node_at(task, UINT64_MAX);
   bool moved_on = node->end_era && task->span > node->span_at_end;
   return moved_on ? continue_node(task, node, node->end_era) : node;
}

static DagNode *leave_node(const Task *task)
{
   DagNode *node = present_node(task);
   node->end_era = strands_begun();
   node->span_at_end = task->span;
   return node;
}

static DagNode *enter_node(const Task *task)
{
   return continue_node(task, leave_node(task), strands_begun());
}

static void receive(const Task *task, uintptr_t key, LinkKind kind)
{
   const DagNode *node = NULL;
   for (UInt i = 0; i < senders; i++)
      if (sender[i].key == key && sender[i].node->task != task->number) {
         node = node ? node : enter_node(task);
         add_link(sender[i].node, node, kind);
      }
}

/* A task's latest node stands for its earlier ones. */
static void send(const Task *task, uintptr_t key)
{
   UInt i = 0;
   while (i < senders && (sender[i].key != key || sender[i].node->task != task->number))
      i++;
   sender[i].key = key;
   sender[i].node = leave_node(task);
   senders += i == senders;
}

static void forget(uintptr_t key)
{
   for (UInt i = senders; i-- > 0;)
      if (sender[i].key == key)
         sender[i] = sender[--senders];
}

static bool has_room(void)
{
   enum { MOST_NODES_PER_EVENT = 3 };
   return dag.nodes + MOST_NODES_PER_EVENT <= DAG_EXACT_NODES && senders < MOST_SENDERS
          && dag.links + DAG_EXACT_NODES + LINKS_FOR_RACES <= DAG_LINKS;
}

static void observe(GraphEvent event, const Task *task, uintptr_t other)
{
   const DagNode *from;
   if (!has_room()) {
      dag.cut_era = strands_begun();
      model.observer = NULL;
      return;
   }
   switch (event) {
   case GRAPH_FORK:
      from = leave_node(task->parent);
      add_link(from, add_first_node(task, strands_begun(), true), LINK_FORK);
      break;
   case GRAPH_GET:
      from = node_at((const Task *)other, UINT64_MAX);
      add_link(from, enter_node(task), LINK_JOIN);
      break;
   case GRAPH_SEND:
      send(task, other);
      break;
   case GRAPH_WAIT:
      receive(task, other, LINK_SIGNAL);
      break;
   case GRAPH_JOIN:
      receive(task, other, LINK_JOIN);
      forget(other);
      break;
   default:
      forget(other);
   }
}

static DagNode *added_node(const Task *task, uint64_t era)
{
   for (DagNode *node = dag.node; node < dag.node + dag.nodes; node++)
      if (!node->exact && node->task == task->number && node->first_era == era)
         return node;
   return NULL;
}

static DagNode *drawn_node(const Task *task, uint64_t era)
{
   DagNode *exact = node_at(task, era);
   return exact ? exact : added_node(task, 0);
}

/* Adds the task if need be, with its nearest ancestors. */
static DagNode *node_with_ancestors(const Task *task, uint64_t era, int room)
{
   while (!room && !drawn_node(task, era))
      task = task->parent;
   DagNode *node = drawn_node(task, era);
   if (node)
      return node;
   const DagNode *above = node_with_ancestors(task->parent, era, room - 1);
   node = add_first_node(task, 0, false);
   add_link(above, node, LINK_LEADS_TO);
   return node;
}

/* The node for one side of a race. A chunk, and a strand from after the exact record was cut, get
 * one of their own below their task's. */
static DagNode *node_of_strand(const RaceSide *side)
{
   const Strand *strand = side->strand;
   bool recorded = !dag.cut_era || strand->number < dag.cut_era;
   DagNode *node = node_with_ancestors(strand->task, strand->number, DAG_ANCESTORS);
   if (recorded && node->end_era && strand->number >= node->end_era)
      node = continue_node(strand->task, node, node->end_era);
   if (recorded && !strand->chunk)
      return node;
   DagNode *own = added_node(strand->task, strand->number);
   if (!own) {
      own =
         add_node(strand->task, strand->number, false, describe_strand(strand, side->blurred).text);
      add_link(node, own, LINK_LEADS_TO);
   }
   return own;
}

static const DagNode *mark(const RaceSide *side)
{
   DagNode *node = node_of_strand(side);
   HChar line[sizeof(Phrase) + 32];
   VG_(sprintf)(line, "%s at %s", side->type, place_text(side->stack).text);
   add_line(&node->racing, line);
   return node;
}

void dag_note_race(const Race *race)
{
   if (!options.dag_file || dag.races++ >= DAG_RACES)
      return;
   const DagNode *earlier = mark(&race->earlier);
   add_link(earlier, mark(&race->current), LINK_RACE);
}

static HChar *file_path(void)
{
   return VG_(expand_file_name)("--dag-out-file", options.dag_file);
}

void dag_start(void)
{
   if (!options.dag_file)
      return;
   add_first_node(model.root, 0, true);
   model.observer = observe;
   parent_path = file_path();
   if (!dag_write(&dag, parent_path)) {
      VG_(fmsg)("--dag-out-file: cannot write to %s\n", parent_path);
      VG_(exit)(1);
   }
}

void dag_finish(void)
{
   if (!options.dag_file)
      return;
   /* A forked child writes only if %p gives it a file of its own. */
   HChar *path = errors_in_forked_child() ? file_path() : parent_path;
   if ((path == parent_path || !VG_STREQ(path, parent_path)) && !dag_write(&dag, path))
      VG_(umsg)("--dag-out-file: cannot write to %s\n", path);
}
