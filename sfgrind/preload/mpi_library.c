/* Finding and calling the MPI library's own functions.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#define _GNU_SOURCE // NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)
#include "preload/mpi.h"

#include <dlfcn.h>

#pragma weak dladdr
#pragma weak dlerror
#pragma weak dlopen
#pragma weak dlsym

Library mpi;

static const Abi open_mpi = {.handle_size = 8,
                             .status_size = 24,
                             .in_place = 1,
                             .status_ignore = 0,
                             .proc_null = -2,
                             .root = -4,
                             .cartesian = 1,
                             .graph = 2,
                             .first_combiner = 0,
                             .order_c = 0,
                             .distribute_block = 0};

static const Abi mpich = {.handle_size = 4,
                          .status_size = 20,
                          .in_place = (Word)-1,
                          .status_ignore = 1,
                          .message_no_proc = 0x6C000000,
                          .proc_null = -1,
                          .root = -3,
                          .cartesian = 2,
                          .graph = 1,
                          .first_combiner = 1,
                          .order_c = 56,
                          .distribute_block = 121};

static bool look_up(Word function, Library *found)
{
   Dl_info object;
   if (!dladdr || !dladdr((void *)function, &object))
      return false;
   void *library = dlopen(object.dli_fname, RTLD_LAZY | RTLD_NOLOAD);
   void *no_message = dlsym(library, "ompi_message_no_proc");
   bool is_known = no_message || dlsym(library, "MPIR_Dup_fn");
   found->abi = no_message ? open_mpi : mpich;
   if (no_message) {
      /* The linker may have copied it into the program. */
      void *copy = dlsym(RTLD_DEFAULT, "ompi_message_no_proc");
      found->abi.message_no_proc = (Word)(copy ? copy : no_message);
   }
#define FIND(name) (found->name = (Word)dlsym(library, "PMPI_" #name))
#define REQUIRE(name) is_known &= FIND(name) != 0;
   MPI_FUNCTIONS(REQUIRE)
   FIND(Type_get_contents_c);
   FIND(Type_get_envelope_c);
   dlerror(); /* or the program would see ours */
   return is_known;
}

/* Threads that get here together store the same values. */
bool mpi_find_library(Word function)
{
   static enum { NOT_SOUGHT, KNOWN, UNKNOWN } state;
   if (__atomic_load_n(&state, __ATOMIC_ACQUIRE) == NOT_SOUGHT) {
      Library found = {0};
      bool is_known = look_up(function, &found);
      if (is_known)
         mpi = found;
      else
         mpi_tell(TELL_NOT_CHECKED,
                  (Word) "MPI's buffers: the library is neither Open MPI nor a kind of MPICH", 0,
                  0);
      __atomic_store_n(&state, is_known ? KNOWN : UNKNOWN, __ATOMIC_RELEASE);
   }
   return state == KNOWN;
}

/* Valgrind's own macros pass twelve arguments at most, and lose MPI_Wtime's result. The frame's
 * address is an operand so that there is a frame pointer to unwind by. */
__attribute__((noinline)) Outcome mpi_invoke(Word function, const Word *arg)
{
   _Static_assert(MOST_MPI_ARGUMENTS == 14, "six in registers, and eight on the stack");
   Outcome outcome;
   __asm__ volatile("movq %%rsp, %%r12\n"
                    "subq $128, %%rsp\n"
                    "andq $-16, %%rsp\n"
                    ".irp offset, 104, 96, 88, 80, 72, 64, 56, 48\n"
                    "pushq \\offset(%%rbx)\n"
                    ".endr\n"
                    "movq 40(%%rbx), %%r9\n"
                    "movq 32(%%rbx), %%r8\n"
                    "movq 24(%%rbx), %%rcx\n"
                    "movq 16(%%rbx), %%rdx\n"
                    "movq 8(%%rbx), %%rsi\n"
                    "movq (%%rbx), %%rdi\n" VALGRIND_CALL_NOREDIR_RAX "movq %%r12, %%rsp\n"
                    : "=a"(outcome.word), "=Yz"(outcome.real)
                    : "0"(function), "b"(arg), "r"(__builtin_frame_address(0))
                    : "cc", "memory", "rcx", "rdx", "rsi", "rdi", "r8", "r9", "r10", "r11", "r12",
                      "xmm1", "xmm2", "xmm3", "xmm4", "xmm5", "xmm6", "xmm7", "xmm8", "xmm9",
                      "xmm10", "xmm11", "xmm12", "xmm13", "xmm14", "xmm15");
   return outcome;
}
