/* Reading .eh_frame_hdr in the client's memory, in the one encoding that linkers give it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "debuginfo/unwind_table.h"
#include <elf.h>

typedef struct {
   UInt encodings;
   Int frames;
   UInt count;
   struct {
      Int start, description; /* distances from this table */
   } entry[];
} Table;

/* Version 1, and then signed 32-bit distances, an unsigned count and distances from the table. */
enum { USUAL_ENCODINGS = 0x3B031B01 };

static bool is_readable(const void *address, SizeT size)
{
   return VG_(am_is_valid_for_client)((Addr)address, size, VKI_PROT_READ);
}

static const Table *table_for(Addr instruction)
{
   const DebugInfo *object = VG_(find_DebugInfo)(VG_(current_DiEpoch)(), instruction);
   const NSegment *code = object ? VG_(am_find_nsegment)(instruction) : NULL;
   const NSegment *first = code ? VG_(am_find_nsegment)(code->start - code->offset) : NULL;
   if (!first || first->ino != code->ino || first->offset || !first->hasR)
      return NULL;
   const Elf64_Ehdr *header = (const Elf64_Ehdr *)first->start;
   const Elf64_Phdr *part = (const Elf64_Phdr *)(first->start + header->e_phoff);
   for (Int i = 0; i < header->e_phnum && is_readable(&part[i], sizeof *part); i++) {
      const Table *table = (const Table *)(part[i].p_vaddr + VG_(DebugInfo_get_text_bias)(object));
      if (part[i].p_type == PT_GNU_EH_FRAME && part[i].p_memsz >= sizeof *table
          && is_readable(table, part[i].p_memsz) && table->encodings == USUAL_ENCODINGS
          && table->count <= (part[i].p_memsz - sizeof *table) / sizeof *table->entry)
         return table;
   }
   return NULL;
}

Range unwind_table_function(Addr instruction)
{
   /* A description has its length, its common part, its start, and then the function's size. */
   enum { SIZE_IN_DESCRIPTION = 3 };
   const Table *table = table_for(instruction);
   UInt before = 0;
   for (UInt after = table ? table->count : 0; before < after;) {
      UInt middle = (before + after) / 2;
      if ((Addr)table + table->entry[middle].start <= instruction)
         before = middle + 1;
      else
         after = middle;
   }
   if (!before)
      return (Range){0};
   Addr start = (Addr)table + table->entry[before - 1].start;
   const UInt *size =
      (const UInt *)((Addr)table + table->entry[before - 1].description) + SIZE_IN_DESCRIPTION;
   return is_readable(size, sizeof *size) && instruction - start < *size
             ? (Range){start, start + *size}
             : (Range){0};
}
