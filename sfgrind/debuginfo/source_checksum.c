/* MD5, after RFC 1321. Valgrind's reader drops the sums, so the line tables are searched for them.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "debuginfo/source_checksum.h"
#include "debuginfo/debug_file.h"

enum { BLOCK_BYTES = 64, SUM_BYTES = 16 };

/* The integer part of 2^32 |sin(i + 1)|. */
static const UInt sines[64] = {
   0xD76AA478, 0xE8C7B756, 0x242070DB, 0xC1BDCEEE, 0xF57C0FAF, 0x4787C62A, 0xA8304613, 0xFD469501,
   0x698098D8, 0x8B44F7AF, 0xFFFF5BB1, 0x895CD7BE, 0x6B901122, 0xFD987193, 0xA679438E, 0x49B40821,
   0xF61E2562, 0xC040B340, 0x265E5A51, 0xE9B6C7AA, 0xD62F105D, 0x02441453, 0xD8A1E681, 0xE7D3FBC8,
   0x21E1CDE6, 0xC33707D6, 0xF4D50D87, 0x455A14ED, 0xA9E3E905, 0xFCEFA3F8, 0x676F02D9, 0x8D2A4C8A,
   0xFFFA3942, 0x8771F681, 0x6D9D6122, 0xFDE5380C, 0xA4BEEA44, 0x4BDECFA9, 0xF6BB4B60, 0xBEBFBC70,
   0x289B7EC6, 0xEAA127FA, 0xD4EF3085, 0x04881D05, 0xD9D4D039, 0xE6DB99E5, 0x1FA27CF8, 0xC4AC5665,
   0xF4292244, 0x432AFF97, 0xAB9423A7, 0xFC93A039, 0x655B59C3, 0x8F0CCC92, 0xFFEFF47D, 0x85845DD1,
   0x6FA87E4F, 0xFE2CE6E0, 0xA3014314, 0x4E0811A1, 0xF7537E82, 0xBD3AF235, 0x2AD7D2BB, 0xEB86D391};

static void digest_block(UInt sum[4], const UInt word[16])
{
   static const UChar shifts[4][4] = {
      {7, 12, 17, 22}, {5, 9, 14, 20}, {4, 11, 16, 23}, {6, 10, 15, 21}};
   static const UChar stride[4] = {1, 5, 3, 7}, first[4] = {0, 1, 5, 0};
   UInt a = sum[0], b = sum[1], c = sum[2], d = sum[3];
   for (UInt i = 0; i < 64; i++) {
      UInt round = i / 16, shift = shifts[round][i % 4];
      UInt mixes[4] = {(b & c) | (~b & d), (d & b) | (~d & c), b ^ c ^ d, c ^ (b | ~d)};
      UInt mixed = a + mixes[round] + sines[i] + word[(first[round] + stride[round] * i) % 16];
      a = d;
      d = c;
      c = b;
      b += mixed << shift | mixed >> (32 - shift);
   }
   sum[0] += a;
   sum[1] += b;
   sum[2] += c;
   sum[3] += d;
}

static void md5(const HChar *text, SizeT size, UInt sum[4])
{
   ULong bits = 8 * size;
   for (SizeT at = 0; at <= size + sizeof bits; at += BLOCK_BYTES) {
      UInt word[16] = {0};
      if (at < size)
         VG_(memcpy)(word, text + at, SF_MIN(size - at, (SizeT)BLOCK_BYTES));
      if (at <= size && size - at < BLOCK_BYTES)
         ((UChar *)word)[size - at] = 0x80;
      if (at + BLOCK_BYTES > size + sizeof bits)
         VG_(memcpy)(&word[14], &bits, sizeof bits);
      digest_block(sum, word);
   }
}

bool binary_has_checksum_of(const HChar *binary, const HChar *text, SizeT size)
{
   UInt sum[4] = {0x67452301, 0xEFCDAB89, 0x98BADCFE, 0x10325476};
   md5(text, size, sum);
   Bytes image = debug_file_open(binary), lines = debug_file_section(image, ".debug_line");
   bool found = false;
   for (const UChar *at = lines.at; lines.end - at >= SUM_BYTES && !found; at++)
      found = *at == (UChar)sum[0] && !VG_(memcmp)(at, sum, SUM_BYTES);
   debug_file_release(image, lines);
   debug_file_close(image);
   return found;
}
