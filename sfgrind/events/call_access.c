/* Accesses by calls.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "events/call_access.h"
#include "events/inquiry.h"
#include "process/site.h"
#include "process/thread.h"
#include "verdict/purity.h"

static bool describe_call(Access *access, Range range, bool is_write, bool destroys)
{
   if (!thread_is_checked() || thread_ignores(is_write) || range.start == range.end)
      return false;
   *access =
      (Access){.address = range.start, .size = range.end - range.start, .is_write = is_write};
   access->site =
      destroys ? site_for_destruction(access->size) : site_for_call(access->size, is_write);
   if (access->site && model.task->run->purity)
      purity_check_access(range, site_at(access->site));
   if (access->site)
      inquiry_access(range.start, site_at(access->site), RULE_NONE);
   return access->site != 0;
}

void access_by_call(Range range, bool is_write)
{
   Access access;
   if (describe_call(&access, range, is_write, false))
      history_access(&access);
}

void access_from_site(SiteId id, Addr address)
{
   const Site *site = id ? site_at(id) : NULL;
   if (site && !thread_ignores(site->is_write))
      history_access(
         &(Access){.address = address, .size = site->size, .site = id, .is_write = site->is_write});
}

ExeContext *access_by_free(Range range)
{
   Access access;
   if (!describe_call(&access, range, true, true))
      return NULL;
   history_access_sparsely(&access);
   return site_at(access.site)->stack;
}

void access_flag(Addr address, SizeT size, unsigned effects)
{
   history_atomic(&(Access){.address = address, .size = size}, effects | ATOMIC_DEDICATES);
}
