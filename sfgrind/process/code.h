/* Whose code, or whose data, an address is.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_PROCESS_CODE_H
#define SFGRIND_PROCESS_CODE_H

#include "tool/valgrind_api.h"

typedef enum {
   CODE_USER,
   CODE_TEMPLATE, /* the C++ library's, compiled into the program: checked, and laid to its caller
                   */
   CODE_LIBRARY,  /* checked on its caller's behalf; its locks and atomics count */
   CODE_SYSTEM,   /* the same, but its own synchronisation and its own blocks do not count */
   CODE_RUNTIME   /* not checked, nor is what it calls in a library */
} CodeClass;

static inline bool code_is_library(CodeClass class)
{
   return class == CODE_LIBRARY || class == CODE_SYSTEM;
}

CodeClass code_class(Addr ip);
/* The first frame's address that is not in the preload, of malloc for one; or 0. */
Addr code_outside_preload(ExeContext *stack);
/* By the object whose static data it is; CODE_USER for anything else. */
CodeClass data_class(Addr address);
/* Whether it is sfgrind.h's function that runs a task, which touches only its own frame. */
bool code_is_task_runner(Addr ip);
/* The base name of the file that is mapped there, or "". */
const HChar *code_object(Addr ip);
void code_mappings_changed(void);

/* Whether it is the user's kind of code, but in a shared library without line numbers. */
bool code_is_prebuilt(Addr ip);

/* Whether it is one of Valgrind's replacements of malloc and its kin. */
bool code_is_allocator(Addr ip);

#endif
