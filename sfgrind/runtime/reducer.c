/* Reducers. A push is an operation, so it races with a get but not with another push.
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "runtime/sftask.h"

#include <glib.h>
#include <sfgrind.h>

enum { OPERATION_PUSH };

struct SftaskReducer {
   SftaskReduction reduction;
   int64_t value;
   GMutex mutex;
};

SftaskReducer *sftask_reducer_new(SftaskReduction reduction)
{
   static const int64_t identities[] = {
      [SFTASK_SUM] = 0, [SFTASK_PRODUCT] = 1, [SFTASK_MIN] = INT64_MAX, [SFTASK_MAX] = INT64_MIN};
   g_return_val_if_fail((size_t)reduction < G_N_ELEMENTS(identities), NULL);
   SftaskReducer *reducer = g_new(SftaskReducer, 1);
   reducer->reduction = reduction;
   reducer->value = identities[reduction];
   g_mutex_init(&reducer->mutex);
   return reducer;
}

static int64_t combine(SftaskReduction reduction, int64_t left, int64_t right)
{
   switch (reduction) {
   case SFTASK_SUM:
      return (int64_t)((uint64_t)left + (uint64_t)right);
   case SFTASK_PRODUCT:
      return (int64_t)((uint64_t)left * (uint64_t)right);
   case SFTASK_MIN:
      return MIN(left, right);
   default:
      return MAX(left, right);
   }
}

/* The mutex is hidden: were it seen, each push would be ordered after the one whose sum it read. */
static void use_unseen(void (*use)(GMutex *), GMutex *mutex)
{
   SFGRIND_IGNORE_BEGIN();
   use(mutex);
   SFGRIND_IGNORE_END();
}

void sftask_reducer_push(SftaskReducer *reducer, int64_t value)
{
   g_return_if_fail(reducer != NULL);
   use_unseen(g_mutex_lock, &reducer->mutex);
   SFGRIND_OP_BEGIN(reducer, OPERATION_PUSH);
   /* Volatile, so that a minimum that changes nothing still counts as a write. */
   *(volatile int64_t *)&reducer->value = combine(reducer->reduction, reducer->value, value);
   SFGRIND_OP_END();
   use_unseen(g_mutex_unlock, &reducer->mutex);
}

int64_t sftask_reducer_get(const SftaskReducer *reducer)
{
   g_return_val_if_fail(reducer != NULL, 0);
   return reducer->value;
}

void sftask_reducer_free(SftaskReducer *reducer)
{
   if (reducer)
      g_mutex_clear(&reducer->mutex);
   g_free(reducer);
}
