/* On whose behalf library code is running.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_PROCESS_CALLER_H
#define SFGRIND_PROCESS_CALLER_H

#include "tool/valgrind_api.h"

/* The last call that the running thread made from user or runtime code. The instrumented code
 * keeps it, so that library code can be laid to its caller without unwinding. */
typedef struct {
   uint64_t key;     /* the return address; with whole stacks, a count of calls and returns */
   Addr return_slot; /* 0 once that caller has returned */
   Addr tail_caller; /* stands for the return address if the key is its own */
} LastCall;

extern LastCall last_call;
/* The same for its last call out of an object, from code that has line numbers. */
extern LastCall last_outward_call;

/* The return address in the code that called the running prebuilt library, or 0. */
Addr caller_of_prebuilt(void);

/* The return address in the user or runtime code that called the running library code, or 0. */
Addr caller_of_library(void);

/* Whether the last call was the program's tail call, which no stack shows. */
bool caller_made_tail_call(void);

#endif
