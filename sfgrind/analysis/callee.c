/* The table of known functions, and the object's relocations, which name a slot that is unbound.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "analysis/callee.h"
#include <elf.h>

enum { ALL = INTEGER_ARGUMENTS, OPENMP = CALLEE_IS_OPENMPS, PURE = CALLEE_IS_PURE };
enum { ENDS = CALLEE_NEVER_RETURNS };

/* The first match counts, and the last matches all. */
// clang-format off
static const Callee known[] = {
   {"omp_get_thread_num*", 0, OPENMP | PURE, ROLE_THREAD_NUMBER},
   {"__kmpc_task_reduction_get_th_data", 3, OPENMP, ROLE_THREAD_NUMBER},
   {"GOMP_loop_static_worksharing", 1, OPENMP, ROLE_THREAD_NUMBER},
   {"GOMP_loop_static_worksharing_start", 1, OPENMP, ROLE_THREAD_NUMBER},
   {"GOMP_has_masked_thread_num*", 1, OPENMP, ROLE_THREAD_NUMBER},
   {"omp_get_num_threads*", 0, OPENMP | PURE, ROLE_TEAM_SIZE},
   {"omp_get_max_threads*", 0, OPENMP, ROLE_TEAM_SIZE},
   {"GOMP_single_start*", 0, OPENMP, ROLE_SINGLE}, {"__kmpc_single", 2, OPENMP, ROLE_SINGLE},
   {"GOMP_loop_*start", ALL, OPENMP, ROLE_SHARES_WORK}, {"GOMP_loop_*_next", 2, OPENMP, ROLE_SHARES_WORK},
   {"GOMP_sections*_start", 3, OPENMP, ROLE_SHARES_WORK}, {"GOMP_sections_next", 0, OPENMP, ROLE_SHARES_WORK},
   {"__kmpc_dispatch_next_4*", ALL, OPENMP, ROLE_SHARES_NARROW_WORK},
   {"__kmpc_dispatch_next_8*", ALL, OPENMP, ROLE_SHARES_WORK},
   {"GOMP_barrier*", 1, OPENMP, ROLE_BARRIER}, {"GOMP_loop_end*", 0, OPENMP, ROLE_BARRIER},
   {"GOMP_sections_end*", 0, OPENMP, ROLE_BARRIER}, {"__kmpc_barrier", 2, OPENMP, ROLE_BARRIER},
   {"GOMP_critical*_start", 1, OPENMP, ROLE_LOCKS}, {"GOMP_critical*_end", 1, OPENMP, ROLE_UNLOCKS},
   {"GOMP_atomic_start", 0, OPENMP, ROLE_LOCKS}, {"GOMP_atomic_end", 0, OPENMP, ROLE_UNLOCKS},
   {"GOMP_reduction_start", 0, OPENMP, ROLE_LOCKS}, {"GOMP_reduction_end", 0, OPENMP, ROLE_UNLOCKS},
   {"GOMP_ordered_start", 0, OPENMP, ROLE_LOCKS}, {"GOMP_ordered_end", 0, OPENMP, ROLE_UNLOCKS},
   {"__kmpc_critical*", 4, OPENMP, ROLE_LOCKS}, {"__kmpc_end_critical", 3, OPENMP, ROLE_UNLOCKS},
   {"__kmpc_ordered", 2, OPENMP, ROLE_LOCKS}, {"__kmpc_end_ordered", 2, OPENMP, ROLE_UNLOCKS},
   {"omp_set_*lock*", 1, OPENMP, ROLE_LOCKS}, {"omp_test_*lock*", 1, OPENMP, ROLE_LOCKS},
   {"omp_unset_*lock*", 1, OPENMP, ROLE_UNLOCKS},
   {"GOMP_task", ALL, OPENMP, ROLE_GOMP_TASK}, {"GOMP_taskloop*", ALL, OPENMP, ROLE_GOMP_TASKLOOP},
   {"__kmpc_omp_task", 3, OPENMP, ROLE_KMP_TASK}, {"__kmpc_omp_task_with_deps", ALL, OPENMP, ROLE_KMP_TASK},
   {"__kmpc_taskloop*", ALL, OPENMP, ROLE_KMP_TASK},
   {"__kmpc_omp_task_alloc", ALL, OPENMP, ROLE_KMP_ALLOCATES_TASK},
   {"GOMP_*_end", 1, OPENMP, 0}, {"GOMP_taskwait", 0, OPENMP, 0}, {"GOMP_*", ALL, OPENMP, 0},
   {"__kmpc_end_*", 3, OPENMP, 0}, {"__kmpc_for_static_fini", 2, OPENMP, 0},
   {"__kmpc_atomic_*", ALL, OPENMP | CALLEE_TAKES_VECTORS, 0},
   {"__kmpc_*", ALL, OPENMP, 0}, {"omp_*", ALL, OPENMP, 0},
   {"*pthread_*unlock*", 1, 0, ROLE_UNLOCKS}, {"*pthread_*timed*lock*", 2, 0, ROLE_LOCKS},
   {"*pthread_*clock*lock*", 3, 0, ROLE_LOCKS}, {"*pthread_*_*lock*", 1, 0, ROLE_LOCKS},
   {"pthread_self", 0, PURE, 0}, {"pthread_cond_signal", 1, 0, 0}, {"pthread_cond_broadcast", 1, 0, 0},
   {"pthread_barrier_wait", 1, 0, 0}, {"pthread_*", ALL, 0, 0}, {"sem_*", 3, 0, 0},
   {"g_*_unlock", 1, 0, 0}, {"_ZN*Mutex*6unlockEv", 1, 0, 0}, {"_ZNSt*6unlockEv", 1, 0, 0},
   {"_ZNSt*lock*D?Ev", 1, 0, 0}, {"sched_yield", 0, 0, 0}, {"usleep", 1, 0, 0}, {"nanosleep", 2, 0, 0},
   {"free", 1, 0, 0}, {"malloc", 1, 0, 0}, {"_Zd?Pv*", 3, 0, 0}, {"_Zn?m*", 3, 0, 0}, {"puts", 1, 0, 0},
   {"memcpy", 3, 0, 0}, {"memmove", 3, 0, 0}, {"memset", 3, 0, 0},
   {"abort", 0, ENDS, 0}, {"exit", 1, ENDS, 0}, {"_exit", 1, ENDS, 0}, {"__assert_fail", 4, ENDS, 0},
   {"__stack_chk_fail", 0, ENDS, 0}, {"_Unwind_Resume", 1, ENDS, 0}, {"__cxa_*throw*", 3, ENDS, 0},
   {"_ZSt*__throw_*", ALL, ENDS, 0}, {"_gfortran_*_error*", ALL, ENDS, 0}, {"_gfortran_stop_*", 3, ENDS, 0},
   {"*printf", ALL, CALLEE_TAKES_VECTORS | CALLEE_COUNTS_VECTORS, 0},
   {"*printf_chk", ALL, CALLEE_TAKES_VECTORS | CALLEE_COUNTS_VECTORS, 0},
   {"*", ALL, CALLEE_TAKES_VECTORS | CALLEE_IS_UNNAMED, 0}};
