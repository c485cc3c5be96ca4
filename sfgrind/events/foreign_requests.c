/* The requests of helgrind.h and drd.h, which many programs carry already. The two headers give the
 * same numbers to what they share. None of the arguments is trusted.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "errors/notes.h"
#include "events/requests.h"
#include "history/history.h"
#include "kernel/kernel_call.h"
#include "model/locks/lock.h"
#include "model/sync_object.h"
#include "process/heap.h"
#include "process/memory.h"
#include "process/thread.h"

#include "helgrind.h"

/* It defers to helgrind.h if that came first. */
#include "drd.h"

enum { LONGEST_MACRO_NAME = 60 };

/* A home-made lock often begins with the pthread mutex that it is built on. */
static uintptr_t lock_key(Addr lock)
{
   return lock + 1;
}

static void forget_object(uintptr_t key)
{
   sync_objects_forget((Range){key, key + 1});
}

static bool handle_order(const UWord *args)
{
   Addr object = args[1];
   switch (args[0]) {
   case _VG_USERREQ__HG_USERSO_SEND_PRE:
   case _VG_USERREQ__HG_POSIX_SEM_RELEASED:
   case VG_USERREQ__DRD_ANNOTATE_SEM_POST_PRE:
      sync_signal(object);
      return true;
   case _VG_USERREQ__HG_USERSO_RECV_POST:
   case _VG_USERREQ__HG_POSIX_SEM_ACQUIRED:
   case VG_USERREQ__DRD_ANNOTATE_SEM_WAIT_POST:
      sync_wait(object);
      return true;
   case _VG_USERREQ__HG_USERSO_FORGET_ALL:
   case _VG_USERREQ__HG_POSIX_SEM_INIT_POST:
   case _VG_USERREQ__HG_POSIX_SEM_DESTROY_PRE:
   case VG_USERREQ__DRD_ANNOTATE_SEM_INIT_PRE:
   case VG_USERREQ__DRD_ANNOTATE_SEM_DESTROY_POST:
      sync_forget_signals(object);
      return true;
   case _VG_USERREQ__HG_PTHREAD_MUTEX_ACQUIRE_POST:
      lock_acquire(lock_key(object), LOCK_EXCLUSIVE);
      return true;
   case _VG_USERREQ__HG_PTHREAD_RWLOCK_ACQUIRED:
      lock_acquire(lock_key(object), (Int)args[2] ? LOCK_EXCLUSIVE : LOCK_SHARED);
      return true;
   case _VG_USERREQ__HG_PTHREAD_MUTEX_UNLOCK_PRE:
   case _VG_USERREQ__HG_PTHREAD_RWLOCK_RELEASED:
      if (!lock_release(lock_key(object)))
         lock_release_for_holder(lock_key(object));
      return true;
   case _VG_USERREQ__HG_PTHREAD_MUTEX_INIT_POST:
   case _VG_USERREQ__HG_PTHREAD_MUTEX_DESTROY_PRE:
   case _VG_USERREQ__HG_PTHREAD_RWLOCK_INIT_POST:
   case _VG_USERREQ__HG_PTHREAD_RWLOCK_DESTROY_PRE:
   case _VG_USERREQ__HG_PTHREAD_BARRIER_DESTROY_PRE:
      forget_object(lock_key(object));
      return true;
   case _VG_USERREQ__HG_PTHREAD_BARRIER_INIT_PRE:
      barrier_create(lock_key(object), args[2]);
      return true;
   case _VG_USERREQ__HG_PTHREAD_BARRIER_RESIZE_PRE:
      barrier_resize(lock_key(object), args[2]);
      return true;
   case _VG_USERREQ__HG_PTHREAD_BARRIER_WAIT_PRE:
      barrier_arrive(lock_key(object));
      return true;
   default:
      return false;
   }
}

static void set_ignoring(bool writes, bool begins)
{
   uint32_t *depth = &running_thread->ignoring[writes];
   strand_end();
   if (begins)
      ++*depth;
   else if (*depth)
      --*depth;
}

