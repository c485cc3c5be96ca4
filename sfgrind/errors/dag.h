/* The task graph for --dag-out-file. Its nodes are strands: stretches of a task between edges.
 *
 * The start of the run is recorded exactly, up to a size that can still be read. Beyond that only
 * racing strands are added, each below its task's ancestors. So the memory is fixed.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_ERRORS_DAG_H
#define SFGRIND_ERRORS_DAG_H

#include "errors/race.h"

enum { DAG_EXACT_NODES = 200, DAG_RACES = 20, DAG_ANCESTORS = 8 };
enum { DAG_NODES = DAG_EXACT_NODES + DAG_RACES * 2 * (DAG_ANCESTORS + 2), DAG_LINKS = 2000 };

typedef enum {
   LINK_CONTINUES,
   LINK_FORK,
   LINK_JOIN,
   LINK_SIGNAL,
   LINK_LEADS_TO, /* a path through strands that are not drawn */
   LINK_RACE,
   LINK_KINDS
} LinkKind;

typedef struct {
   uint64_t task;
   uint64_t first_era, end_era; /* the end is 0 until an edge leaves */
   uint64_t span_at_end;
   bool exact;    /* as opposed to added for a race */
   HChar *label;  /* lines of text */
   HChar *racing; /* NULL, or lines that name its racing accesses */
} DagNode;

typedef struct {
   const DagNode *from, *to;
   LinkKind kind;
} DagLink;

typedef struct {
   DagNode node[DAG_NODES];
   DagLink link[DAG_LINKS];
   UInt nodes, links, races;
   uint64_t cut_era; /* 0 while the record is exact */
} Dag;

/* These do nothing without the option. An unwritable file ends the run at its start. */
void dag_start(void);
void dag_note_race(const Race *race);
void dag_finish(void);

/* In dag_file.c. */
bool dag_write(const Dag *dag, const HChar *path);

#endif
