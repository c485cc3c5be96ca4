/* Lists of signals, thinned out as they grow.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "model/signals.h"

typedef struct {
   Task *task;
   OrderStep *step;
} Signal;

struct Signals {
   uint32_t count, capacity;
   OrderStep *follower; /* a step known to follow them all, or NULL */
   Signal signal[];
};

static size_t size_for(uint32_t capacity)
{
   return sizeof(Signals) + capacity * sizeof(Signal);
}

static void drop_signal(Signal signal)
{
   model.engine->drop_step(signal.step);
   task_release(signal.task);
}

static void set_follower(Signals *signals, OrderStep *step)
{
   if (signals->follower)
      model.engine->drop_step(signals->follower);
   signals->follower = step;
}

/* One signal stands for others with the same sole join, and the newcomer's for those before it. */
static void thin_out(Signals *signals, const Task *newcomer)
{
   uint32_t kept = 0;
   uint64_t last_join = 0;
   for (uint32_t i = 0; i < signals->count; i++) {
      Signal signal = signals->signal[i];
      uint64_t join = strand_sole_join(&(Strand){.task = signal.task});
      bool needed = !join || join != last_join;
      if (needed && !model.engine->precedes(signal.step, newcomer->order)) {
         signals->signal[kept++] = signal;
         last_join = join;
      } else {
         drop_signal(signal);
      }
   }
   signals->count = kept;
}

void signals_add(Signals **list, Task *task)
{
   Signals *signals = *list;
   if (!signals) {
      signals = port_alloc(MEMORY_MODEL, size_for(1));
      signals->capacity = 1;
   } else if (signals->count == signals->capacity) {
      thin_out(signals, task);
      uint32_t capacity = SF_MAX(signals->capacity, 2 * signals->count + 1);
      signals = port_resize(MEMORY_MODEL, signals, size_for(signals->capacity), size_for(capacity));
      signals->capacity = capacity;
   }
   set_follower(signals, NULL);
   SF_ASSERT(signals->count < signals->capacity);
   signals->signal[signals->count++] = (Signal){task_hold(task), model.engine->step(task->order)};
   *list = signals;
}

bool signals_precede(Signals *signals, const Task *task)
{
   if (signals->follower && model.engine->precedes(signals->follower, task->order))
      return true;
   for (uint32_t i = signals->count; i-- > 0;)
      if (!model.engine->precedes(signals->signal[i].step, task->order))
         return false;
   set_follower(signals, model.engine->step(task->order));
   return true;
}

void signals_drop(Signals *signals)
{
   set_follower(signals, NULL);
   for (uint32_t i = 0; i < signals->count; i++)
      drop_signal(signals->signal[i]);
   port_free(MEMORY_MODEL, signals, size_for(signals->capacity));
}
