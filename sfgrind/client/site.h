/* Sites: the code behind an access, as far as history remembers it. Equal sites share an id.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_CLIENT_SITE_H
#define SFGRIND_CLIENT_SITE_H

#include "history/cache.h"
#include "client/code.h"

typedef struct Site {
   struct Site *next; /* these two are a VgHashNode */
   UWord hash;
   Addr ip;
   Addr caller;       /* in user code, where `ip` is in a library */
   ExeContext *stack; /* where the whole of it is known */
   SizeT size;
   bool is_write;
   uint8_t class;
   const uint64_t *key; /* if its accesses are told apart by caller, that caller's key */
   SiteId id;
   CacheSlot *first_slot;
   Addr last_caller; /* a memo for site_with_caller */
   SiteId last_derived;
} Site;

extern IdPool sites;

static inline Site *site_at(SiteId id)
{
   return ID_POOL_AT(&sites, Site, id);
}

Site *site_for_instruction(Addr ip, SizeT size, bool is_write);
/* What to record for a keyed site that is running now; 0 if it works for a runtime. */
SiteId site_with_caller(Site *site);
/* The same for an access that the running library function asks of the tool or the kernel. */
SiteId site_for_call(SizeT size, bool is_write);
/* The same without unwinding, for a wrapper that knows its function and its return address. */
SiteId site_for_wrapper(Addr function, Addr caller, SizeT size, bool is_write);

ExeContext *site_stack(const Site *site);

#endif
