/* An explicit graph of strands with its transitive closure.
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef ORACLE_DAG_H
#define ORACLE_DAG_H

#include <glib.h>

typedef struct Dag Dag;

/* A new graph holds node 0 alone. */
Dag *dag_new(void);
void dag_free(Dag *dag);

guint dag_add_successor(Dag *dag, guint predecessor);
/* `to` must have no successor yet. */
void dag_add_edge(Dag *dag, guint from, guint to);
/* A node reaches itself. */
gboolean dag_reaches(const Dag *dag, guint from, guint to);

#endif
