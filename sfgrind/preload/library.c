/* Before glibc 2.34 these functions are there only if the program links libdl. No error is left
 * for the program's dlerror to find.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#define _GNU_SOURCE // NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)
#include "preload/library.h"

#include <dlfcn.h>

#pragma weak dladdr
#pragma weak dlerror
#pragma weak dlopen
#pragma weak dlsym

void *library_of(Word code)
{
   Dl_info object;
   if (!dladdr || !dladdr((void *)code, &object))
      return NULL;
   void *library = dlopen(object.dli_fname, RTLD_LAZY | RTLD_NOLOAD);
   dlerror();
   return library;
}

Word library_symbol(void *library, const char *name)
{
   if (!dlsym)
      return 0;
   void *symbol = dlsym(library, name);
   dlerror();
   return (Word)symbol;
}
