/* Finding and calling the MPI library's own functions.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "preload/library.h"
#include "preload/mpi.h"

enum { NEWEST_STANDARD = 5 };

Library mpi;

static const Abi open_mpi = {.handle_size = 8,
                             .any_source = -1,
                             .proc_null = -2,
                             .root = -4,
                             .cartesian = 1,
                             .graph = 2,
                             .distributed_graph = 3,
                             .first_combiner = 0,
                             .order_c = 0,
                             .distribute_block = 0};

static const Abi mpich = {.handle_size = 4,
                          .message_no_proc = 0x6C000000,
                          .any_source = -2,
                          .proc_null = -1,
                          .root = -3,
                          .cartesian = 2,
                          .graph = 1,
                          .distributed_graph = 3,
                          .first_combiner = 1,
                          .order_c = 56,
                          .distribute_block = 121};

bool mpi_confirm(bool holds, const char *otherwise)
{
   if (!holds)
      request3(REQUEST_UNKNOWN_RUNTIME, DOUBT_MPI_BUFFERS, (Word)otherwise, 0);
   return holds;
}

/* In Open MPI 6 the handles lie in libopen_mpi.so, which libmpi.so depends on. */
static bool look_up(void *library, Library *found)
{
   Word no_message = library_symbol(library, "ompi_message_no_proc");
   bool is_known = no_message || library_symbol(library, "MPIR_Dup_fn");
   found->abi = no_message ? open_mpi : mpich;
   if (no_message) {
      /* The linker may have copied it into the program. */
      Word copy = library_symbol(NULL, "ompi_message_no_proc");
      found->abi.message_no_proc = copy ? copy : no_message;
   }
#define FIND(name) (found->name = library_symbol(library, "PMPI_" #name))
#define REQUIRE(name) is_known &= FIND(name) != 0;
   MPI_FUNCTIONS(REQUIRE)
   FIND(Type_get_contents_c);
   FIND(Type_get_envelope_c);
   return is_known;
}

/* The major version that the function gives, or -1. */
static int version_from(Word function)
{
   int major = -1, minor;
   if (function)
      mpi_query(function, (Word[MOST_MPI_ARGUMENTS]){(Word)&major, (Word)&minor});
   return major;
}

/* An empty structure is the one handle that can be made without knowing a constant. */
static bool has_handles_of_its_kind(void)
{
   Word none = 0, handle = UINTPTR_MAX;
   if (MPI(Type_create_struct, 0, (Word)&none, (Word)&none, (Word)&none, (Word)&handle))
      return false;
   size_t size = handle >> 32 == UINT32_MAX ? sizeof(uint32_t) : sizeof(Word);
   MPI(Type_free, (Word)&handle);
   return size == mpi.abi.handle_size;
}

/* Constants are confirmed as they come up, since a call with a wrong one would end the program. */
static bool recognise(void *library)
{
   Library found = {0};
   if (!mpi_confirm(library && look_up(library, &found),
                    "MPI's buffers: the library is neither Open MPI nor a kind of MPICH")
       || !mpi_confirm(version_from(library_symbol(library, "PMPI_Abi_get_version")) < 0,
                       "MPI's buffers: the library has MPI 5's standard binary interface"))
      return false;
   mpi = found;
   mpi_confirm(version_from(mpi.Get_version) <= NEWEST_STANDARD,
               "the library's functions that are newer than MPI 5");
   return MPI_CONFIRM(has_handles_of_its_kind(), "handles");
}

/* Threads that get here together store the same values. */
bool mpi_find_library(Word function)
{
   static enum { NOT_SOUGHT, KNOWN, UNKNOWN } state;
   if (__atomic_load_n(&state, __ATOMIC_ACQUIRE) == NOT_SOUGHT)
      __atomic_store_n(&state, recognise(library_of(function)) ? KNOWN : UNKNOWN, __ATOMIC_RELEASE);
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
