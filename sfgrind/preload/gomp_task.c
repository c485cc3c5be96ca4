/* libgomp's tasks. Each runs through run_task, with a header in front of its data.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "preload/gomp.h"

/* From gomp-constants.h. */
enum {
   FLAG_FINAL = 1 << 1,
   FLAG_DEPEND = 1 << 3,
   FLAG_GRAINSIZE = 1 << 9,
   FLAG_IF = 1 << 10,
   FLAG_NOGROUP = 1 << 11,
   FLAG_REDUCTION = 1 << 12,
   FLAG_DETACH = 1 << 13,
   FLAGS_KNOWN = 0x7F1F,
   FLAG_NOWAIT = 1, /* of a target or interop construct */
   TARGET_FLAGS_KNOWN = 3
};
enum { OBJECT_IN = 1, OBJECT_MUTEX = 4, OBJECT_SET = 5 };

/* Arguments that GOMP_task and GOMP_taskloop share. */
enum { FUNCTION, DATA, COPY, SIZE, ALIGNMENT };

/* Waking a thread for a task costs far more than a small task does. Running one at once is always
 * allowed, and changes no verdict, so only the first after each barrier are left to the runtime. */
enum { MOST_DEFERRED = 1024 };
/* A chain of tasks, each made by the last, would overflow the stack if all ran at once. */
enum { MOST_NESTED = 64 };

typedef struct {
   Word mirror[3]; /* the data's first words, in which libgomp keeps an event or a loop's bounds */
   unsigned mirrored;
   unsigned flags; /* OmpTaskFlag */
   bool detached, declared_when_copied;
   void (*function)(void *);
   void (*copy)(void *to, void *from);
   void *data;                     /* the creator's, or NULL if a copy follows the header */
   size_t size, alignment, offset; /* of that copy */
   const Word *dependences;
   Word task; /* 0: it runs at once, and is declared then */
} Header;

#define ALIGNED_ALLOCA(size, alignment) \
   ((void *)(((Word)__builtin_alloca((size) + (alignment)) + (alignment)-1) & -(alignment)))

/* From release 13 on, gcc passes omp_all_memory as a null address to write. */
static void depend(Word task, Word address, DependKind kind)
{
   request3(REQUEST_OMP_TASK_DEPEND, task, address,
            !address && kind == DEPEND_OUT ? DEPEND_ALL_MEMORY : kind);
}

/* The older layout is: count, writers, addresses. The newer: 0, count, writers, mutexes, readers,
 * addresses, and then depend objects. */
static void add_dependences(Word task, const Word *list)
{
   bool older = list[0] != 0;
   Word count = older ? list[0] : list[1], writers = older ? list[1] : list[2];
   Word mutexes = older ? writers : writers + list[3], plain = older ? count : mutexes + list[4];
   const Word *item = list + (older ? 2 : 5);
   if (!is_as_assumed(writers <= mutexes && mutexes <= plain && plain <= count,
                      "a list of dependences"))
      return;
   for (Word i = 0; i < plain; i++)
      depend(task, item[i], i < writers ? DEPEND_OUT : i < mutexes ? DEPEND_MUTEX : DEPEND_IN);
   for (Word i = plain; i < count; i++) {
      const Word *object = (const Word *)item[i];
      is_as_assumed(object[1] >= OBJECT_IN && object[1] <= OBJECT_SET, "a depend object");
      depend(task, object[0],
             object[1] == OBJECT_IN      ? DEPEND_IN
             : object[1] == OBJECT_MUTEX ? DEPEND_MUTEX
             : object[1] == OBJECT_SET   ? DEPEND_SET
                                         : DEPEND_OUT);
   }
}

/* The outlined function's first line is the directive's. */
static Word declare(unsigned flags, const Word *dependences, Word function)
{
   Word task = request3(REQUEST_OMP_TASK_DECLARE, flags, function, 0);
   if (dependences)
      add_dependences(task, dependences);
   return task;
}

/* A task's data is mostly a few words, for which a call of instrumented code costs too much. */
INLINE void *copy_bytes(void *to, const void *from, size_t size)
{
   size_t done = 0;
   for (; size - done >= sizeof(Word); done += sizeof(Word))
      __builtin_memcpy((char *)to + done, (const char *)from + done, sizeof(Word));
   for (; done < size; done++)
      ((volatile char *)to)[done] = ((const char *)from)[done];
   return to;
}

