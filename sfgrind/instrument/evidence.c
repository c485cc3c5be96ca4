/* Gathering evidence, the strongest first. verdict/atomics.c weighs it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "instrument/evidence.h"
#include "source/source.h"

enum { WIDEST_MOVE = 8, WIDEST_ATOMIC = 16 };

static bool is_in_libatomic(Addr ip)
{
   return VG_(string_match)("libatomic*.so*", code_object(ip));
}

bool evidence_of_atomics_library(Addr ip)
{
   return code_class(ip) != CODE_USER || source_line_at(ip).marks & LINE_IN_LIBRARY;
}

static ObjectType object_type(SourceLine line)
{
   /* What the source does not spell as an atomic operation is one by its operand's type. */
   if (line.marks & LINE_ON_ORDINARY_OBJECT)
      return OBJECT_ORDINARY;
   return line.state == SOURCE_KNOWN || line.marks & LINE_IN_LIBRARY ? OBJECT_ATOMIC
                                                                     : OBJECT_UNKNOWN;
}

Nature evidence_for_locked(Addr ip)
{
   bool by_library = code_is_library(code_class(ip)) || is_in_libatomic(ip);
   return (Nature){.evidence = EVIDENCE_ATOMIC,
                   .object = by_library ? OBJECT_ATOMIC : object_type(source_line_at(ip))};
}

static bool is_fenced_on_its_line(const Encoding *store)
{
   UInt line, next_line;
   DiEpoch epoch = VG_(current_DiEpoch)();
   return encoding_at(store->address + store->length, 0).kind == INSTRUCTION_FENCE
          && VG_(get_linenum)(epoch, store->address, &line)
                 && VG_(get_linenum)(epoch, store->address + store->length, &next_line)
                        && line == next_line;
}

Nature evidence_for_move(const Encoding *instruction, Int size, bool is_write)
{
   Addr ip = instruction->address;
   CodeClass class = code_class(ip);
   if (class == CODE_SYSTEM || instruction->is_never_atomic || size > WIDEST_ATOMIC)
      return (Nature){.evidence = EVIDENCE_PLAIN_SHAPE};
   if (class == CODE_LIBRARY)
      return (Nature){.evidence =
                         size > WIDEST_MOVE ? EVIDENCE_PLAIN_SHAPE : EVIDENCE_PLAIN_SOURCE};
   if (is_in_libatomic(ip))
      return (Nature){.evidence = EVIDENCE_ATOMIC, .object = OBJECT_ATOMIC};
   SourceLine line = source_line_at(ip);
   bool is_atomic =
      line.marks & (LINE_IN_LIBRARY | (is_write ? LINE_STORES : LINE_LOADS))
      || (is_write && line.state == SOURCE_KNOWN && is_fenced_on_its_line(instruction));
   /* With AVX, LLVM makes an atomic of 16 bytes an aligned vector move. */
   if (size > WIDEST_MOVE && !(is_atomic && instruction->is_aligned_vector_move))
      return (Nature){.evidence = EVIDENCE_PLAIN_SHAPE};
   if (is_atomic)
      return (Nature){.evidence = EVIDENCE_ATOMIC,
                      .object = is_write ? object_type(line) : OBJECT_UNKNOWN};
   return (Nature){.evidence = source_state_for(line, is_write) == SOURCE_KNOWN
                                  ? EVIDENCE_PLAIN_SOURCE
                                  : EVIDENCE_NONE};
}

static bool read_word(Addr address, Addr *word)
{
   if (address % sizeof(Addr) || !VG_(am_is_valid_for_client)(address, sizeof(Addr), VKI_PROT_READ))
      return false;
   *word = *(const Addr *)address;
   return true;
}

/* A constant, or one that is loaded from a table that cannot change; else 0. */
static Addr known_pointer(const Superblock *in, const IRExpr *value)
{
   Pointer pointer = superblock_pointer(in, value);
   if (pointer.base == IRTemp_INVALID)
      return pointer.offset;
   const IRExpr *load = in->definition[pointer.base];
   if (!load || load->tag != Iex_Load)
      return 0;
   Pointer slot = superblock_pointer(in, load->Iex.Load.addr);
   const HChar *object;
   Addr target;
   return slot.base == IRTemp_INVALID
          && VG_(DebugInfo_sect_kind)(&object, slot.offset) == Vg_SectGOT
                    && read_word(slot.offset, &target)
                 ? target + pointer.offset
                 : 0;
}

/* In the Itanium ABI, a table's functions follow the offset to the whole object and its type. */
bool evidence_of_virtual_table(const Superblock *in, const IRExpr *value)
{
   enum { LARGEST_OBJECT = 1 << 24 };
   Addr table = typeOfIRExpr(in->block->tyenv, value) == Ity_I64 ? known_pointer(in, value) : 0,
        to_top, type, first;
   if (!table || !read_word(table, &first) || !read_word(table - sizeof(Addr), &type)
       || !read_word(table - 2 * sizeof(Addr), &to_top) || -to_top > LARGEST_OBJECT
       || VG_(am_is_valid_for_client)(table, 1, VKI_PROT_WRITE))
      return false;
   /* An abstract class may have no destructors in its table. */
   return first ? VG_(am_is_valid_for_client)(first, 1, VKI_PROT_EXEC)
                : VG_(am_is_valid_for_client)(type, 1, VKI_PROT_READ);
}
