/* Loads each library named and runs it, clean and racy. The program links to no OpenMP runtime.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
// flags: -ldl
#include "sfgrind.h"

#include <dlfcn.h>
#include <stdio.h>

int main(int argc, char **argv)
{
   for (int i = 1; i < argc; i++) {
      void *library = dlopen(argv[i], RTLD_LAZY | RTLD_LOCAL);
      if (!library) {
         fprintf(stderr, "%s\n", dlerror());
         return 1;
      }
      void (*run)(int) = (void (*)(int))dlsym(library, "run_plugin");
      for (int racy = 0; racy <= 1; racy++) {
         unsigned long before = SFGRIND_COUNT_RACES();
         run(racy);
         puts(SFGRIND_COUNT_RACES() > before ? "race" : "no race");
      }
   }
   return 0;
}
