/* Decoding prefixes and opcodes.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "analysis/x86.h"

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
   if (opcode == 0xE9 || (opcode == 0xFF && extension == 4))
      return INSTRUCTION_JUMP;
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
   if ((opcode & ~1U) == 0x76 || (opcode & ~1U) == (TWO_BYTES | 0x86))
      return INSTRUCTION_BRANCH_ON_RANGE;
   if ((opcode & ~0xFU) == (TWO_BYTES | 0x40))
      return INSTRUCTION_CONDITIONAL_MOVE;
   if (opcode == (TWO_BYTES | 0x0B))
      return INSTRUCTION_TRAP;
   return opcode == 0x62 ? INSTRUCTION_AVX512 : INSTRUCTION_OTHER;
}

/* A move to %rsp, from anything but the frame pointer. */
static bool restores_stack(const UChar *code, UInt length)
{
   enum { REX_WIDE = 0x48, REX_REGISTER = 4, REX_BASE = 1 };
   if (length < 3 || (code[0] & 0xF8) != REX_WIDE)
      return false;
   UInt reg = (code[2] >> 3 & 7) | (code[0] & REX_REGISTER ? 8 : 0),
        base = (code[2] & 7) | (code[0] & REX_BASE ? 8 : 0);
   return code[2] >= 0xC0 ? code[1] == 0x89 && base == RSP && reg != RBP
                          : code[1] == 0x8B && reg == RSP;
}

Encoding encoding_at(Addr address, UInt length)
{
   enum { ENOUGH_FOR_THE_KIND = 4, RELATIVE_TO_IP = 5 };
   Encoding encoding = {.address = address, .length = length};
   if (!length && VG_(am_is_valid_for_client)(address, ENOUGH_FOR_THE_KIND, VKI_PROT_READ))
      length = ENOUGH_FOR_THE_KIND;
   const UChar *at = (const UChar *)address, *end = at + length;
   bool locked = false;
   for (; at < end && is_prefix(*at); at++) {
      locked |= *at == PREFIX_LOCK;
      encoding.uses_tls |= *at == PREFIX_FS;
      encoding.has_data_prefix |= *at == PREFIX_DS;
   }
   if (at == end)
      return encoding;
   UInt opcode = *at++;
   if (opcode == 0x0F && at < end)
      opcode = TWO_BYTES | *at++;
   encoding.kind = locked ? locked_kind(opcode, at, end) : plain_kind(opcode, at < end ? *at : 0);
   if ((opcode == 0xE8 || opcode == 0xE9) && end - at == sizeof(Int))
      encoding.target = (Addr)end + *(const Int *)at;
   encoding.goes_through_slot = opcode == 0xFF && at < end && (*at & 0xC7) == RELATIVE_TO_IP;
   encoding.is_never_atomic =
      (opcode >= 0xD8 && opcode <= 0xDF) || (opcode >= 0xA4 && opcode <= 0xAF);
   /* vmovaps and vmovdqa, behind a prefix of two or three bytes. */
   const UChar *vex = opcode == 0xC5 ? at + 1 : opcode == 0xC4 ? at + 2 : end;
   encoding.is_aligned_vector_move =
      vex < end && ((*vex & ~1) == 0x28 || ((*vex & ~0x10) == 0x6F && (vex[-1] & 3) == 1));
   encoding.restores_stack = restores_stack((const UChar *)address, length);
   encoding.reads_stack_guard =
      encoding.uses_tls && end - at == 6 && !VG_(memcmp)(at + 1, "\x25\x28\0\0", 5);
   encoding.uses_tls &= !encoding.reads_stack_guard;
   return encoding;
}
