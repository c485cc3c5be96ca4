/* What the task constructs of sfgrind.h mean, and the rules for using them.
 * Each needs a running task. Handles come from the client and are not trusted.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_MODEL_ANNOTATION_H
#define SFGRIND_MODEL_ANNOTATION_H

#include "model/task.h"

/* `kind` is spawn, async or future. */
Task *annotation_declare(TaskKind kind, Where *where);
/* Declares an async even on misuse, so that the program's later requests still make sense. */
Misuse annotation_async_in(uintptr_t handle, Where *where, Task **declared);
Misuse annotation_finish_end(uintptr_t handle);
Misuse annotation_get(uintptr_t handle);
/* This one needs no running task. */
Misuse annotation_task_begin(uintptr_t handle);
Misuse annotation_task_end(uintptr_t handle);

bool task_is_annotated(const Task *task);

#endif
