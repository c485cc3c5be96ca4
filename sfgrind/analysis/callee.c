/* Reading a PLT entry and the object's relocations, as the x86-64 ABI lays them out.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "analysis/callee.h"
#include <elf.h>

static const void *readable(Addr address, SizeT size)
{
   return VG_(am_is_valid_for_client)(address, size, VKI_PROT_READ) ? (const void *)address : NULL;
}

/* The slot that `jmp *slot(%rip)` goes through, behind an endbr64 and a bnd prefix; or 0. */
static Addr slot_of(Addr entry)
{
   enum { ENTRY_BYTES = 16, JUMP_BYTES = 6 };
   const UChar *at = readable(entry, ENTRY_BYTES);
   if (!at)
      return 0;
   at += VG_(memcmp)(at, "\xF3\x0F\x1E\xFA", 4) ? 0 : 4;
   at += *at == 0xF2;
   return at[0] == 0xFF && at[1] == 0x25 ? (Addr)at + JUMP_BYTES + *(const Int *)(at + 2) : 0;
}

static const HChar *name_for_unbound_slot(Addr slot, const DebugInfo *object)
{
   /* The table's first word has the address of the dynamic section, as it was linked. */
   Addr bias = VG_(DebugInfo_get_text_bias)(object), value[DT_NUM] = {0};
   const Addr *table = readable(VG_(DebugInfo_get_gotplt_avma)(object), sizeof(Addr));
   const Elf64_Dyn *item = table ? (const Elf64_Dyn *)(*table + bias) : NULL;
   for (; readable((Addr)item, sizeof *item) && item->d_tag != DT_NULL; item++)
      if (item->d_tag > 0 && item->d_tag < DT_NUM)
         value[item->d_tag] = item->d_un.d_val;
   /* The dynamic linker has added the bias to these addresses. */
   const Elf64_Rela *relocations = readable(value[DT_JMPREL], value[DT_PLTRELSZ]);
   for (size_t i = 0; relocations && i < value[DT_PLTRELSZ] / sizeof *relocations; i++)
      if (relocations[i].r_offset + bias == slot) {
         const Elf64_Sym *symbol = readable(
            value[DT_SYMTAB] + ELF64_R_SYM(relocations[i].r_info) * sizeof *symbol, sizeof *symbol);
         const HChar *names = readable(value[DT_STRTAB], value[DT_STRSZ]);
         return symbol && names && symbol->st_name < value[DT_STRSZ] && !names[value[DT_STRSZ] - 1]
                   ? names + symbol->st_name
                   : "";
      }
   return "";
}

const HChar *callee_name(Addr target)
{
   DiEpoch epoch = VG_(current_DiEpoch)();
   const Addr *slot = readable(slot_of(target), sizeof(Addr));
   const HChar *name;
   if (VG_(get_fnname_raw)(epoch, slot ? *slot : target, &name))
      return name;
   for (const DebugInfo *object = VG_(next_DebugInfo)(NULL); slot && object;
        object = VG_(next_DebugInfo)(object))
      if ((Addr)slot
          - VG_(DebugInfo_get_gotplt_avma)(object) < VG_(DebugInfo_get_gotplt_size)(object))
         return name_for_unbound_slot((Addr)slot, object);
   return "";
}

bool callee_gives_thread_number(const HChar *name)
{
   static const HChar *const names[] = {"omp_get_thread_num",
                                        "omp_get_thread_num_",
                                        "omp_get_thread_num@*",
                                        "GOMP_loop_static_worksharing",
                                        "GOMP_loop_static_worksharing@*",
                                        "GOMP_loop_static_worksharing_start*",
                                        "GOMP_has_masked_thread_num*",
                                        "__kmpc_task_reduction_get_th_data*",
                                        NULL};
   return matches_any(names, name);
}

bool callee_is_openmps(const HChar *name)
{
   static const HChar *const names[] = {"GOMP_*", "__kmpc_*", "omp_*", NULL};
   return matches_any(names, name);
}
