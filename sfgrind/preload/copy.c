/* memcpy and memset as plain loops. glibc's are exact too, but unrolled: each of their many
 * instructions would take a cache entry and a record of its own for every line.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "preload/wrap.h"

#define REPLACE(name) I_REPLACE_SONAME_FNNAME_ZU(LIBC, name)

typedef unsigned char Byte;
typedef Byte Wide __attribute__((vector_size(16), aligned(1), may_alias));
typedef uint32_t Narrow __attribute__((aligned(1), may_alias));

/* Volatile keeps the compiler from unrolling these again. */
#define AT(Type, address) (*(volatile __typeof__(Type) *)(address))
#define COPY_UP(Type) \
   for (; size - done >= sizeof(Type); done += sizeof(Type)) \
   AT(Type, to + done) = AT(Type, from + done)
#define COPY_DOWN(Type) \
   for (; size >= sizeof(Type); size -= sizeof(Type)) \
   AT(Type, to + size - sizeof(Type)) = AT(Type, from + size - sizeof(Type))

/* In glibc this is the same code as memmove, which is therefore replaced with it. */
void *REPLACE(memcpy)(Byte *to, const Byte *from, size_t size)
{
   if ((Word)to - (Word)from >= size) {
      size_t done = 0;
      COPY_UP(Wide);
      COPY_UP(Narrow);
      COPY_UP(Byte);
   } else {
      COPY_DOWN(Wide);
      COPY_DOWN(Narrow);
      COPY_DOWN(Byte);
   }
   return to;
}

void *REPLACE(memset)(Byte *to, int value, size_t size)
{
   Wide wide = (Wide){0} + (Byte)value;
   size_t done = 0;
   for (; size - done >= sizeof wide; done += sizeof wide)
      *(volatile Wide *)(to + done) = wide;
   for (; done < size; done++)
      ((volatile Byte *)to)[done] = (Byte)value;
   return to;
}