/* A macro that the header's own tool lacks sends its name: drd.h's with its arguments. */
static void handle_by_name(const UWord *args)
{
   static const HChar *const without_effect[] = {"ANNOTATE_TRACE_MEMORY", "ANNOTATE_THREAD_NAME",
                                                 "ANNOTATE_NO_OP",        "ANNOTATE_FLUSH_STATE",
                                                 "ANNOTATE_EXPECT_RACE",  "ANNOTATE_PCQ_CREATE",
                                                 "ANNOTATE_PCQ_DESTROY",  NULL};
   SizeT size = client_string_size(args[1]);
   const HChar *name =
      size && size <= LONGEST_MACRO_NAME ? (const HChar *)args[1] : "an annotation";
   bool has_arguments = args[0] == VG_USERREQ__DRD_ANNOTATION_UNIMP;
   if (VG_(string_match)("ANNOTATE_IGNORE_*", name))
      set_ignoring(VG_(strstr)(name, "_WRITES_"), VG_(strstr)(name, "_BEGIN"));
   else if (has_arguments && VG_STREQ(name, "ANNOTATE_BARRIER_INIT"))
      barrier_resize(lock_key(args[2]), args[3]);
   else if (has_arguments && VG_STREQ(name, "ANNOTATE_BARRIER_WAIT_BEFORE"))
      barrier_arrive(lock_key(args[2]));
   else if (has_arguments && VG_STREQ(name, "ANNOTATE_BARRIER_DESTROY"))
      forget_object(lock_key(args[2]));
   else if (has_arguments && VG_STREQ(name, "ANNOTATE_BARRIER_WAIT_AFTER"))
      return;
   else if (!matches_any(without_effect, name))
      not_checked("the program uses %s, whose arguments its header drops; reports may lack the "
                  "order or the exemption that it declares",
                  name);
}

static void set_checking(Addr start, SizeT size, bool checked)
{
   Range range = {start, start + size};
   if (!size || !memory_is_mapped(range))
      return;
   if (checked)
      history_forget(range);
   else if (size <= LARGEST_BENIGN_RANGE)
      history_mark_benign(range);
   else
      not_checked("an annotation that exempts more than 1 GiB from checking is not followed");
}

static Word clean_block(Addr start)
{
   const Block *block = heap_live_block(HEAP_MALLOC, start);
   if (!block)
      return -1;
   history_forget(block->range);
   return (Word)block_size(block);
}

bool handle_foreign_request(const UWord *args, UWord *result)
{
   switch (args[0]) {
   case VG_USERREQ__HG_CLEAN_MEMORY:
   case _VG_USERREQ__HG_ARANGE_MAKE_TRACKED:
   case VG_USERREQ__DRD_FINISH_SUPPRESSION:
      set_checking(args[1], args[2], true);
      break;
   case _VG_USERREQ__HG_ARANGE_MAKE_UNTRACKED:
   case VG_USERREQ__DRD_START_SUPPRESSION:
      set_checking(args[1], args[2], false);
      break;
   case _VG_USERREQ__HG_CLEAN_MEMORY_HEAPBLOCK:
      *result = clean_block(args[1]);
      break;
   case VG_USERREQ__DRD_RECORD_LOADS:
   case VG_USERREQ__DRD_RECORD_STORES:
      set_ignoring(args[0] == VG_USERREQ__DRD_RECORD_STORES, !args[1]);
      break;
   case VG_USERREQ__DRD_GET_VALGRIND_THREAD_ID:
      *result = running_thread->tid;
      break;
   case VG_USERREQ__DRD_GET_DRD_THREAD_ID:
      *result = running_thread->model.id;
      break;
   case _VG_USERREQ__HG_CLIENTREQ_UNIMP:
   case VG_USERREQ__DRD_ANNOTATION_UNIMP:
      if (model.task)
         handle_by_name(args);
      break;
   /* These change nothing here. The program gets the answer that it gets without a tool. */
   case _VG_USERREQ__HG_PTHREAD_MUTEX_ACQUIRE_PRE:
   case _VG_USERREQ__HG_PTHREAD_MUTEX_UNLOCK_POST:
   case _VG_USERREQ__HG_GET_ABITS:
   case VG_USERREQ__DRD_ANNOTATE_SEM_WAIT_PRE:
   case VG_USERREQ__DRD_IGNORE_MUTEX_ORDERING:
   case VG_USERREQ__DRD_START_TRACE_ADDR:
   case VG_USERREQ__DRD_STOP_TRACE_ADDR:
   case VG_USERREQ__DRD_SET_THREAD_NAME:
      return false;
   default:
      if (!model.task || handle_order(args))
         break;
      not_checked("the program makes request 0x%lX of Helgrind or DRD, for which sfgrind has no "
                  "model",
                  args[0]);
      return false;
   }
   return true;
}
