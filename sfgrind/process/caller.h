/* On whose behalf library code is running.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_PROCESS_CALLER_H
#define SFGRIND_PROCESS_CALLER_H

#include "process/code.h"

/* A call that the running thread has made. */
typedef struct {
   uint64_t key;     /* the return address; with whole stacks, a count of calls and returns */
   Addr return_slot; /* 0 once that caller has returned */
   Addr tail_caller; /* stands for the return address if the key is its own */
   Addr tail_return; /* what the slot held then */
} NotedCall;

/* The instrumented code notes these, so that library code can be laid to its caller without
 * unwinding. */
typedef struct {
   NotedCall last;          /* from user or runtime code */
   NotedCall outward;       /* out of an object, from user code that has line numbers */
   NotedCall from_template; /* out of an object, unless a runtime has made a call since */
} NotedCalls;

extern NotedCalls noted_calls;

/* The return address in the code that called the running prebuilt library, or 0. */
Addr caller_of_prebuilt(void);

/* The return address in the user or runtime code that called the running library code, or 0. */
Addr caller_of_library(void);

/* Whether the last call was the program's tail call, which no stack shows. */
bool caller_made_tail_call(void);

/* Code that a library calls through a pointer may leave by a tail call, and so be the true caller
 * of a function that returns to the library. */
void caller_note_call_through_pointer(Addr return_address);
CodeClass code_class_of_caller(Addr return_address);

#endif
