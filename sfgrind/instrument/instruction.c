/* Decoding prefixes and opcodes.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "instrument/instruction.h"

enum { PREFIX_LOCK = 0xF0, PREFIX_FS = 0x64, PREFIX_DS = 0x3E, TWO_BYTES = 0x0F00 };

static bool is_prefix(UChar byte)
{
   return (byte & 0xF0) == 0x40 || (byte >= 0x64 && byte <= 0x67) || byte == PREFIX_LOCK
          || byte == 0xF2 || byte == 0xF3 || (byte & 0xE7) == 0x26;
}

static InstructionKind locked_kind(UInt opcode, const UChar *operands, const UChar *end)
{
   switch (opcode) {
   case TWO_BYTES | 0xB0:
   case TWO_BYTES | 0xB1:
   case TWO_BYTES | 0xC7:
      return INSTRUCTION_COMPARE_EXCHANGE;
   case TWO_BYTES | 0xC0:
   case TWO_BYTES | 0xC1:
      return INSTRUCTION_FETCH_ADD;
   case TWO_BYTES | 0xAB: /* the bit tests, of which spin locks are made */
   case TWO_BYTES | 0xB3:
   case TWO_BYTES | 0xBA:
   case TWO_BYTES | 0xBB:
   case 0x86:
   case 0x87:
      return INSTRUCTION_EXCHANGE;
   default: {
      /* lock or $0, (%rsp) */
      bool at_sp = end - operands >= 3 && (operands[0] & 7) == 4 && operands[1] == 0x24;
      return opcode == 0x83 && at_sp && !end[-1] ? INSTRUCTION_FENCE : INSTRUCTION_ARITHMETIC;
   }
   }
}

static InstructionKind plain_kind(UInt opcode, UChar operand)
{
   UInt extension = operand >> 3 & 7;
   if (opcode == 0xE8 || (opcode == 0xFF && extension == 2))
      return INSTRUCTION_CALL;
   if (opcode == 0xE9)
      return INSTRUCTION_FAR_JUMP;
   if ((opcode & ~7U) == 0x50 || opcode == 0x68 || opcode == 0x6A
       || (opcode == 0xFF && extension == 6))
      return INSTRUCTION_PUSH;
   if ((opcode & ~7U) == 0x58 || opcode == 0xC2 || opcode == 0xC3 || opcode == 0xC9)
      return INSTRUCTION_POP;
   if ((opcode == 0x86 || opcode == 0x87) && operand < 0xC0)
      return INSTRUCTION_EXCHANGE;
   if (opcode == (TWO_BYTES | 0xAE) && operand == 0xF0)
      return INSTRUCTION_FENCE;
   if ((opcode & ~1U) == 0x74 || (opcode & ~1U) == (TWO_BYTES | 0x84))
      return INSTRUCTION_BRANCH_ON_EQUALITY;
   return INSTRUCTION_OTHER;
}

/* A move to %rsp, from anything but the frame pointer. */
static bool restores_stack(const UChar *code, UInt length)
{
   enum { REX_WIDE = 0x48, REX_REGISTER = 4, REX_BASE = 1, RSP = 4, RBP = 5 };
   if (length < 3 || (code[0] & 0xF8) != REX_WIDE)
      return false;
   UInt reg = (code[2] >> 3 & 7) | (code[0] & REX_REGISTER ? 8 : 0),
        base = (code[2] & 7) | (code[0] & REX_BASE ? 8 : 0);
   return code[2] >= 0xC0 ? code[1] == 0x89 && base == RSP && reg != RBP
                          : code[1] == 0x8B && reg == RSP;
}

