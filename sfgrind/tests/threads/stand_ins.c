/* Reports on what has no address of its own say what it is.
   SPDX-License-Identifier: GPL-2.0-or-later */
#include "sfgrind.h"
#include <stdlib.h>
#include <unistd.h>

enum { DESCRIPTOR = 77 };

static void use(void *unused)
{
   (void)unused;
   fsync(DESCRIPTOR);
   lrand48();
}

int main(void)
{
   dup2(STDERR_FILENO, DESCRIPTOR);
   SFGRIND_SPAWN_CALL(use, NULL);
   close(DESCRIPTOR);
   srand48(1);
   SFGRIND_SYNC();
   return 0;
}
