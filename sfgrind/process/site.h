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

typedef struct {
   uint16_t evidence : 2, object : 2;

   bool follows_variable : 1;  /* whatever the evidence, it is atomic if its variable is */
   bool waits : 1;             /* the load of a loop that awaits a value */
   bool updates : 1;           /* half of a load, compute and store back */
   bool is_sum : 1;            /* and that only adds */
   bool is_blind : 1;          /* and its result is not otherwise used */
   bool may_be_blind : 1;      /* or may not be: see sums.h */
   bool is_fixed : 1;          /* its address is a constant */
   bool indexed_by_thread : 1; /* its address grows with the thread's number */
   uint16_t unused : 4;
} Nature;

_Static_assert(sizeof(Nature) == 2, "natures are compared as bytes");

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
   bool is_write;
   bool destroys; /* a free, a return, or a call that destroys a lock or the like */
   bool ends_frame;
   bool has_open_sum; /* it may be blind, and that has not been looked into */
   uint8_t class;
   Nature nature;
   uint8_t traits; /* AccessTraits, from its nature */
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
ExeContext *site_stack(const Site *site);

#endif