Instruction instruction_decode(Addr address, UInt length)
{
   Instruction instruction = {.address = address, .length = length};
   const UChar *at = (const UChar *)address, *end = at + length;
   bool locked = false;
   for (; at < end && is_prefix(*at); at++) {
      locked |= *at == PREFIX_LOCK;
      instruction.uses_tls |= *at == PREFIX_FS;
      instruction.has_data_prefix |= *at == PREFIX_DS;
   }
   if (at == end)
      return instruction;
   UInt opcode = *at++;
   if (opcode == 0x0F && at < end)
      opcode = TWO_BYTES | *at++;
   instruction.kind =
      locked ? locked_kind(opcode, at, end) : plain_kind(opcode, at < end ? *at : 0);
   if ((opcode == 0xE8 || opcode == 0xE9) && end - at == sizeof(Int))
      instruction.target = (Addr)end + *(const Int *)at;
   instruction.is_never_atomic =
      (opcode >= 0xD8 && opcode <= 0xDF) || (opcode >= 0xA4 && opcode <= 0xAF);
   /* vmovaps and vmovdqa, behind a prefix of two or three bytes. */
   const UChar *vex = opcode == 0xC5 ? at + 1 : opcode == 0xC4 ? at + 2 : end;
   instruction.is_aligned_vector_move =
      vex < end && ((*vex & ~1) == 0x28 || ((*vex & ~0x10) == 0x6F && (vex[-1] & 3) == 1));
   instruction.restores_stack = restores_stack((const UChar *)address, length);
   instruction.reads_stack_guard =
      instruction.uses_tls && end - at == 6 && !VG_(memcmp)(at + 1, "\x25\x28\0\0", 5);
   instruction.uses_tls &= !instruction.reads_stack_guard;
   return instruction;
}

enum { SHORT_JUMP = 0xEB, CALL = 0xE8, CALL_LENGTH = 5, LONGEST_WAIT = 48 };

static bool is_readable(Addr address, SizeT size)
{
   return VG_(am_is_valid_for_client)(address, size, VKI_PROT_READ);
}

/* These look at bytes, not instructions. A false find only turns a race into a possible one. */
static bool has_pause_or_library_call(Range code)
{
   for (const UChar *at = (const UChar *)code.start; (Addr)at < code.end; at++) {
      const HChar *object;
      if ((at[0] == 0xF3 && at[1] == 0x90) || (at[0] == 0xFF && at[1] == 0x15))
         return true;
      Addr target = *at == CALL ? (Addr)at + CALL_LENGTH + *(const Int *)(at + 1) : 0;
      if (target
          && VG_(am_is_valid_for_client)(target, 1, VKI_PROT_EXEC)
                 && VG_(DebugInfo_sect_kind)(&object, target) != Vg_SectText)
         return true;
   }
   return false;
}

bool instruction_waits_after(Addr address)
{
   if (!is_readable(address - LONGEST_WAIT, 2 * LONGEST_WAIT + CALL_LENGTH))
      return false;
   for (const UChar *at = (const UChar *)address; (Addr)at < address + LONGEST_WAIT; at++) {
      Char distance = (Char)at[1];
      if (((*at & 0xF0) == 0x70 || *at == SHORT_JUMP) && distance < 0 && distance >= -LONGEST_WAIT
          && has_pause_or_library_call((Range){(Addr)at + 2 + distance, (Addr)at}))
         return true;
   }
   return false;
}

bool instruction_precedes_fence(const Instruction *instruction)
{
   Addr next = instruction->address + instruction->length;
   return is_readable(next, 3) && !VG_(memcmp)((const void *)next, "\x0F\xAE\xF0", 3);
}

bool instruction_precedes_swap(const Instruction *instruction)
{
   enum { LONGEST_RETRY = 160, NEAR_EXCHANGE = 24, LOCKED_SWAP = 4 };
   const UChar *at = (const UChar *)instruction->address;
   for (SizeT left = SF_MIN(
           LONGEST_RETRY, VG_(am_find_nsegment)(instruction->address)->end - instruction->address);
           left > LOCKED_SWAP; left--, at++) {
      const UChar *opcode = at + 1 + ((at[1] & 0xF0) == 0x40);
      /* An exchange has no prefix to know it by, so it must be nearer. */
      bool exchanges =
         (*at & ~1) == 0x86 && at[1] < 0xC0 && (Addr)at - instruction->address < NEAR_EXCHANGE;
      if (exchanges || (*at == PREFIX_LOCK && opcode[0] == 0x0F && (opcode[1] & ~1) == 0xB0))
         return true;
   }
   return false;
}
