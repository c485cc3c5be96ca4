/* One report of each kind that the default engine makes.
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include <sfgrind.h>
#include <string.h>

enum { INSERT, LOOKUP };

static char message[64];
static volatile int count;

static void fill(void *length)
{
   memset(message, 'x', (size_t)length);
}

static void delegate(void *length)
{
   SFGRIND_ASYNC_CALL(fill, length);
}

static void operate(void *operation)
{
   SFGRIND_OP_BEGIN(&count, operation);
   SFGRIND_OP_END();
}

static __attribute__((noinline)) void clear(size_t length)
{
   memset(message, 0, length);
}

int main(void)
{
   SfFinish finish = SFGRIND_FINISH_BEGIN();
   SFGRIND_SPAWN_CALL(delegate, (void *)sizeof message);
   SFGRIND_SYNC();
   message[7] = 0;
   SFGRIND_FINISH_END(finish);

   SFGRIND_NO_COMMUTE(&count, INSERT, LOOKUP);
   SFGRIND_SPAWN_CALL(operate, (void *)INSERT);
   operate((void *)LOOKUP);
   SFGRIND_SYNC();

   SfTask pure = SFGRIND_CREATE_PURE();
   SFGRIND_TASK_BEGIN(pure);
   clear(1);
   SFGRIND_TASK_END(pure);
   SFGRIND_GET(pure);

   SFGRIND_GET(12345);
   return 0;
}
