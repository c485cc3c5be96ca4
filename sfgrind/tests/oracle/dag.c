/* Keeps, for every node, one bit for each node that reaches it.
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "dag.h"

enum { MAX_NODES = 4096, WORD_BITS = 64 };

typedef struct {
   guint64 ancestors[MAX_NODES / WORD_BITS];
} Node;

struct Dag {
   GArray *nodes;
};

static Node *node_at(const Dag *dag, guint index)
{
   return &g_array_index(dag->nodes, Node, index);
}

static guint add_node(Dag *dag)
{
   guint index = dag->nodes->len;
   g_assert(index < MAX_NODES);
   g_array_set_size(dag->nodes, index + 1);
   node_at(dag, index)->ancestors[index / WORD_BITS] = (guint64)1 << index % WORD_BITS;
   return index;
}

Dag *dag_new(void)
{
   Dag *dag = g_new(Dag, 1);
   dag->nodes = g_array_new(FALSE, TRUE, sizeof(Node));
   add_node(dag);
   return dag;
}

void dag_free(Dag *dag)
{
   g_array_unref(dag->nodes);
   g_free(dag);
}

guint dag_add_successor(Dag *dag, guint predecessor)
{
   guint node = add_node(dag);
   dag_add_edge(dag, predecessor, node);
   return node;
}

void dag_add_edge(Dag *dag, guint from, guint to)
{
   for (guint word = 0; word < MAX_NODES / WORD_BITS; word++)
      node_at(dag, to)->ancestors[word] |= node_at(dag, from)->ancestors[word];
}

gboolean dag_reaches(const Dag *dag, guint from, guint to)
{
   return (node_at(dag, to)->ancestors[from / WORD_BITS] >> from % WORD_BITS & 1) != 0;
}
