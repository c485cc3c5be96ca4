/* OpenMP's depend clauses, which order sibling tasks alone.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_MODEL_DEPENDENCE_H
#define SFGRIND_MODEL_DEPENDENCE_H

#include "model/openmp.h"

/* For a task that is declared and has not begun. */
void dependence_add(Task *task, uintptr_t address, DependKind kind);
/* The task's completion, though not its body, comes after the edge, which is moved from. */
void dependences_add_prerequisite(Task *task, Edge *edge);

/* At the beginning of the running task, at the end of its body, and at its completion. */
void dependences_await(Task *task);
void dependences_unlock(Task *task);
void dependences_satisfy(Task *task);

void dependences_forget_children(OmpTask *omp);
void dependences_destroy(OmpTask *omp);

#endif
