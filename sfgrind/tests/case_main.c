/* The main function of every case file: calls the case that its argument names.
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include <dlfcn.h>
#include <stdio.h>

int main(int argc, char **argv)
{
   void *program = dlopen(NULL, RTLD_LAZY);
   void (*run_case)(void) = argc == 2 ? (void (*)(void))dlsym(program, argv[1]) : NULL;
   if (!run_case) {
      fprintf(stderr, "usage: %s CASE, where CASE is a function with C linkage\n", argv[0]);
      return 2;
   }
   run_case();
   return 0;
}
