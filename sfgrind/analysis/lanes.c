/* The operations that VEX makes of x86-64's instructions. One that is not listed mixes all its
 * bytes.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "analysis/lanes.h"

typedef enum {
   MIXES,
   BY_LANE,
   LOW_LANE, /* the other lanes are the first operand's */
   CARRIES,  /* a byte depends on those below it */
   AND,
   OR,
   XOR,
   NOT,
   SHIFT_LEFT,
   SHIFT_RIGHT,
   SHIFT_SIGNED,
   NARROWS, /* the lanes of both operands, the second's first, to half their width */
   /* In the rest, a byte is a copy of another, or 0. */
   EXTRACTS, /* the part that starts at `lane` */
   EXTENDS_SIGN,
   JOINS, /* the first operand is the highest part */
   SETS_LOW_LANE,
   INTERLEAVES_LOW,
   INTERLEAVES_HIGH,
   PERMUTES
} Pattern;

typedef struct {
   UChar pattern, lane, effect;
} Shape;

// clang-format off
#define OP(name, pattern, lane, effect) [Iop_##name - Iop_INVALID] = {pattern, lane, EFFECT_##effect}
#define SCALARS(name, pattern, effect) OP(name##8, pattern, 1, effect), \
   OP(name##16, pattern, 2, effect), OP(name##32, pattern, 4, effect), OP(name##64, pattern, 8, effect)
#define BITWISE(name, pattern) SCALARS(name, pattern, COMPUTES), \
   OP(name##V128, pattern, 1, COMPUTES), OP(name##V256, pattern, 1, COMPUTES)
/* Vectors of 128 and of 256 bits, by the width of their lanes and its suffix. */
#define X8(name, s, pattern, effect) OP(name##8##s##x16, pattern, 1, effect), OP(name##8##s##x32, pattern, 1, effect)
#define X16(name, s, pattern, effect) OP(name##16##s##x8, pattern, 2, effect), OP(name##16##s##x16, pattern, 2, effect)
#define X32(name, s, pattern, effect) OP(name##32##s##x4, pattern, 4, effect), OP(name##32##s##x8, pattern, 4, effect)
#define X64(name, s, pattern, effect) OP(name##64##s##x2, pattern, 8, effect), OP(name##64##s##x4, pattern, 8, effect)
#define SMALL(name, s) X8(name, s, BY_LANE, COMPUTES), X16(name, s, BY_LANE, COMPUTES)
#define EXTREMA(name, s) SMALL(name, s), X32(name, s, BY_LANE, COMPUTES)
#define INTEGERS(name, s, effect) X8(name, s, BY_LANE, effect), X16(name, s, BY_LANE, effect), \
   X32(name, s, BY_LANE, effect), X64(name, s, BY_LANE, effect)
#define LOW_REALS(name, effect) OP(name##32F0x4, LOW_LANE, 4, effect), OP(name##64F0x2, LOW_LANE, 8, effect)
#define REALS(name, effect) LOW_REALS(name, effect), X32(name, F, BY_LANE, effect), X64(name, F, BY_LANE, effect)
#define COMPARISON(name) LOW_REALS(name, COMPARES), OP(name##32Fx4, BY_LANE, 4, COMPARES), OP(name##64Fx2, BY_LANE, 8, COMPARES)
#define SHIFTS(name, pattern) SCALARS(name, pattern, COMPUTES), X16(name##N, , pattern, COMPUTES), \
   X32(name##N, , pattern, COMPUTES), X64(name##N, , pattern, COMPUTES)
#define INTERLEAVE(name, pattern) OP(name##8x16, pattern, 1, MOVES), OP(name##16x8, pattern, 2, MOVES), \
   OP(name##32x4, pattern, 4, MOVES), OP(name##64x2, pattern, 8, MOVES)
#define RESIZE(from, wide) OP(from##Uto##wide, EXTRACTS, 0, RESIZES), OP(from##Sto##wide, EXTENDS_SIGN, 0, RESIZES), \
   OP(wide##to##from, EXTRACTS, 0, RESIZES)
#define PART(name, offset) OP(name, EXTRACTS, offset, MOVES)
#define JOIN(name) OP(name, JOINS, 0, MOVES)

static const Shape shapes[Iop_LAST - Iop_INVALID] = {
   SCALARS(Add, CARRIES, ADDS), SCALARS(Sub, CARRIES, ADDS), SCALARS(Mul, CARRIES, COMPUTES),
   BITWISE(And, AND), BITWISE(Or, OR), BITWISE(Xor, XOR), BITWISE(Not, NOT),
   SHIFTS(Shl, SHIFT_LEFT), SHIFTS(Shr, SHIFT_RIGHT), SCALARS(Sar, SHIFT_SIGNED, COMPUTES),
   X16(SarN, , SHIFT_SIGNED, COMPARES), X32(SarN, , SHIFT_SIGNED, COMPARES),
   OP(SarN8x16, SHIFT_SIGNED, 1, COMPARES), OP(SarN64x2, SHIFT_SIGNED, 8, COMPARES),
   INTEGERS(Add, , ADDS), INTEGERS(Sub, , ADDS), INTEGERS(CmpEQ, , COMPARES), INTEGERS(CmpGT, S, COMPARES),
   SMALL(QAdd, U), SMALL(QAdd, S), SMALL(QSub, U), SMALL(QSub, S), SMALL(Avg, U),
   EXTREMA(Min, U), EXTREMA(Min, S), EXTREMA(Max, U), EXTREMA(Max, S),
   X16(Mul, , BY_LANE, COMPUTES), X32(Mul, , BY_LANE, COMPUTES), X16(MulHi, U, BY_LANE, COMPUTES),
   X16(MulHi, S, BY_LANE, COMPUTES), OP(PwExtUSMulQAdd8x16, BY_LANE, 2, COMPUTES),
   REALS(Add, ADDS), REALS(Sub, ADDS), REALS(Mul, COMPUTES), REALS(Div, COMPUTES),
   REALS(Min, COMPUTES), REALS(Max, COMPUTES), REALS(Sqrt, COMPUTES),
   X32(RecipEst, F, BY_LANE, COMPUTES), X32(RSqrtEst, F, BY_LANE, COMPUTES),
   X32(I32StoF, , BY_LANE, COMPUTES), X32(F32toI, S, BY_LANE, COMPUTES),
   COMPARISON(CmpEQ), COMPARISON(CmpLT), COMPARISON(CmpLE), COMPARISON(CmpUN),
   OP(QNarrowBin16Sto8Ux16, NARROWS, 2, COMPUTES), OP(QNarrowBin16Sto8Sx16, NARROWS, 2, COMPUTES),
   OP(QNarrowBin32Sto16Ux8, NARROWS, 4, COMPUTES), OP(QNarrowBin32Sto16Sx8, NARROWS, 4, COMPUTES),
   INTERLEAVE(InterleaveLO, INTERLEAVES_LOW), INTERLEAVE(InterleaveHI, INTERLEAVES_HIGH),
   OP(PermOrZero8x16, PERMUTES, 1, MOVES), X32(Perm, , PERMUTES, MOVES),
   RESIZE(8, 16), RESIZE(8, 32), RESIZE(8, 64), RESIZE(16, 32), RESIZE(16, 64), RESIZE(32, 64),
   PART(16HIto8, 1), PART(32HIto16, 2), PART(64HIto32, 4), PART(128to64, 0), PART(128HIto64, 8),
   PART(V128to32, 0), PART(V128to64, 0), PART(V128HIto64, 8), PART(32UtoV128, 0), PART(64UtoV128, 0),
   PART(V256toV128_0, 0), PART(V256toV128_1, 16), PART(V256to64_0, 0), PART(V256to64_1, 8),
   PART(V256to64_2, 16), PART(V256to64_3, 24), PART(ReinterpF64asI64, 0), PART(ReinterpI64asF64, 0),
   PART(ReinterpF32asI32, 0), PART(ReinterpI32asF32, 0),
   JOIN(8HLto16), JOIN(16HLto32), JOIN(32HLto64), JOIN(64HLto128), JOIN(64HLtoV128),
   JOIN(V128HLtoV256), JOIN(64x4toV256),
   OP(SetV128lo32, SETS_LOW_LANE, 4, MOVES), OP(SetV128lo64, SETS_LOW_LANE, 8, MOVES)};
// clang-format on

static Shape shape_of(const Op *op)
{
   Shape shape = shapes[op->kind == OP_COMPUTE ? op->operation - Iop_INVALID : 0];
   return shape.pattern ? shape : (Shape){MIXES, 0, EFFECT_COMPUTES};
}

Effect lanes_effect(const Op *op)
{
   return shape_of(op).effect;
}

bool lanes_are_masked(const Op *op)
{
   return shape_of(op).pattern == AND || shape_of(op).pattern == OR;
}

bool lanes_are_permuted(const Op *op)
{
   return shape_of(op).pattern == PERMUTES;
}

/* The bytes from `start` up to `end`. */
static UInt span(Int start, Int end)
{
   return start >= end ? 0 : (UInt)((1ULL << end) - (1ULL << start));
}

static UInt byte_if(bool condition, Int byte)
{
   return condition ? 1U << byte : 0;
}

/* The bytes of a lane that hold the bits from `first` on, eight of them. */
static UInt shifted(Shape shape, Int first)
{
   Int bits = 8 * shape.lane;
   if (shape.pattern == SHIFT_SIGNED)
      first = SF_MIN(first, bits - 1);
   return first <= -8 || first >= bits
             ? 0
             : span(SF_MAX(first, 0) / 8, SF_MIN(first + 7, bits - 1) / 8 + 1);
}

static UInt lanes_sources(const Instruction *instruction, const Op *op, Int operand, Int byte,
                          const UChar *other)
{
   Shape shape = shape_of(op);
   Int size = instruction->op[op->operand[operand]].size, lane = SF_MAX(shape.lane, 1);
   Int within = byte % lane, start = byte - within, half = op->size / 2;
   tl_assert(size > 0 && size <= WIDEST_VALUE && byte < op->size);
   UInt all = span(0, size), own_lane = span(start, start + lane);
   switch (shape.pattern) {
   case BY_LANE: /* A smaller operand is a rounding mode. */
      return size < op->size ? all : own_lane;
   case LOW_LANE:
      return start ? byte_if(!operand, byte) : own_lane;
   case CARRIES:
      return span(0, byte + 1);
   case AND ... NOT:
      return byte_if(
         shape.pattern > OR || !other || other[byte] != (shape.pattern == OR ? 0xFF : 0), byte);
   case SHIFT_LEFT ... SHIFT_SIGNED:
      if (operand || !other)
         return operand ? all : own_lane;
      return shifted(shape, 8 * within + (shape.pattern == SHIFT_LEFT ? -*other : *other)) << start;
   case NARROWS:
      start = byte % half * 2 / lane * lane;
      return (byte < half) == operand ? span(start, start + lane) : 0;
   case EXTRACTS:
      return byte_if(shape.lane + byte < size, shape.lane + byte);
   case EXTENDS_SIGN:
      return 1U << SF_MIN(byte, size - 1);
   case JOINS:
      return byte_if(byte / size == op->count - 1 - operand, byte % size);
   case SETS_LOW_LANE:
      return byte_if((start == 0) == operand, byte);
   case INTERLEAVES_LOW:
   case INTERLEAVES_HIGH:
      return byte_if(byte / lane % 2 != operand, (shape.pattern == INTERLEAVES_HIGH ? half : 0)
                                                    + byte / lane / 2 * lane + within);
   case PERMUTES: /* An index with its top bit set gives 0. */
      if (operand || !other)
         return operand ? own_lane : all;
      return byte_if(other[start] < 0x80, other[start] * lane % size + within);
   default:
      return all;
   }
}

const UInt *lanes_map(const Instruction *instruction, const Op *op, Int operand, const UChar *other)
{
   static struct {
      UWord key;
      UInt byte[WIDEST_VALUE];
   } maps[1 << 10];
   UWord sizes = op->size << 8 | instruction->op[op->operand[operand]].size;
   UWord key = (sizes << 16 | op->operation) << 16 | op->kind << 8 | op->count << 4 | operand;
   size_t index = hash_pair(0, key) % SF_COUNT(maps);
   for (Int i = 0; (other || maps[index].key != key) && i < op->size; i++)
      maps[index].byte[i] = lanes_sources(instruction, op, operand, i, other);
   maps[index].key = other ? 0 : key;
   return maps[index].byte;
}

static UChar fold_shift(Shape shape, const UChar *value, Int count, Int byte)
{
   const UChar *start = value + byte - byte % shape.lane;
   __int128 lane = shape.pattern == SHIFT_SIGNED && start[shape.lane - 1] >> 7 ? -1 : 0;
   VG_(memcpy)(&lane, start, shape.lane);
   count = SF_MIN(count, 8 * shape.lane);
   lane =
      shape.pattern == SHIFT_LEFT ? (__int128)((unsigned __int128)lane << count) : lane >> count;
   return lane >> 8 * (byte % shape.lane);
}

bool lanes_fold(const Instruction *instruction, const Op *op, const UChar *const *operands,
                UChar *result)
{
   Shape shape = shape_of(op);
   const UChar *a = operands[0], *b = operands[op->count > 1];
   for (Int i = 0; i < op->size; i++) {
      result[i] = 0;
      if (shape.pattern >= AND && shape.pattern <= NOT)
         result[i] =
            (const UChar[]){a[i] & b[i], a[i] | b[i], a[i] ^ b[i], ~a[i]}[shape.pattern - AND];
      else if (shape.pattern >= SHIFT_LEFT && shape.pattern <= SHIFT_SIGNED)
         result[i] = fold_shift(shape, a, *b, i);
      else if (shape.pattern < EXTRACTS || shape.pattern == PERMUTES)
         return false;
      for (Int k = 0; shape.pattern >= EXTRACTS && k < op->count; k++) {
         UInt source = lanes_sources(instruction, op, k, i, NULL);
         Int from = source ? __builtin_ctz(source) : -1;
         if (source)
            result[i] =
               shape.pattern == EXTENDS_SIGN && from < i ? (Char)a[from] >> 7 : operands[k][from];
      }
   }
   return true;
}

void lanes_of_constant(const Op *op, UChar *bytes)
{
   for (Int i = 0; i < op->size; i++)
      bytes[i] = op->size > sizeof op->constant ? -(op->constant >> i & 1) : op->constant >> 8 * i;
}
