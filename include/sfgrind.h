/* sfgrind.h: tells sfgrind where a program's tasks begin, end and join.
 *
 * SPDX-License-Identifier: MIT-0
 * Copyright (C) 2026 The sfgrind authors
 *
 * Permission is hereby granted, free of charge, to any person obtaining a copy of this software
 * and associated documentation files (the "Software"), to deal in the Software without
 * restriction, including without limitation the rights to use, copy, modify, merge, publish,
 * distribute, sublicense, and/or sell copies of the Software, and to permit persons to whom the
 * Software is furnished to do so.
 *
 * THE SOFTWARE IS PROVIDED "AS IS", WITHOUT WARRANTY OF ANY KIND, EXPRESS OR IMPLIED, INCLUDING
 * BUT NOT LIMITED TO THE WARRANTIES OF MERCHANTABILITY, FITNESS FOR A PARTICULAR PURPOSE AND
 * NONINFRINGEMENT. IN NO EVENT SHALL THE AUTHORS OR COPYRIGHT HOLDERS BE LIABLE FOR ANY CLAIM,
 * DAMAGES OR OTHER LIABILITY, WHETHER IN AN ACTION OF CONTRACT, TORT OR OTHERWISE, ARISING FROM,
 * OUT OF OR IN CONNECTION WITH THE SOFTWARE OR THE USE OR OTHER DEALINGS IN THE SOFTWARE.
 *
 * That licence covers this file alone, so that any program may include it.
 *
 * Every macro is an expression and evaluates each argument once. Outside the tool, and with
 * NVALGRIND, handles are 0 and the program runs as its serial self. */
#ifndef SFGRIND_H
#define SFGRIND_H

#include <stdint.h>

#if defined(__has_include)
#if __has_include("valgrind.h")
#include "valgrind.h"
#endif
#endif
#ifndef __VALGRIND_H
#include <valgrind/valgrind.h>
#endif

typedef uintptr_t SfTask;
typedef uintptr_t SfFinish;

/* These numbers are an ABI: append, never renumber. */
typedef enum {
   VG_USERREQ__SFGRIND_SPAWN = VG_USERREQ_TOOL_BASE('S', 'F'),
   VG_USERREQ__SFGRIND_SYNC,
   VG_USERREQ__SFGRIND_ASYNC,
   VG_USERREQ__SFGRIND_ASYNC_IN,
   VG_USERREQ__SFGRIND_FINISH_BEGIN,
   VG_USERREQ__SFGRIND_FINISH_END,
   VG_USERREQ__SFGRIND_CREATE,
   VG_USERREQ__SFGRIND_GET,
   VG_USERREQ__SFGRIND_TASK_BEGIN,
   VG_USERREQ__SFGRIND_TASK_END,
   VG_USERREQ__SFGRIND_ISOLATED_BEGIN,
   VG_USERREQ__SFGRIND_ISOLATED_END,
   VG_USERREQ__SFGRIND_LOCK_ACQUIRED,
   VG_USERREQ__SFGRIND_LOCK_RELEASED,
   VG_USERREQ__SFGRIND_SIGNAL,
   VG_USERREQ__SFGRIND_WAIT,
   VG_USERREQ__SFGRIND_IGNORE_BEGIN,
   VG_USERREQ__SFGRIND_IGNORE_END,
   VG_USERREQ__SFGRIND_BENIGN,
   VG_USERREQ__SFGRIND_FORGET,
   VG_USERREQ__SFGRIND_COUNT_RACES,
   VG_USERREQ__SFGRIND_OP_BEGIN,
   VG_USERREQ__SFGRIND_OP_END,
   VG_USERREQ__SFGRIND_NO_COMMUTE,
   VG_USERREQ__SFGRIND_CREATE_PURE,
   VG_USERREQ__SFGRIND_GRANT
} Vg_SfgrindClientRequest;

/* Keeps a discarded result from drawing a warning. */
static __inline__ __attribute__((always_inline, unused)) uintptr_t sfgrind_value_(uintptr_t value)
{
   return value;
}

/* Arguments are evaluated first, so that their accesses precede the request. */
#define SFGRIND_REQUEST_(name, a, b, c) \
   sfgrind_value_(__extension__({ \
      uintptr_t sfgrind_a_ = (uintptr_t)(a); \
      uintptr_t sfgrind_b_ = (uintptr_t)(b); \
      uintptr_t sfgrind_c_ = (uintptr_t)(c); \
      (void)sfgrind_a_, (void)sfgrind_b_, (void)sfgrind_c_; \
      (uintptr_t) VALGRIND_DO_CLIENT_REQUEST_EXPR(0, VG_USERREQ__SFGRIND_##name, sfgrind_a_, \
                                                  sfgrind_b_, sfgrind_c_, 0, 0); \
   }))
#define SFGRIND_EVENT_(name, a, b, c) ((void)SFGRIND_REQUEST_(name, a, b, c))

/* A child, joined by SYNC, by the end of the finish it was declared in, or by its parent's end. */
#define SFGRIND_SPAWN() SFGRIND_REQUEST_(SPAWN, 0, 0, 0)
/* Joins this task's spawns since its innermost own open finish. Joins no async or future. */
#define SFGRIND_SYNC() SFGRIND_EVENT_(SYNC, 0, 0, 0)

