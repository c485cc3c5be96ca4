/* Handlers for the locks and waits of any library. Each takes its object from `call`.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_PRELOAD_LOCKS_H
#define SFGRIND_PRELOAD_LOCKS_H

#include "model/locks/lock_mode.h"
#include "preload/wrap.h"

INLINE Word tell(Word code, const Call *call, unsigned object, Word more)
{
   return request3(code, call->arg[object], call->caller, more);
}

/* The same for a call that must not race with the setting up or destruction of the object. */
INLINE Word tell_use(Word code, const Call *call, unsigned object, Word more)
{
   return request4(code, call->arg[object], call->caller, more, call->original.nraddr);
}

INLINE Word use_then_call(Word code, const Call *call)
{
   tell_use(code, call, 0, 0);
   return invoke(call);
}

INLINE Word tell_then_call(Word code, const Call *call)
{
   tell(code, call, 0, 0);
   return invoke(call);
}

/* The condition is the first argument, and its mutex the second. Most waits return 0 when woken. */
INLINE Word wait_on_condition(const Call *call, bool true_when_woken)
{
   tell_use(REQUEST_USING, call, 0, 0);
   tell_use(REQUEST_UNLOCKING_TO_WAIT, call, 1, (Word)call);
   Word result = invoke(call);
   if (((int)result != 0) == true_when_woken)
      tell(REQUEST_WAITED, call, 0, 0);
   return result;
}

#endif