static void run_task(void *argument)
{
   Header *header = argument;
   Word *data = (Word *)((char *)header + header->offset);
   /* The creator will reuse its data while the task is, logically, still running. */
   if (header->data)
      data =
         copy_bytes(ALIGNED_ALLOCA(header->size, header->alignment), header->data, header->size);
   /* An event is an address, and no task of a loop is empty. */
   if (header->mirrored)
      is_as_assumed(header->mirror[0] != header->mirror[1], "the data of libgomp's task");
   for (unsigned i = 0; i < header->mirrored; i++)
      data[i] = header->mirror[i];
   Word dead_frames = 0;
   Word task = request4(REQUEST_OMP_TASK_BEGIN, header->task, header->flags, (Word)header->function,
                        header->task ? (Word)&dead_frames : 0);
   if (header->detached)
      request3(REQUEST_OMP_TASK_ATTACH, task, header->mirror[0], 0);
   STEP_BELOW_DEAD_FRAMES(dead_frames);
   openmp.tasks_nested++;
   run_outlined(header->function, data);
   openmp.tasks_nested--;
   spread(request1(REQUEST_OMP_TASK_END, task));
}

/* Copy constructors are the creator's work, so the task is declared after them. */
static void copy_task(void *to, void *from)
{
   Header *header = to;
   *header = *(const Header *)from;
   Word *original = header->data;
   void *copy = (char *)header + header->offset;
   if (header->detached && header->mirrored) {
      original[0] = header->mirror[0];
      header->mirrored = 0;
   }
   openmp.in_runtime = false;
   if (header->copy)
      header->copy(copy, original);
   else
      copy_bytes(copy, original, header->size);
   openmp.in_runtime = true;
   header->data = NULL;
   if (header->declared_when_copied)
      header->task = declare(header->flags, header->dependences, (Word)header->function);
}

static Header divert(Call *call, unsigned gomp_flags, bool deferrable)
{
   is_as_assumed(!(gomp_flags & ~FLAGS_KNOWN), "a task's set of flags");
   Word alignment = call->arg[ALIGNMENT] > sizeof(Word) ? call->arg[ALIGNMENT] : sizeof(Word);
   Header header = {.flags = (deferrable ? 0 : OMP_TASK_UNDEFERRED)
                             | (gomp_flags & FLAG_FINAL ? OMP_TASK_FINAL : 0),
                    .function = (void (*)(void *))call->arg[FUNCTION],
                    .copy = (void (*)(void *, void *))call->arg[COPY],
                    .data = (void *)call->arg[DATA],
                    .size = call->arg[SIZE],
                    .alignment = alignment,
                    .offset = (sizeof(Header) + alignment - 1) / alignment * alignment};
   call->arg[FUNCTION] = (Word)run_task;
   call->arg[SIZE] += header.offset;
   call->arg[ALIGNMENT] = alignment;
   return header;
}

static Word create_task(const Call *original)
{
   enum { IF_CLAUSE = 5, FLAGS, DEPENDENCES };
   Call diverted = *original, *call = &diverted;
   unsigned flags = (unsigned)call->arg[FLAGS];
   bool deferrable = (unsigned char)call->arg[IF_CLAUSE];
   Header header = divert(call, flags, deferrable);
   header.detached = flags & FLAG_DETACH;
   header.mirrored = header.detached && header.data;
   header.dependences = flags & FLAG_DEPEND ? (const Word *)call->arg[DEPENDENCES] : NULL;
   bool deferred = deferrable
                   && (flags & FLAG_DETACH || openmp.locks_held
                       || (!openmp.runs_serially
                           && (flags & FLAG_DEPEND || openmp.tasks_deferred < MOST_DEFERRED
                               || openmp.tasks_nested >= MOST_NESTED)));
   openmp.tasks_deferred += deferred;
   header.declared_when_copied = deferred || header.dependences;
   call->arg[IF_CLAUSE] = deferred;
   call->arg[DATA] = (Word)&header;
   if (header.copy || (!deferred && header.dependences)) {
      call->arg[COPY] = (Word)copy_task;
   } else if (deferred) {
      /* With a copy function of ours, libgomp would no longer discard a cancelled task. */
      Header *joined = ALIGNED_ALLOCA(call->arg[SIZE], header.alignment);
      header.detached = false;
      copy_task(joined, &header);
      joined->detached = flags & FLAG_DETACH;
      call->arg[DATA] = (Word)joined;
   }
   return invoke_runtime(call);
}

static Word count_loop_tasks(const Call *call, unsigned flags)
{
   enum { TASKS = 6, START = 8, END, STEP };
   Word step = call->arg[STEP], distance = call->arg[END] - call->arg[START];
   if (!(flags & FLAG_GRAINSIZE) || !step || !call->arg[TASKS])
      return call->arg[TASKS];
   return ((intptr_t)step < 0 ? -distance / -step : distance / step) / call->arg[TASKS];
}

