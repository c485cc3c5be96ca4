/* A stack machine for the operations that compilers use to locate memory.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "debuginfo/dwarf_expression.h"

enum {
   OP_ADDR = 0x03,
   OP_DEREF = 0x06,
   OP_CONST1U = 0x08,
   OP_CONST8S = 0x0F,
   OP_CONSTU,
   OP_CONSTS,
   OP_MINUS = 0x1C,
   OP_MUL = 0x1E,
   OP_PLUS = 0x22,
   OP_PLUS_UCONST,
   OP_LIT0 = 0x30,
   OP_LIT31 = 0x4F,
   OP_RBP = 0x56,
   OP_RSP,
   OP_FROM_RBP = 0x76,
   OP_FROM_RSP,
   OP_FROM_BASE = 0x91,
   OP_OBJECT = 0x97,
   OP_FRAME_END = 0x9C,
   OP_ADDRX = 0xA1
};

bool client_word(Addr address, UWord *word)
{
   if (address + sizeof *word < address
       || !VG_(am_is_valid_for_client)(address, sizeof *word, VKI_PROT_READ))
      return false;
   VG_(memcpy)(word, (const void *)address, sizeof *word);
   return true;
}

/* For an operation that takes nothing from the stack. */
static bool operand(const Unit *unit, UInt op, Bytes *code, const Frame *frame, UWord *value)
{
   switch (op) {
   case OP_ADDR:
   case OP_ADDRX:
      *value = op == OP_ADDR ? bytes_number(code, sizeof(Addr))
                             : unit_address(unit, bytes_leb128(code, false));
      /* The linker leaves 0 for what it has dropped. */
      return *value && (*value += unit->dwarf->bias);
   case OP_CONST1U ... OP_CONST8S: {
      UInt size = 1U << (op - OP_CONST1U) / 2, unused = 64 - 8 * size;
      *value = bytes_number(code, size);
      *value = op & 1 ? (UWord)((Word)(*value << unused) >> unused) : *value;
      return true;
   }
   case OP_CONSTU:
   case OP_CONSTS:
      *value = bytes_leb128(code, op == OP_CONSTS);
      return true;
   case OP_LIT0 ... OP_LIT31:
      *value = op - OP_LIT0;
      return true;
   case OP_FROM_RBP:
   case OP_FROM_RSP:
   case OP_FROM_BASE: {
      Addr base = op == OP_FROM_RBP ? frame->fp : op == OP_FROM_RSP ? frame->sp : frame->base;
      *value = base + bytes_leb128(code, true);
      return base != 0;
   }
   case OP_OBJECT:
   case OP_FRAME_END:
      *value = op == OP_OBJECT ? frame->object : frame->end;
      return *value != 0;
   default:
      return false;
   }
}

bool dwarf_evaluate(const Unit *unit, Bytes expression, const Frame *frame, UWord *result)
{
   UWord stack[8];
   UInt depth = 0;
   while (bytes_left(expression)) {
      UInt op = bytes_number(&expression, 1);
      if (op == OP_DEREF && depth) {
         if (!client_word(stack[depth - 1], &stack[depth - 1]))
            return false;
      } else if (op == OP_PLUS_UCONST && depth) {
         stack[depth - 1] += bytes_leb128(&expression, false);
      } else if ((op == OP_PLUS || op == OP_MINUS || op == OP_MUL) && depth > 1) {
         UWord right = stack[--depth], left = stack[depth - 1];
         stack[depth - 1] = op == OP_PLUS  ? left + right
                            : op == OP_MUL ? left * right
                                           : left - right;
      } else if (depth == SF_COUNT(stack)
                 || !operand(unit, op, &expression, frame, &stack[depth++])) {
         return false;
      }
   }
   if (depth)
      *result = stack[depth - 1];
   return depth != 0;
}

bool dwarf_number(Die die, UInt attribute, const Frame *frame, UWord *result)
{
   Value value = die_value(die, attribute);
   if (value.kind == VALUE_NUMBER)
      *result = value.number;
   return value.kind == VALUE_NUMBER
          || (value.kind == VALUE_BLOCK && dwarf_evaluate(die.unit, value.bytes, frame, result));
}

Addr dwarf_frame_base(Die function, const Frame *frame)
{
   Bytes expression = die_expression(function, AT_FRAME_BASE, frame->ip);
   if (bytes_left(expression) && (*expression.at == OP_RBP || *expression.at == OP_RSP))
      return *expression.at == OP_RBP ? frame->fp : frame->sp;
   UWord base;
   return dwarf_evaluate(function.unit, expression, frame, &base) ? base : 0;
}
