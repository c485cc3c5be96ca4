/* Deciding whether an access counts, and on whose behalf it is made.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "tool/access.h"
#include "history/scatter.h"
#include "model/worksharing.h"
#include "tool/purity.h"
#include "tool/stack.h"
#include "tool/thread.h"

/* While brackets are open, their function's own use of its frame is not checked. */
static Range unchecked_frame(Addr address, const Site *site)
{
   const TaskRun *run = model.task->run;
   Addr line = line_of(address);
   if (line >= run->frame.end || line + LINE_BYTES + CACHE_WIDEST_ACCESS <= run->frame.start
       || code_is_library(site->class))
      return (Range){0};
   bool own = VG_(get_SP)(running_thread->tid) >= run->frame.start + VG_STACK_REDZONE_SZB
                  || (!run->exact_frame && stack_frame_end(1) == run->frame.end);
   return own ? run->frame : (Range){0};
}

static inline bool describe_access(Access *access, Addr address, Site *site)
{
   if (!thread_is_checked())
      return false;
   *access = (Access){.address = address,
                      .size = site->size,
                      .site = site->key ? site_with_caller(site) : site->id,
                      .is_write = site->is_write};
   if (model.task->run->frame.end)
      access->unchecked = unchecked_frame(address, site);
   if (SF_UNLIKELY(model.task->run->purity) && access->site)
      purity_check_access(access);
   return access->site != 0;
}

static __attribute__((noinline)) void refill_slot(Addr address, Site *site)
{
   uint64_t key = site->key ? *site->key : 0;
   CacheSlot *slot = cache_slot(site->first_slot, address, key);
   uint64_t tag = cache_tag(address, site->size, key);
   if (cache_lets_pass(slot, tag, address, site->size))
      return;
   Access access;
   bool counts = describe_access(&access, address, site);
   if (counts)
      cache_access(slot, tag, &access);
   else
      cache_ignore_line(slot, tag, address, site->size);
   /* A key that was stale must not hit again, and a pure task has every access looked at. */
   if (SF_UNLIKELY((site->key && key != *site->key) || (counts && model.task->run->purity)))
      slot->tag = 0;
}

void access_missed(Addr address, Site *site)
{
   const Task *task = model.task;
   if (task && task->run->chunk && !site->is_write && !site->key && !task->run->purity
       && thread_is_checked() && scatter_read(site->id, address, site->size))
      cache_ignore_access(cache_slot(site->first_slot, address, 0), address);
   else
      refill_slot(address, site);
}

void access_uncached(Addr address, Site *site)
{
   Access access;
   if (describe_access(&access, address, site))
      history_access(&access);
}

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
   if (!describe_access(&access, address, site) || range_holds(access.unchecked, address))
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

void access_flag(Addr address, SizeT size, unsigned effects)
{
   history_atomic(&(Access){.address = address, .size = size}, effects);
}

void access_thread_identity(Addr return_address, UWord is_number)
{
   CodeClass class = code_class(return_address - 1);
   if (!model.task || model.task->run->ignoring || (class != CODE_USER && class != CODE_TEMPLATE))
      return;
   *(is_number ? &running_awareness->asked_number : &running_awareness->used_tls) = true;
}

static bool describe_call(Access *access, Range range, bool is_write)
{
   if (!thread_is_checked() || range.start == range.end)
      return false;
   *access =
      (Access){.address = range.start, .size = range.end - range.start, .is_write = is_write};
   access->site = site_for_call(access->size, is_write);
   if (access->site && model.task->run->purity)
      purity_check_access(access);
   return access->site != 0;
}

void access_by_call(Range range, bool is_write)
{
   Access access;
   if (describe_call(&access, range, is_write))
      history_access(&access);
}

ExeContext *access_by_free(Range range)
{
   Access access;
   if (!describe_call(&access, range, true))
      return NULL;
   history_access_sparsely(&access);
   return site_at(access.site)->stack;
}
