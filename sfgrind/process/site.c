/* The table of sites.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "process/site.h"
#include "process/caller.h"
#include "tool/options.h"

IdPool sites = ID_POOL("code sites", MEMORY_TOOL, Site, (1U << SITE_BITS) - 1);
enum { REMEMBERED_CALLS = 256 };

static VgHashTable *table;

static Word compare_sites(const void *left, const void *right)
{
   const Site *a = left, *b = right;
   return a->ip != b->ip || a->caller != b->caller || a->stack != b->stack || a->size != b->size
          || a->is_write != b->is_write || a->class != b->class || a->key != b->key
          || a->destroys != b->destroys || a->file != b->file
          || VG_(memcmp)(&a->nature, &b->nature, sizeof(Nature));
}

static Site *intern(Site wanted)
{
   if (!table)
      table = VG_(HT_construct)("sites");
   wanted.hash = wanted.ip + 31 * wanted.caller + 7 * (UWord)wanted.stack + 131 * wanted.size;
   Site *site = VG_(HT_gen_lookup)(table, &wanted, compare_sites);
   if (!site) {
      wanted.id = id_pool_take(&sites);
      site = site_at(wanted.id);
      *site = wanted;
      site->traits = wanted.nature.evidence != EVIDENCE_PLAIN_SHAPE ? ACCESS_FITS_ATOMIC : 0;
      site->may_be_blind = wanted.class <= CODE_TEMPLATE;
      site->is_split = wanted.nature.part >= PART_UNKNOWN;
      VG_(HT_add_node)(table, site);
   }
   return site;
}

Site *site_for_instruction(Addr ip, SizeT size, bool is_write, Nature nature)
{
   CodeClass class = code_class(ip);
   const uint64_t *key = class != CODE_USER || options.full_history ? &noted_calls.last.key
                         : code_is_prebuilt(ip)                     ? &noted_calls.outward.key
                                                                    : NULL;
   return intern((Site){.ip = ip,
                        .size = size,
                        .is_write = is_write,
                        .class = class,
                        .nature = nature,
                        .key = key,
                        .file = VG_(am_find_nsegment)(ip)->ino});
}

static Site *twin_of(const Site *site, Nature nature)
{
   return intern((Site){.ip = site->ip,
                        .size = site->size,
                        .is_write = site->is_write,
                        .class = site->class,
                        .nature = nature,
                        .key = site->key,
                        .file = site->file});
}

Site *site_when_misaligned(Site *site)
{
   if (!site->misaligned)
      site->misaligned = twin_of(site, (Nature){EVIDENCE_PLAIN_SHAPE, 0, site->nature.part})->id;
   return site_at(site->misaligned);
}

Site *site_for_part(const Site *site, LoadPart part)
{
   return twin_of(site, (Nature){site->nature.evidence, site->nature.object, part});
}

static bool works_for_runtime(Addr caller)
{
   return !caller || code_class(caller - 1) == CODE_RUNTIME;
}

SiteId site_with_caller(const Site *site)
{
   enum { REMEMBERED_BITS = 12 };
   static struct {
      Addr caller;
      SiteId site, derived;
   } remembered[1 << REMEMBERED_BITS];
   Addr caller = site->class != CODE_USER ? caller_of_library() : caller_of_prebuilt();
   if (!caller && site->key == &noted_calls.outward.key)
      return site->id;
   size_t index =
      (caller + ((UWord)site->id << 32)) * 0x9E3779B97F4A7C15U >> (64 - REMEMBERED_BITS);
   if (remembered[index].caller == caller && remembered[index].site == site->id)
      return remembered[index].derived;
   Site derived = {.ip = site->ip,
                   .size = site->size,
                   .is_write = site->is_write,
                   .class = site->class,
                   .nature = site->nature};
   bool for_runtime = works_for_runtime(caller);
   SiteId id = 0;
   if (!for_runtime || !code_is_library(site->class)) {
      derived.caller = for_runtime ? 0 : caller - 1;
      derived.stack =
         options.full_history ? VG_(record_ExeContext)(VG_(get_running_tid)(), 0) : NULL;
      id = intern(derived)->id;
   }
   if (!options.full_history) {
      remembered[index].caller = caller;
      remembered[index].site = site->id;
      remembered[index].derived = id;
   }
   return id;
}

static SiteId site_of_stack(SizeT size, bool is_write, bool destroys)
{
   ExeContext *stack = VG_(record_ExeContext)(VG_(get_running_tid)(), 0);
   const Addr *ips = VG_(get_ExeContext_StackTrace)(stack);
   static const Site *remembered[REMEMBERED_CALLS];
   const Site **known = &remembered[((UWord)stack / 16 + size) % REMEMBERED_CALLS];
   if (*known && (*known)->stack == stack && (*known)->size == size
       && (*known)->is_write == is_write && (*known)->destroys == destroys
       && !caller_made_tail_call() && !code_is_library((*known)->class))
      return (*known)->id;
   CodeClass class = code_class(code_outside_preload(stack));
   if (class > CODE_TEMPLATE && works_for_runtime(caller_of_library()))
      return 0;
   if (class == CODE_RUNTIME && !caller_made_tail_call())
      return 0;
   class = class == CODE_RUNTIME ? CODE_USER : class;
   const Site *site =
      intern((Site){.ip = ips[0],
                    .caller = caller_made_tail_call() ? noted_calls.last.tail_caller - 1 : 0,
                    .stack = stack,
                    .size = size,
                    .is_write = is_write,
                    .destroys = destroys,
                    .class = class});
   *known = caller_made_tail_call() ? NULL : site;
   return site->id;
}

SiteId site_for_call(SizeT size, bool is_write)
{
   return site_of_stack(size, is_write, false);
}

SiteId site_for_destruction(SizeT size)
{
   return site_of_stack(size, true, true);
}

SiteId site_for_return(Addr ip, SizeT size)
{
   return intern(
             (Site){.ip = ip, .size = size, .is_write = true, .destroys = true, .ends_frame = true})
      ->id;
}

SiteId site_for_wrapper(Addr function, Addr caller, SizeT size, bool is_write)
{
   enum { REMEMBERED = 256 };
   static const Site *remembered[REMEMBERED];
   const Site **known = &remembered[caller % REMEMBERED];
   if (*known && (*known)->caller == caller - 1 && (*known)->ip == function
       && (*known)->size == size && (*known)->is_write == is_write && !options.full_history)
      return (*known)->id;
   Site site = {.ip = function,
                .caller = caller - 1,
                .size = size,
                .is_write = is_write,
                .destroys = is_write,
                .class = CODE_SYSTEM};
   if (options.full_history)
      site.stack = VG_(record_ExeContext)(VG_(get_running_tid)(), 0);
   return (*known = intern(site))->id;
}

SiteId site_for_stack(ExeContext *stack, SizeT size, bool is_write)
{
   Addr ip = VG_(get_ExeContext_StackTrace)(stack)[0];
   return intern((Site){.ip = ip, .stack = stack, .size = size, .is_write = is_write})->id;
}

ExeContext *site_stack(const Site *site)
{
   if (site->stack)
      return site->stack;
   return VG_(make_ExeContext_from_StackTrace)((Addr[]){site->ip, site->caller},
                                               site->caller && VG_(clo_backtrace_size) > 1 ? 2 : 1);
}
