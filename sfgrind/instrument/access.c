/* Deciding whether an access counts, and on whose behalf it is made.
 *
 * Each access of the client calls one of the small functions here, which mostly just looks up a
 * step (history/fast_path.h). All that could make it count differently ends the strand or closes
 * that path.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "instrument/access.h"
#include "analysis/loads.h"
#include "analysis/questions.h"
#include "errors/summary.h"
#include "events/dangling.h"
#include "events/inquiry.h"
#include "history/fast_path.h"
#include "kernel/signal.h"
#include "process/stack.h"
#include "process/thread.h"
#include "tool/options.h"
#include "verdict/purity.h"
#include "verdict/slots.h"

/* What a keyed site stands for, while the task and the caller stay the same. */
typedef struct {
   uint64_t key, turn;
   SiteId site, derived;
} KeyedSite;

enum { KEYED_SITE_BITS = 12 };
static KeyedSite keyed_sites[1 << KEYED_SITE_BITS];

static inline KeyedSite *keyed_site(SiteId site, uint64_t key)
{
   return &keyed_sites[(site + key) % (1 << KEYED_SITE_BITS)];
}

/* RULE_BRACKET_FRAME */
static Range unchecked_frame(Addr address, const Site *site)
{
   const TaskRun *run = model.task->run;
   if (address >= run->frame.end || address + site->size <= run->frame.start
       || code_is_library(site->class))
      return (Range){0};
   bool own = VG_(get_SP)(running_thread->tid) >= run->frame.start + VG_STACK_REDZONE_SZB
                  || (!run->exact_frame && stack_frame_end(1) == run->frame.end);
   return own ? run->frame : (Range){0};
}

/* What needs only each site's first access in a strand. */
static inline void note_new_access(SiteId site, Addr address)
{
   if (SF_UNLIKELY(may_know_thread(model.task)) && site) {
      strand_running();
      slots_note_access(site, address);
   }
   if (SF_UNLIKELY(model.task->run->dead_frames) && site)
      dangling_check_access(address, site);
}

static inline bool must_ask_if_blind(const Site *site)
{
   return SF_UNLIKELY(site->may_be_blind) && (model.task->run->locks || model.task->borrowed);
}

static inline bool is_fast(const Site *site)
{
   return site->size <= WIDEST_VALUE && !(site->size & (site->size - 1));
}

static void renew_ticket(void)
{
   if (running_thread->in_handlers)
      return;
   if (!thread_is_checked())
      strands.ticket = TICKET_IDLE;
   /* The others have every access looked at. */
   else if (!model.task->run->purity && !model.task->run->frame.end && !thread_ignores(false)
            && !thread_ignores(true))
      history_open_fast_path();
}

bool access_describe(Access *access, Addr address, const Site *site)
{
   *access = (Access){.address = address,
                      .size = site->size,
                      .site = site->key ? site_with_caller(site) : site->id,
                      .is_write = site->is_write,
                      .traits = site->traits};
   if (model.task->run->frame.end)
      access->unchecked = unchecked_frame(address, site);
   if (SF_UNLIKELY(model.task->run->purity) && access->site
       && !range_holds(access->unchecked, address))
      purity_check_access((Range){address, address + site->size}, site_at(access->site));
   return access->site != 0;
}

/* Its store is about to meet all that it would, and it learns nothing from the value. */
static inline bool is_blind_load_under_lock(const Site *site)
{
   return site->traits & ACCESS_BLIND && !site->is_write && model.task->run->locks;
}

/* `skipped` has a bit for each byte that the site does not stand for. */
static __attribute__((noinline)) void access_slowly(Addr address, Site *site, UInt skipped)
{
   if (running_thread->in_handlers && site->is_write && site->class <= CODE_TEMPLATE) {
      summary_counts.in_handlers +=
         !range_holds(running_thread->stack, address); /* RULE_SIGNAL_HANDLER */
      signal_handler_stores(address, site->size);
   }
   if (running_thread->in_handlers || thread_ignores(site->is_write))
      return;
   if (site->nature.evidence != EVIDENCE_PLAIN_SHAPE && address & (site->size - 1))
      site = site_when_misaligned(site);
   if (must_ask_if_blind(site)) {
      Blindness blindness = blindness_of(site->ip);
      site->traits |= (blindness ? ACCESS_BLIND : 0) | (blindness == BLIND_SUM ? ACCESS_SUM : 0);
      site->may_be_blind = false;
   }
   uint64_t key = site->key ? *site->key : 0;
   Access access;
   if (access_describe(&access, address, site)) {
      access.skipped = skipped;
      note_new_access(access.site, address);
      if (!is_blind_load_under_lock(site))
         history_access(&access);
   } else {
      inquiry_access(address, site, RULE_RUNTIME_CODE);
   }
   /* A key that was stale must not be trusted again. */
   if (site->key && key == *site->key && strands.ticket)
      *keyed_site(site->id, key) = (KeyedSite){key, strands.turn_start, site->id, access.site};
}

/* NULL until the slow path has worked it out. A template's call leaves the key as it was, so a
 * runtime's key says nothing once there has been one. */
static inline const KeyedSite *known_caller(SiteId site, const uint64_t *key)
{
   const KeyedSite *known = keyed_site(site, *key);
   bool is_known = known->key == *key && known->site == site && known->turn == strands.turn_start;
   return is_known && (known->derived || !noted_calls.from_template.return_slot) ? known : NULL;
}

