/* Deciding whether an access counts, and on whose behalf it is made.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "instrument/access.h"
#include "events/signal.h"
#include "history/scatter.h"
#include "model/worksharing.h"
#include "verdict/purity.h"
#include "client/stack.h"
#include "client/thread.h"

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

bool access_describe(Access *access, Addr address, Site *site)
{
   if (SF_UNLIKELY(running_thread->in_handlers) && site->is_write && site->class <= CODE_TEMPLATE)
      signal_handler_stores(address, site->size);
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
   bool counts = !thread_ignores(site->is_write) && access_describe(&access, address, site);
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
       && thread_is_checked() && !thread_ignores(false)
       && scatter_read(site->id, address, site->size))
      cache_ignore_access(cache_slot(site->first_slot, address, 0), address);
   else
      refill_slot(address, site);
}

void access_uncached(Addr address, Site *site)
{
   Access access;
   if (!thread_ignores(site->is_write) && access_describe(&access, address, site))
      history_access(&access);
}

void access_thread_identity(Addr return_address, UWord is_number)
{
   CodeClass class = code_class(return_address - 1);
   if (!model.task || model.task->run->ignoring || (class != CODE_USER && class != CODE_TEMPLATE))
      return;
   *(is_number ? &running_awareness->asked_number : &running_awareness->used_tls) = true;
}