/* A child that may outlive its parent, joined by the innermost enclosing finish. */
#define SFGRIND_ASYNC() SFGRIND_REQUEST_(ASYNC, 0, 0, 0)
/* The same, joined by the enclosing finish `f`, which its descendants inherit. */
#define SFGRIND_ASYNC_IN(f) SFGRIND_REQUEST_(ASYNC_IN, f, 0, 0)
#define SFGRIND_FINISH_BEGIN() SFGRIND_REQUEST_(FINISH_BEGIN, 0, 0, 0)
#define SFGRIND_FINISH_END(f) SFGRIND_EVENT_(FINISH_END, f, 0, 0)

/* A future, joined only by GET. It is its own finish scope. */
#define SFGRIND_CREATE() SFGRIND_REQUEST_(CREATE, 0, 0, 0)
/* Orders the end of a future or async before what follows. Any task, any number of times. */
#define SFGRIND_GET(t) SFGRIND_EVENT_(GET, t, 0, 0)

/* Bracket a declared task's body: at once or later, on any thread, nested like calls. */
#define SFGRIND_TASK_BEGIN(t) SFGRIND_EVENT_(TASK_BEGIN, t, 0, 0)
#define SFGRIND_TASK_END(t) SFGRIND_EVENT_(TASK_END, t, 0, 0)

static __inline__ __attribute__((always_inline, unused)) void sfgrind_end_task_(const SfTask *task)
{
   SFGRIND_TASK_END(*task);
}

/* The volatile pointer keeps the body out of this frame; the cleanup also runs on a throw. */
static __attribute__((noinline, unused)) SfTask sfgrind_run_task_(SfTask task, void (*fn)(void *),
                                                                  void *arg)
{
   void (*volatile body)(void *) = fn;
   SfTask running __attribute__((cleanup(sfgrind_end_task_))) = task;
   SFGRIND_EVENT_(TASK_BEGIN, running, 1, 0); /* 1: this frame has a small, fixed size */
   body(arg);
   return task;
}

#define SFGRIND_CALL_(name, fn, arg) \
   sfgrind_value_(__extension__({ \
      void (*sfgrind_fn_)(void *) = (fn); \
      void *sfgrind_arg_ = (arg); \
      sfgrind_run_task_(SFGRIND_REQUEST_(name, 0, 0, 0), sfgrind_fn_, sfgrind_arg_); \
   }))

/* Declare a task, run `void fn(void *)` at once in a frame of its own, and yield the SfTask. */
#define SFGRIND_SPAWN_CALL(fn, arg) SFGRIND_CALL_(SPAWN, fn, arg)
#define SFGRIND_ASYNC_CALL(fn, arg) SFGRIND_CALL_(ASYNC, fn, arg)
#define SFGRIND_CREATE_CALL(fn, arg) SFGRIND_CALL_(CREATE, fn, arg)

/* Excludes other isolated blocks. Never orders. */
#define SFGRIND_ISOLATED_BEGIN() SFGRIND_EVENT_(ISOLATED_BEGIN, 0, 0, 0)
#define SFGRIND_ISOLATED_END() SFGRIND_EVENT_(ISOLATED_END, 0, 0, 0)

/* A home-made lock named by the address `p`. */
#define SFGRIND_LOCK_ACQUIRED(p) SFGRIND_EVENT_(LOCK_ACQUIRED, p, 0, 0)
#define SFGRIND_LOCK_RELEASED(p) SFGRIND_EVENT_(LOCK_RELEASED, p, 0, 0)

/* What precedes earlier signals on `p` precedes what follows the wait. */
#define SFGRIND_SIGNAL(p) SFGRIND_EVENT_(SIGNAL, p, 0, 0)
#define SFGRIND_WAIT(p) SFGRIND_EVENT_(WAIT, p, 0, 0)

/* Skip this task's accesses, and the library locks and atomics that it uses meanwhile. */
#define SFGRIND_IGNORE_BEGIN() SFGRIND_EVENT_(IGNORE_BEGIN, 0, 0, 0)
#define SFGRIND_IGNORE_END() SFGRIND_EVENT_(IGNORE_END, 0, 0, 0)
/* Skip a range until it is freed. */
#define SFGRIND_BENIGN(addr, len) SFGRIND_EVENT_(BENIGN, addr, len, 0)
/* A custom allocator recycles the range. */
#define SFGRIND_FORGET(addr, len) SFGRIND_EVENT_(FORGET, addr, len, 0)

/* The number of race reports so far. */
#define SFGRIND_COUNT_RACES() sfgrind_count_(SFGRIND_REQUEST_(COUNT_RACES, 0, 0, 0))
static __inline__ __attribute__((always_inline, unused)) unsigned sfgrind_count_(uintptr_t count)
{
   return (unsigned)count;
}

/* An atomic commutative operation. Accesses inside operations race only with plain ones. */
#define SFGRIND_OP_BEGIN(obj, op) SFGRIND_EVENT_(OP_BEGIN, obj, op, 0)
#define SFGRIND_OP_END() SFGRIND_EVENT_(OP_END, 0, 0, 0)
/* These two operations must not run in parallel on `obj`. */
#define SFGRIND_NO_COMMUTE(obj, op1, op2) SFGRIND_EVENT_(NO_COMMUTE, obj, op1, op2)

/* A future that does no I/O and touches only its own stack and blocks, granted ranges and
 * read-only memory. */
#define SFGRIND_CREATE_PURE() SFGRIND_REQUEST_(CREATE_PURE, 0, 0, 0)
#define SFGRIND_GRANT(t, addr, len) SFGRIND_EVENT_(GRANT, t, addr, len)

#endif