/* The step is not known, the address is misaligned, or some bytes do not count. */
static inline __attribute__((always_inline)) void access_bytes(Addr address, Site *given,
                                                               UInt skipped, bool is_untried)
{
   const Site *site = given;
   bool is_misaligned = address & (site->size - 1);
   if (is_misaligned && site->nature.evidence != EVIDENCE_PLAIN_SHAPE)
      site = site->misaligned ? site_at(site->misaligned) : NULL;
   const KeyedSite *known = site && site->key ? known_caller(site->id, site->key) : NULL;
   if (!site || !strands.ticket || (site->key && !known) || must_ask_if_blind(site)
       || !is_fast(site)) {
      access_slowly(address, given, skipped);
      return;
   }
   SiteId id = known ? known->derived : site->id;
   note_new_access(id, address);
   if (!id || is_blind_load_under_lock(site)
       || ((is_misaligned || is_untried) && strands.ticket != TICKET_BARE
           && history_try_bytes(address, id, ((1ULL << site->size) - 1) & ~(ULong)skipped)))
      return;
   if (skipped)
      history_access(&(Access){address, site->size, id, false, site->traits, skipped, {0}});
   else
      history_access_anew(address, id, site->size, site->is_write, site->traits);
}

/* RULE_UNUSED_LOAD. A load that reads all its bytes, as most do, goes on standing for itself. */
static void find_parts(Site *site)
{
   UInt all = (UInt)((1ULL << site->size) - 1);
   BytesRead bytes = bytes_read_by(site->ip, site->nature.part == PART_UNGATED ? GATES_ARE_SHUT
                                             : site->nature.part == PART_GATED ? GATES_ARE_OPEN
                                                                               : GATES_ARE_DOUBTED);
   site->is_split = (bytes.read & all) != all;
   if (!site->is_split)
      return;
   site->parts[0].site = site_for_part(site, PART_ALL)->id;
   site->parts[0].bytes = bytes.read & all;
   site->parts[1].site =
      site_for_part(site, bytes.may_be_hoisted ? PART_HOISTED : PART_DOUBTED)->id;
   site->parts[1].bytes = bytes.may_be_read & all;
}

static __attribute__((noinline)) void access_in_parts(Addr address, Site *site, UInt skipped)
{
   if (!site->parts[0].site)
      find_parts(site);
   if (!site->is_split)
      access_bytes(address, site, skipped, true);
   else if (options.explain && !site->parts[0].bytes && !site->parts[1].bytes)
      inquiry_access(address, site, RULE_UNUSED_LOAD);
   for (size_t i = 0; i < SF_COUNT(site->parts); i++)
      if (site->parts[i].bytes & ~skipped)
         access_bytes(address, site_at(site->parts[i].site), ~site->parts[i].bytes | skipped, true);
}

static __attribute__((noinline)) void access_missed(Addr address, UWord site_id)
{
   bool is_untried = !strands.ticket;
   if (is_untried)
      renew_ticket();
   if (strands.ticket == TICKET_IDLE)
      return;
   Site *site = site_at(site_id);
   if (SF_UNLIKELY(site->is_split))
      access_in_parts(address, site, 0);
   else
      access_bytes(address, site, 0, is_untried);
}

void access_through_gate(Addr address, Site *site, UWord closed, const UInt *loaded)
{
   if (!strands.ticket)
      renew_ticket();
   UInt bytes = 0;
   for (Int i = 0; strands.ticket != TICKET_IDLE && i < WIDEST_VALUE; i++)
      bytes |= closed >> i & 1 ? 0 : loaded[i];
   if (bytes && site->is_split)
      access_in_parts(address, site, ~bytes);
   else if (bytes)
      access_bytes(address, site, ~bytes, true);
}

static inline __attribute__((always_inline)) void
access_quickly(Addr address, UWord site_id, size_t size, const uint64_t *key, bool is_watched)
{
   /* That takes in 0, by wrapping round. */
   if (SF_UNLIKELY(strands.ticket - 1 >= TICKET_BARE - 1)) {
      if (strands.ticket != TICKET_IDLE)
         access_missed(address, site_id);
      return;
   }
   const KeyedSite *known = key ? known_caller(site_id, key) : NULL;
   if (known && !known->derived)
      return;
   if (SF_UNLIKELY(
          address % SF_MIN(size, (size_t)GRANULE) || (key && !known)
          || !history_try_access(address, key ? known->derived : site_id, size, is_watched)))
      access_missed(address, site_id);
}

#define HELPER(name, size, key) \
   static void name##_##size(Addr address, UWord site_id) \
   { \
      access_quickly(address, site_id, size, key, false); \
   }
#define HELPERS(name, key) \
   HELPER(name, 1, key) \
   HELPER(name, 2, key) \
   HELPER(name, 4, key) \
   HELPER(name, 8, key) \
   HELPER(name, 16, key) \
   HELPER(name, 32, key) \
   static AccessHelper *const name[] = {name##_1, name##_2,  name##_4, \
                                        name##_8, name##_16, name##_32};

HELPERS(by_user, NULL)
HELPERS(by_library, &noted_calls.last.key)
HELPERS(by_prebuilt, &noted_calls.outward.key)

static void while_watched(Addr address, UWord site_id)
{
   access_quickly(address, site_id, site_at(site_id)->size, site_at(site_id)->key, true);
}

AccessHelper *access_helper_for(const Site *site)
{
   if (!is_fast(site) || conflict_watcher)
      return is_fast(site) ? while_watched : access_missed;
   return (!site->key                           ? by_user
           : site->key == &noted_calls.last.key ? by_library
                                                : by_prebuilt)[__builtin_ctzl(site->size)];
}

void access_thread_identity(Addr return_address, UWord is_number)
{
   CodeClass class = code_class(return_address - 1);
   if (!model.task || model.task->run->ignoring || (class != CODE_USER && class != CODE_TEMPLATE))
      return;
   *(is_number ? &running_awareness->asked_number : &running_awareness->used_tls) = true;
}
