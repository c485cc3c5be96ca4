/* Two threads store to as many variables as the argument says, each by an instruction of its own.
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include <pthread.h>
#include <stdlib.h>

static int wanted;

#define STORE(n) \
   static volatile long flag_##n __attribute__((used)); \
   if (wanted > __COUNTER__) \
      flag_##n = 1;
#define STORE_5(n) STORE(n##0) STORE(n##1) STORE(n##2) STORE(n##3) STORE(n##4)

__attribute__((noinline)) static void *store_flags(void *unused) // NOLINT(readability-function-*)
{
   STORE_5(0)
   STORE_5(1)
   STORE_5(2)
   STORE_5(3)
   STORE_5(4)
   return unused;
}

int main(int argc, char **argv)
{
   wanted = argc > 1 ? (int)strtol(argv[1], NULL, 10) : 1;
   pthread_t thread;
   pthread_create(&thread, NULL, store_flags, NULL);
   store_flags(NULL);
   return pthread_join(thread, NULL);
}
