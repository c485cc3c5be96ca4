/* OpenMP's explicit tasks. They are parallel whenever and wherever the runtime runs them.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_MODEL_OMP_TASK_H
#define SFGRIND_MODEL_OMP_TASK_H

#include "model/openmp.h"

Task *omp_task_declare(unsigned flags, Where *where);
/* Begins the task, or resumes an untied one. */
void omp_task_enter(Task *task);
/* The task's body has ended, or it was cancelled before it began. */
void omp_task_end(Task *task);

/* A detached task completes once its body has ended and its event is fulfilled. The event may be
 * fulfilled before it is attached. */
void omp_task_attach(Task *task, uintptr_t event);
void omp_event_fulfil(uintptr_t event);

#endif
