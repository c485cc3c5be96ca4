/* Stands in for the tool: runs the portable core in an ordinary program.
   SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_TESTS_UNIT_HOST_H
#define SFGRIND_TESTS_UNIT_HOST_H

#include "history/history.h"
#include "model/annotation.h"
#include <glib.h>

/* The tests share one model, so each joins its tasks. */
void add_order_tests(void);
void add_model_tests(void);
void add_history_tests(void);
void add_port_tests(void);

/* Declares a task and begins it, and ends the running one. */
Task *begin_task(TaskKind kind);
void end_task(void);

/* Makes an access, and returns the number of bytes on which it races. */
unsigned racing_bytes(uintptr_t address, size_t size, bool is_write);

unsigned racing_bytes_from(SiteId site, uintptr_t address, size_t size, bool is_write);

#endif
