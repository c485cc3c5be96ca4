/* Matching the three instructions by their bytes.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "analysis/bump.h"

enum { REX_W = 0x48, LOAD = 0x8B, STORE = 0x89, WITH_BYTE = 0x83, ADD_TO_REGISTER = 0xC0 };
enum { ADD_LENGTH = 4, LONGEST_MOVE = 8, FARTHEST = 48 };

/* Of a move between a register and memory at a register's offset; else 0. */
static SizeT move_length(const UChar *code, UChar opcode)
{
   UInt mode = code[2] >> 6, base = code[2] & 7;
   if ((code[0] & 0xF8) != REX_W || code[1] != opcode || mode == 3 || (mode == 0 && base == 5))
      return 0;
   return 3 + (base == 4) + (mode == 1 ? 1 : mode == 2 ? 4 : 0);
}

static bool is_bump(const UChar *load, const UChar *store)
{
   SizeT length = move_length(load, LOAD);
   const UChar *add = store - ADD_LENGTH;
   return length && move_length(store, STORE) && load[0] == store[0]
          && !VG_(memcmp)(load + 2, store + 2, length - 2) && add[0] == (REX_W | (load[0] >> 2 & 1))
                  && add[1] == WITH_BYTE && add[2] == (ADD_TO_REGISTER | (load[2] >> 3 & 7));
}

bool move_is_half_of_bump(Addr ip)
{
   const UChar *code = (const UChar *)ip;
   if (!VG_(am_is_valid_for_client)(ip - FARTHEST, 2 * FARTHEST + LONGEST_MOVE, VKI_PROT_READ))
      return false;
   for (Int distance = ADD_LENGTH; distance <= FARTHEST; distance++)
      if (is_bump(code, code + distance) || is_bump(code - distance, code))
         return true;
   return false;
}
