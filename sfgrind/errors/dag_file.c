/* The task graph as DOT.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "errors/dag.h"

static const HChar *const link_styles[LINK_KINDS] = {
   [LINK_CONTINUES] = "class=continues, weight=10",
   [LINK_FORK] = "class=fork, color=darkgreen",
   [LINK_JOIN] = "class=join, color=blue",
   [LINK_SIGNAL] = "class=signal, color=purple, style=dashed",
   [LINK_LEADS_TO] = "class=path, color=gray40, style=dotted",
   [LINK_RACE] = "class=race, color=red, penwidth=2, dir=none, constraint=false"};

static void add_escaped(XArray *dot, const HChar *text)
{
   for (; *text; text++)
      if (*text == '\n')
         VG_(xaprintf)(dot, "\\n");
      else if (*text == '&')
         VG_(xaprintf)(dot, "&amp;");
      else
         VG_(xaprintf)(dot, *text == '"' || *text == '\\' ? "\\%c" : "%c",
                       (UChar)*text < ' ' ? '?' : *text);
}

static void add_node(XArray *dot, const DagNode *node, Long number)
{
   VG_(xaprintf)(dot, "  s%lld [label=\"", number);
   add_escaped(dot, node->label);
   if (node->racing) {
      add_escaped(dot, "\n");
      add_escaped(dot, node->racing);
   }
   VG_(xaprintf)(dot, "\"%s];\n",
                 node->racing ? ", color=red, style=filled, fillcolor=mistyrose" : "");
}

static void add_graph(XArray *dot, const Dag *dag)
{
   VG_(xaprintf)(dot, "digraph sfgrind {\n  node [shape=box];\n  labelloc=t;\n");
   VG_(xaprintf)(dot, "  label=\"Tasks: %lu, races: %u", model.tasks_declared, dag->races);
   if (dag->races > DAG_RACES)
      VG_(xaprintf)(dot, ", of which the first %d are drawn", DAG_RACES);
   if (dag->cut_era)
      VG_(xaprintf)(dot,
                    "\\nCut: after the start of the run, only racing strands and their ancestors");
   VG_(xaprintf)(dot, "\";\n");
   for (UInt i = 0; i < dag->nodes; i++)
      add_node(dot, &dag->node[i], i);
   for (const DagLink *link = dag->link; link < dag->link + dag->links; link++)
      VG_(xaprintf)(dot, "  s%ld -> s%ld [%s];\n", link->from - dag->node, link->to - dag->node,
                    link_styles[link->kind]);
   VG_(xaprintf)(dot, "}\n");
}

/* VG_(fprintf) would not tell of a full disk. */
bool dag_write(const Dag *dag, const HChar *path)
{
   Int file = VG_(fd_open)(path, VKI_O_CREAT | VKI_O_WRONLY | VKI_O_TRUNC, 0666);
   if (file < 0)
      return false;
   XArray *dot = VG_(newXA)(VG_(malloc), "dag", VG_(free), 1);
   add_graph(dot, dag);
   Int size = (Int)VG_(sizeXA)(dot);
   bool written = VG_(write)(file, VG_(indexXA)(dot, 0), size) == size;
   VG_(deleteXA)(dot);
   VG_(close)(file);
   return written;
}
