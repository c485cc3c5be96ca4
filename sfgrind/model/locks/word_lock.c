/* Sections on trial.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "model/locks/word_lock.h"
#include "model/locks/lock.h"

/* A task that has taken more words than this without giving one back is marking them. */
enum { MOST_ON_TRIAL = 4, WATCHED_TASKS = 64, WATCHED_CODE = 256, FAILURES_ALLOWED = 8 };

typedef struct {
   uintptr_t code;
   int failures; /* negative once it has taken a lock */
} Record;

typedef struct {
   uint64_t task;
   struct {
      uintptr_t word, code;
   } trial[MOST_ON_TRIAL]; /* the oldest first */
} Trials;

static Record records[WATCHED_CODE];
static Trials trials[WATCHED_TASKS];

struct Debt {
   uintptr_t word;
   Edge edge;
};

static PortPool debts = PORT_POOL(MEMORY_MODEL, sizeof(Debt));

static void cancel_debt(Task *task)
{
   edge_clear(&task->run->debt->edge);
   port_give(&debts, task->run->debt);
   task->run->debt = NULL;
}

uintptr_t word_lock_owed(void)
{
   return model.task->run->debt ? model.task->run->debt->word : 0;
}

bool word_lock_settle(Task *task)
{
   if (SF_LIKELY(!task->run || !task->run->debt))
      return false;
   edge_wait(task, &task->run->debt->edge);
   cancel_debt(task);
   return true;
}

void word_lock_forgive(uintptr_t word)
{
   if (model.task->run->debt && word_lock_owed() == word)
      cancel_debt(model.task);
}

void word_lock_owe(uintptr_t word, const Edge *edge)
{
   word_lock_forgive(word);
   if (!edge_would_order(model.task, edge))
      return;
   word_lock_settle(model.task);
   Debt *debt = model.task->run->debt = port_take(&debts);
   debt->word = word;
   edge_copy(&debt->edge, edge);
}

static Record *record_of(uintptr_t code)
{
   Record *record = &records[code % WATCHED_CODE];
   if (record->code != code)
      *record = (Record){code, 0};
   return record;
}

static Trials *trials_of_running_task(void)
{
   Trials *own = &trials[model.task->number % WATCHED_TASKS];
   if (own->task != model.task->number)
      *own = (Trials){.task = model.task->number};
   return own;
}

static void end_trial(Trials *own, int index, bool was_lock)
{
   Record *record = record_of(own->trial[index].code);
   record->failures = was_lock || record->failures < 0 ? -1 : record->failures + 1;
   for (; index < MOST_ON_TRIAL - 1; index++)
      own->trial[index] = own->trial[index + 1];
   own->trial[index].word = 0;
}

bool word_lock_take(uintptr_t word, uintptr_t code)
{
   if (record_of(code)->failures >= FAILURES_ALLOWED || lock_is_held(word))
      return false;
   word_lock_forgive(word);
   Trials *own = trials_of_running_task();
   /* Code that is known to take locks may hold any number. */
   if (own->trial[MOST_ON_TRIAL - 1].word) {
      if (record_of(own->trial[0].code)->failures >= 0)
         word_lock_disprove(own->trial[0].word);
      if (own->trial[MOST_ON_TRIAL - 1].word)
         end_trial(own, 0, false);
   }
   int free = 0;
   while (own->trial[free].word)
      free++;
   own->trial[free].word = word;
   own->trial[free].code = code;
   lock_acquire(word, LOCK_EXCLUSIVE);
   return true;
}

static void end_own_trial(uintptr_t word, bool was_lock)
{
   Trials *own = trials_of_running_task();
   for (int i = 0; i < MOST_ON_TRIAL; i++)
      if (own->trial[i].word == word) {
         end_trial(own, i, was_lock);
         return;
      }
}

bool word_lock_give_back(uintptr_t word)
{
   word_lock_forgive(word);
   bool was_held = lock_release(word);
   end_own_trial(word, was_held);
   return was_held;
}

void word_lock_disprove(uintptr_t word)
{
   end_own_trial(word, false);
   lock_void(word);
}
