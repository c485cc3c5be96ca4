/* From the form of an atomic instruction to its edges.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "instrument/atomic_access.h"
#include "client/thread.h"
#include "events/call_access.h"
#include "instrument/access.h"
#include "model/worksharing.h"

/* Whether the bits are those of a floating-point number of everyday magnitude. */
static bool looks_like_real(UWord bits, SizeT size)
{
   if (size == sizeof(double))
      return !(bits << 1) || ((bits >> 52 & 0x7FF) - 0x2FF) < 0x200;
   return size == sizeof(float) && (!(UInt)(bits << 1) || ((bits >> 23 & 0xFF) - 0x3F) < 0x80);
}

/* OpenMP's atomics are relaxed unless the program says otherwise, and a binary does not show that.
 * So there, only the shapes of locks, flags, reference counts and barriers acquire. */
static unsigned atomic_effects(UWord form, SizeT size, UWord found, UWord expected, UWord stored)
{
   TaskKind kind = model.task->kind;
   bool relaxed = !(form & ATOMIC_FROM_LIBRARY)
                  && (kind == TASK_IMPLICIT || kind == TASK_EXPLICIT || kind == TASK_TEAM);
   switch (form & ATOMIC_OPERATION_MASK) {
   case ATOMIC_LOAD:
      return ATOMIC_ACQUIRES;
   case ATOMIC_STORE:
      return ATOMIC_RELEASES;
   case ATOMIC_EXCHANGE:
      return ATOMIC_ACQUIRES | ATOMIC_RELEASES;
   case ATOMIC_COMPARE_EXCHANGE:
      if (relaxed && looks_like_real(expected, size) && looks_like_real(stored, size))
         return 0;
      return found == expected ? ATOMIC_ACQUIRES | ATOMIC_RELEASES : ATOMIC_ACQUIRES;
   default: {
      bool acquires = (found == 1 && stored == 0)
                      || form & (relaxed ? ATOMIC_RESULT_TESTED : ATOMIC_RESULT_USED);
      return ATOMIC_COUNTS | ATOMIC_RELEASES | (acquires ? ATOMIC_ACQUIRES : 0);
   }
   }
}

void access_atomic(Addr address, Site *site, UWord form, UWord found, UWord expected, UWord stored)
{
   Access access;
   /* A lock that is taken now may be released by a plain store once there are other tasks. */
   bool alone =
      model.task && !model_is_parallel() && checking_enabled && !model.task->run->ignoring;
   UWord operation = form & ATOMIC_OPERATION_MASK;
   if (alone && (operation == ATOMIC_EXCHANGE || operation == ATOMIC_COMPARE_EXCHANGE) && !found)
      access_flag(address, site->size, 0);
   if (!access_describe(&access, address, site) || range_holds(access.unchecked, address))
      return;
   /* The C++ library's own reference counts would order every task that uses a stream. */
   if (site->class == CODE_LIBRARY
       && VG_(string_match)("libstdc++*", code_object(site->ip))
              && data_class(address) != CODE_USER)
      return;
   if (form & ATOMIC_RESULT_USED)
      worksharing_note_claim();
   unsigned effects = atomic_effects(form, site->size, found, expected, stored);
   if (effects)
      history_atomic(&access, effects);
   running_thread->unacquired =
      effects & ATOMIC_COUNTS && !(effects & ATOMIC_ACQUIRES) ? address : 0;
}

void access_fence(void)
{
   if (running_thread->unacquired && thread_is_checked())
      history_acquire(running_thread->unacquired);
   running_thread->unacquired = 0;
}
