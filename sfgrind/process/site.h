/* Sites: the code behind an access, as far as history remembers it. Equal sites share an id.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_PROCESS_SITE_H
#define SFGRIND_PROCESS_SITE_H

#include "port/id_pool.h"
#include "port/site.h"
#include "process/code.h"

/* Whether an access is atomic. */
typedef enum {
   EVIDENCE_PLAIN_SHAPE, /* no atomic compiles to it */
   EVIDENCE_PLAIN_SOURCE,
   EVIDENCE_NONE,
   EVIDENCE_ATOMIC
} Evidence;

/* What an atomic store or update shows of its variable. */
typedef enum {
   OBJECT_UNKNOWN,
   OBJECT_ORDINARY, /* as the compiler's built-ins and OpenMP take it; a plain load can be written
                     */
   OBJECT_ATOMIC
} ObjectType;

/* Which of the bytes that it loads a site stands for: see analysis/loads.h. */
typedef enum {
   PART_ALL,     /* that it is given */
   PART_DOUBTED, /* likewise, but they may not be read */
   PART_HOISTED,
   PART_UNKNOWN, /* those that are read, which are found out when it first runs */
   PART_UNGATED, /* likewise, leaving out those that are checked at their gates */
   PART_GATED    /* likewise, should its gates let them pass */
} LoadPart;

typedef struct {
   uint8_t evidence, object, part;
} Nature;

typedef struct Site {
   struct Site *next; /* these two are a VgHashNode */
   UWord hash;
   Addr ip;
   Addr caller;       /* in user code, where `ip` is in a library */
   ExeContext *stack; /* where the whole of it is known */
   SizeT size;
   const uint64_t *key; /* if its accesses are told apart by caller, that caller's key */
   SiteId id;
   SiteId misaligned; /* its twin for such addresses, once there is one */
   /* For a load that is not known to read all its bytes: the twins that stand for those that it
    * reads and for those that it may, once it has run. */
   struct {
      SiteId site;
      UInt bytes;
   } parts[2];
   bool is_split;
   UWord file; /* tells code apart that has been mapped at one address */
   bool is_write;
   bool destroys; /* a free, a return, or a call that destroys a lock or the like */
   bool ends_frame;
   bool may_be_blind; /* that is looked into when it first runs under a lock */
   uint8_t class;
   Nature nature;
   uint8_t traits; /* AccessTraits */
} Site;

extern IdPool sites;

static inline Site *site_at(SiteId id)
{
   return ID_POOL_AT(&sites, Site, id);
}

Site *site_for_instruction(Addr ip, SizeT size, bool is_write, Nature nature);
/* What to record for a keyed site that is running now; 0 if it works for a runtime. */
SiteId site_with_caller(const Site *site);
/* The same for an access that the running library function asks of the tool or the kernel. */
SiteId site_for_call(SizeT size, bool is_write);
SiteId site_for_destruction(SizeT size);
/* The frame of the function that returns at `ip` dies. */
SiteId site_for_return(Addr ip, SizeT size);
/* The same without unwinding, for a wrapper that knows its function and its return address. */
SiteId site_for_wrapper(Addr function, Addr caller, SizeT size, bool is_write);
/* An access that a runtime makes on the user's behalf, to the user's memory. */
SiteId site_for_stack(ExeContext *stack, SizeT size, bool is_write);
/* No atomic compiles to a misaligned move. */
Site *site_when_misaligned(Site *site);
Site *site_for_part(const Site *site, LoadPart part);
ExeContext *site_stack(const Site *site);

#endif
