/* Chooses accesses so that one wrong answer about order changes some byte's verdict.
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef ORACLE_ACCESSES_H
#define ORACLE_ACCESSES_H

#include "generate.h"

enum { MAX_LOCATIONS = 12 };

/* A blind location takes a few accesses, whatever they race with. A careful one takes only
 * those that do not race, until one races with a single task. Then each moves to fresh memory. */
typedef struct {
   guint anchor;
   guint blind_uses; /* 0 for a careful location */
} Location;

typedef struct {
   Program *program;
   GRand *random;
   Features features;
   Location locations[MAX_LOCATIONS];
   guint location_count;
   /* The crowd is a range that every task reads. Each probe writes one byte and drops it. */
   guint crowd_start, crowd_end, crowd_reads;
} Accesses;

void accesses_init(Accesses *accesses, Program *program, GRand *random, Features features);

/* In these, `actor` gives the task and the thread. */
void accesses_add_some(Accesses *accesses, Step actor);
void accesses_read_crowd(Accesses *accesses, Step actor);
void accesses_probe_crowd(Accesses *accesses, Step actor);

#endif
