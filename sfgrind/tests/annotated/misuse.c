/* Breaks each rule of the annotations, and then has a race, which must still be found.
   SPDX-License-Identifier: GPL-2.0-or-later */
#include "sfgrind.h"
#include <stddef.h>

static int shared;

static void store(void *unused)
{
   (void)unused;
   shared = 1;
}

static void use_bad_handles(void)
{
   SFGRIND_GET(0);
   SFGRIND_TASK_BEGIN(~(SfTask)0);
   SFGRIND_TASK_END(12345);
   SFGRIND_FINISH_END(1);
   SFGRIND_GRANT(7, &shared, 1);
   SFGRIND_FORGET(NULL, 4096);
   SFGRIND_BENIGN(&shared, ~(size_t)0);
   VALGRIND_DO_CLIENT_REQUEST_STMT(VG_USERREQ_TOOL_BASE('S', 'F') + 999, 0, 0, 0, 0, 0);
}

static void end_what_has_not_begun(void)
{
   SFGRIND_ISOLATED_END();
   SFGRIND_LOCK_RELEASED(&shared);
   SFGRIND_IGNORE_END();
   SFGRIND_OP_END();
}

static void join_too_early(void)
{
   SfFinish finish = SFGRIND_FINISH_BEGIN();
   SfTask task = SFGRIND_SPAWN();
   SFGRIND_TASK_END(task);
   SFGRIND_SYNC();
   SFGRIND_GET(SFGRIND_ASYNC());
   SFGRIND_FINISH_END(finish);
   SFGRIND_ASYNC_IN(finish);
}

static void end_inside_something(void *which)
{
   switch (*(int *)which) {
   case 0:
      SFGRIND_ISOLATED_BEGIN();
      break;
   case 1:
      SFGRIND_IGNORE_BEGIN();
      break;
   case 2:
      SFGRIND_OP_BEGIN(&shared, 1);
      break;
   default:
      SFGRIND_FINISH_BEGIN();
   }
}

static void nest_badly(void)
{
   for (int which = 0; which < 4; which++) {
      SFGRIND_SPAWN_CALL(end_inside_something, &which);
      SFGRIND_SYNC();
   }
   SfFinish outer = SFGRIND_FINISH_BEGIN();
   SFGRIND_FINISH_BEGIN();
   SfTask task = SFGRIND_SPAWN();
   SFGRIND_TASK_BEGIN(task);
   SFGRIND_TASK_BEGIN(task);
   SFGRIND_FINISH_END(outer);
   SFGRIND_TASK_BEGIN(SFGRIND_CREATE());
   SFGRIND_TASK_END(task);
   SFGRIND_FINISH_END(outer);
}

int main(void)
{
   use_bad_handles();
   end_what_has_not_begun();
   join_too_early();
   nest_badly();
   SFGRIND_SPAWN_CALL(store, NULL);
   shared = 2;
   SFGRIND_FINISH_BEGIN();
   SFGRIND_TASK_BEGIN(SFGRIND_SPAWN());
   return 0;
}