// clang-format on

static const void *readable(Addr address, SizeT size)
{
   return VG_(am_is_valid_for_client)(address, size, VKI_PROT_READ) ? (const void *)address : NULL;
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

static const HChar *name_for_slot(Addr slot)
{
   const HChar *name;
   if (VG_(get_fnname_raw)(VG_(current_DiEpoch)(), *(const Addr *)slot, &name))
      return name;
   for (const DebugInfo *object = NULL; (object = VG_(next_DebugInfo)(object));)
      if (slot - VG_(DebugInfo_get_gotplt_avma)(object) < VG_(DebugInfo_get_gotplt_size)(object))
         return name_for_unbound_slot(slot, object);
   return "";
}

/* The slot that an entry of the PLT jumps through, perhaps after an endbr64; or 0. */
static Addr slot_of_entry(Addr entry)
{
   const HChar *object;
   if (!entry || VG_(DebugInfo_sect_kind)(&object, entry) == Vg_SectText)
      return 0;
   const Instruction *first = instruction_at(entry);
   if (first && !first->transfer && !first->ops)
      first = instruction_at(first->successor[0]);
   return first && first->transfer == TRANSFER_TAIL_CALL ? first->slot : 0;
}

const Callee *callee_of(const Instruction *call)
{
   Addr target = call->encoding.target, slot = call->slot ? call->slot : slot_of_entry(target);
   const HChar *name;
   if (slot)
      return callee_named(name_for_slot(slot));
   return callee_named(VG_(get_fnname_raw)(VG_(current_DiEpoch)(), target, &name) ? name : "");
}

const Callee *callee_named(const HChar *name)
{
   HChar unversioned[VG_(strcspn)(name, "@") + 1];
   VG_(strlcpy)(unversioned, name, sizeof unversioned);
   const Callee *callee = known;
   while (!VG_(string_match)(callee->pattern, unversioned))
      callee++;
   return callee;
}