static Word create_loop_tasks(const Call *original)
{
   enum { FLAGS = 5 };
   Call diverted = *original, *call = &diverted;
   unsigned flags = (unsigned)call->arg[FLAGS];
   Header header = divert(call, flags, flags & FLAG_IF);
   header.mirrored = 2;
   if (flags & FLAG_REDUCTION)
      header.mirror[2] = ((const Word *)header.data)[2];
   header.declared_when_copied = flags & FLAG_IF && count_loop_tasks(call, flags) <= MOST_DEFERRED
                                 && !openmp.runs_serially && !runtime_of(call)->in_final();
   if (!header.declared_when_copied)
      call->arg[FLAGS] &= ~(Word)FLAG_IF;
   if (header.declared_when_copied || header.copy)
      call->arg[COPY] = (Word)copy_task;
   call->arg[DATA] = (Word)&header;
   if (flags & FLAG_NOGROUP)
      return invoke_runtime(call);
   request(REQUEST_OMP_TASKGROUP_BEGIN);
   return call_then_tell(call, REQUEST_OMP_TASKGROUP_END);
}

/* To the specification, these are tasks with nothing in them. */
static Word run_empty_task(const Call *call, Word dependences, bool deferrable)
{
   invoke_runtime(call);
   if (dependences)
      request1(REQUEST_OMP_TASK_END, declare(deferrable ? OMP_TASK_TARGET : OMP_TASK_UNDEFERRED,
                                             (const Word *)dependences, 0));
   return 0;
}

/* The model keeps the nowait; libgomp does the work at once. */
static bool take_nowait(Call *call, unsigned flags)
{
   is_as_assumed(!((unsigned)call->arg[flags] & ~TARGET_FLAGS_KNOWN),
                 "a target construct's set of flags");
   bool nowait = call->arg[flags] & FLAG_NOWAIT;
   call->arg[flags] &= ~(Word)FLAG_NOWAIT;
   return nowait;
}

/* The argument after the flags has the dependences. */
static Word use_device(Call *call, unsigned flags)
{
   bool nowait = take_nowait(call, flags);
   return run_empty_task(call, call->arg[flags + 1], nowait);
}

/* A region's data is laid out for the device, so its function is passed on the side. */
static PER_THREAD const Header *target_region;

static void run_target_region(void *data)
{
   const Header *header = target_region;
   /* libgomp copies the list of addresses for a region that it defers. */
   data = copy_bytes(ALIGNED_ALLOCA(header->size, sizeof(Word)), data, header->size);
   Word task = request3(REQUEST_OMP_TASK_BEGIN, header->task, 0, 0);
   request(REQUEST_OMP_TASKGROUP_BEGIN);
   run_outlined(header->function, data);
   request(REQUEST_OMP_TASKGROUP_END);
   request1(REQUEST_OMP_TASK_END, task);
}

/* No device has this function, so libgomp runs it on the host, at once. */
static Word run_target(Call *call, Word addresses, bool nowait, Word dependences)
{
   Header header = {.function = (void (*)(void *))call->arg[1],
                    .size = addresses * sizeof(Word),
                    .task = declare(nowait ? OMP_TASK_TARGET : OMP_TASK_UNDEFERRED,
                                    (const Word *)dependences, call->arg[1])};
   call->arg[1] = (Word)run_target_region;
   target_region = &header;
   invoke_runtime(call);
   target_region = NULL;
   return 0;
}

WRAP_GOMP(GOMP_task, create_task(call))
WRAP_GOMP(GOMP_taskloop, create_loop_tasks(call))
WRAP_GOMP(GOMP_taskloop_ull, create_loop_tasks(call))
WRAP_GOMP(GOMP_taskwait, call_then_tell(call, REQUEST_OMP_TASKWAIT))
WRAP_GOMP(GOMP_taskwait_depend, run_empty_task(call, call->arg[0], false))
WRAP_GOMP(GOMP_taskwait_depend_nowait, run_empty_task(call, call->arg[0], true))
WRAP_GOMP(GOMP_taskgroup_start, call_then_tell(call, REQUEST_OMP_TASKGROUP_BEGIN))
WRAP_GOMP(GOMP_taskgroup_end, call_then_tell(call, REQUEST_OMP_TASKGROUP_END))
WRAP_GOMP(omp_fulfill_event, (request1(REQUEST_OMP_FULFIL, call->arg[0]), invoke_runtime(call)))
WRAP_GOMP(omp_fulfill_event_, (request1(REQUEST_OMP_FULFIL, call->arg[0]), invoke_runtime(call)))
WRAP_GOMP(GOMP_target, run_target(call, call->arg[3], false, 0))
WRAP_GOMP(GOMP_target_ext, run_target(call, call->arg[2], take_nowait(call, 6), call->arg[7]))
WRAP_GOMP(GOMP_target_update_ext, use_device(call, 5))
WRAP_GOMP(GOMP_target_enter_exit_data, use_device(call, 5))
WRAP_GOMP(GOMP_interop, use_device(call, 9))
