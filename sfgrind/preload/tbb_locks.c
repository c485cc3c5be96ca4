/* The mutexes that lie in libtbb: queuing_rw_mutex and the two speculative ones. The others are
 * inlined into the program.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "model/locks/lock_mode.h"
#include "preload/tbb_wrap.h"

/* Each scoped_lock begins with a pointer to its mutex. */
static Word mutex_of(Word scoped_lock)
{
   return *(const Word *)scoped_lock;
}

static Word lock(const Call *call, bool writes, bool may_fail)
{
   Word result = invoke(call);
   if ((!may_fail || (unsigned char)result)
       && is_as_assumed(mutex_of(call->arg[1]) == call->arg[0], "TBB's scoped_lock"))
      request3(REQUEST_LOCKED, call->arg[0], call->caller, writes ? LOCK_EXCLUSIVE : LOCK_SHARED);
   return result;
}

static Word unlock(const Call *call)
{
   request3(REQUEST_UNLOCKING_IF_HELD, mutex_of(call->arg[0]), call->caller, 0);
   return invoke(call);
}

static Word change_mode(const Call *call, LockMode mode)
{
   Word mutex = mutex_of(call->arg[0]), result = unlock(call);
   request3(REQUEST_LOCKED, mutex, call->caller, mode);
   return result;
}

WRAP_TBB(7acquireERNS0_2d116queuing_rw_mutexERNS3_11scoped_lockEb,
         lock(call, (unsigned char)call->arg[2], false))
WRAP_TBB(11try_acquireERNS0_2d116queuing_rw_mutexERNS3_11scoped_lockEb,
         lock(call, (unsigned char)call->arg[2], true))
WRAP_TBB(7releaseERNS0_2d116queuing_rw_mutex11scoped_lockE, unlock(call))
WRAP_TBB(17upgrade_to_writerERNS0_2d116queuing_rw_mutex11scoped_lockE,
         change_mode(call, LOCK_EXCLUSIVE))
WRAP_TBB(19downgrade_to_readerERNS0_2d116queuing_rw_mutex11scoped_lockE,
         change_mode(call, LOCK_SHARED))

WRAP_TBB(7acquireERNS0_2d19rtm_mutexERNS3_11scoped_lockEb, lock(call, true, false))
WRAP_TBB(11try_acquireERNS0_2d19rtm_mutexERNS3_11scoped_lockE, lock(call, true, true))
WRAP_TBB(7releaseERNS0_2d19rtm_mutex11scoped_lockE, unlock(call))

WRAP_TBB(14acquire_readerERNS0_2d112rtm_rw_mutexERNS3_11scoped_lockEb, lock(call, false, false))
WRAP_TBB(14acquire_writerERNS0_2d112rtm_rw_mutexERNS3_11scoped_lockEb, lock(call, true, false))
WRAP_TBB(18try_acquire_readerERNS0_2d112rtm_rw_mutexERNS3_11scoped_lockE, lock(call, false, true))
WRAP_TBB(18try_acquire_writerERNS0_2d112rtm_rw_mutexERNS3_11scoped_lockE, lock(call, true, true))
WRAP_TBB(7releaseERNS0_2d112rtm_rw_mutex11scoped_lockE, unlock(call))
WRAP_TBB(7upgradeERNS0_2d112rtm_rw_mutex11scoped_lockE, change_mode(call, LOCK_EXCLUSIVE))
WRAP_TBB(9downgradeERNS0_2d112rtm_rw_mutex11scoped_lockE, change_mode(call, LOCK_SHARED))
