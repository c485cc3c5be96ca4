/* The keys of a league's locks.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "events/league.h"
#include "model/locks/lock.h"

/* A team's number goes between the bits of an address and the bit of the model's own keys. So the
 * first team shares its locks with the code outside the league. */
enum { ADDRESS_BITS = 47, TEAMS_TOLD_APART = 1 << 15 };

static uint32_t leagues_running;

static bool is_league(const Team *team)
{
   return team->member_count && team->members[0]->kind == TASK_TEAM;
}

static uintptr_t first_key_of(uintptr_t team_number)
{
   return team_number << ADDRESS_BITS;
}

void league_note_member(const Team *team)
{
   leagues_running += is_league(team) && team->member_count == 1;
}

/* Freeing a lock forgets only the key that is its address. */
void league_note_end(const Team *team)
{
   if (is_league(team) && !--leagues_running)
      locks_forget((Range){first_key_of(1), first_key_of(TEAMS_TOLD_APART)});
}

uintptr_t league_lock_key(uintptr_t lock)
{
   if (!leagues_running)
      return lock;
   for (const Task *task = model.task; task && task->kind != TASK_THREAD; task = task->parent)
      if (task->kind == TASK_TEAM)
         return first_key_of(task->thread_number % TEAMS_TOLD_APART) | lock;
   return lock;
}
