/* Naming locks.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "errors/held_locks.h"
#include "errors/memory_name.h"
#include "errors/place.h"
#include "model/locks/lock.h"
#include "model/omp_terms.h"

enum { MOST_NAMED = 4 };

/* Both compilers give a named critical section a symbol. */
static Phrase critical_name(Addr key)
{
   static const HChar prefix[] = ".gomp_critical_user_";
   const HChar *symbol;
   PtrdiffT offset;
   if (!VG_(get_datasym_and_offset)(VG_(current_DiEpoch)(), key, &symbol, &offset)
                                    || !VG_STREQN(sizeof prefix - 1, symbol, prefix))
      return (Phrase){{0}};
   Phrase name = phrase("%s", symbol + sizeof prefix - 1);
   name.text[VG_(strcspn)(name.text, ".")] = 0;
   return name.text[0] ? phrase("critical(%s)", name.text) : phrase("the unnamed critical section");
}

Phrase held_lock_name(const RaceSide *side, uint32_t index)
{
   HeldLock lock = lockset_shown(side->strand->locks, index);
   if (lock.key == LOCK_KEY_ISOLATED)
      return phrase("an isolated block");
   if (lock.key == LOCK_KEY_OPERATION)
      return phrase("a declared operation");
   if (!VG_(am_is_valid_for_client)(lock.key, 1, VKI_PROT_READ))
      return phrase(lock.mode == LOCK_ISOLATING     ? "OpenMP's mutual exclusion"
                    : lock.key == OMP_LOCK_CRITICAL ? "the unnamed critical section"
                                                    : "a lock");
   Phrase name = critical_name(lock.key);
   if (name.text[0])
      return name;
   MemoryName memory = memory_name(lock.key, 0, place_ip(side->stack));
   name = memory.expression;
   /* The lock is the whole of the C library's record, and not its first field. */
   return name.text[0] && !VG_STREQN(5, memory.text.text, "byte ")
             ? name
             : phrase("the lock at 0x%lX", lock.key);
}

static ExeContext *place_taken(HeldLock lock)
{
   ExeContext *stack =
      lock.taken_at ? VG_(make_depth_1_ExeContext_from_Addr)(lock.taken_at - 1) : NULL;
   return stack && place_is_users(stack) ? stack : NULL;
}

static void describe_side(Report *report, const RaceSide *side, const HChar *role)
{
   uint32_t count = lockset_shown_count(side->strand->locks);
   if (!count)
      report_remark(report, NULL, "The %s %s holds no lock", role, side->type);
   for (uint32_t i = 0; i < SF_MIN(count, (uint32_t)MOST_NAMED); i++) {
      HeldLock lock = lockset_shown(side->strand->locks, i);
      ExeContext *taken = place_taken(lock);
      report_remark(report, NULL, "The %s %s holds %s%s%s%s%s", role, side->type,
                    held_lock_name(side, i).text, lock.mode == LOCK_SHARED ? " for reading" : "",
                    taken ? ", taken at " : "", taken ? place_text(taken).text : "",
                    i + 1 == MOST_NAMED && count > MOST_NAMED ? ", and further locks" : "");
   }
}

void held_locks_describe(Report *report, const Race *race)
{
   if (!race->current.site
       || (!lockset_shown_count(race->current.strand->locks)
           && !lockset_shown_count(race->earlier.strand->locks)))
      return;
   describe_side(report, &race->current, "later");
   describe_side(report, &race->earlier, "earlier");
}

void held_locks_xml(XArray *xml, const RaceSide *side)
{
   for (uint32_t i = 0; side->site && i < lockset_shown_count(side->strand->locks); i++) {
      HeldLock lock = lockset_shown(side->strand->locks, i);
      VG_(xaprintf)(xml, "<lock><name>%pS</name><mode>%s</mode>", held_lock_name(side, i).text,
                    lock.mode == LOCK_SHARED ? "shared" : "exclusive");
      if (place_taken(lock))
         place_xml(xml, place_taken(lock));
      VG_(xaprintf)(xml, "</lock>");
   }
}
