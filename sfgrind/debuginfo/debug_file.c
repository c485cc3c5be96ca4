/* Finding and unpacking debug sections.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "debuginfo/debug_file.h"

#include <elf.h>

Bytes bytes_take(Bytes *bytes, ULong count)
{
   Bytes taken = {bytes->at, bytes_from(*bytes, count).at};
   bytes->at = taken.end;
   return taken;
}

ULong bytes_number(Bytes *bytes, UInt size)
{
   ULong number = 0;
   for (UInt i = 0; i < size && bytes_left(*bytes); i++)
      number |= (ULong)*bytes->at++ << 8 * i % 64;
   return number;
}

ULong bytes_leb128(Bytes *bytes, bool is_signed)
{
   ULong number = 0, byte;
   UInt shift = 0;
   do {
      byte = bytes_number(bytes, 1);
      number |= shift < 64 ? (byte & 0x7F) << shift : 0;
      shift += 7;
   } while (byte & 0x80);
   return is_signed && byte & 0x40 && shift < 64 ? number | ~0ULL << shift : number;
}

const HChar *bytes_string(Bytes *bytes)
{
   const HChar *text = (const HChar *)bytes->at;
   while (bytes_left(*bytes))
      if (!*bytes->at++)
         return text;
   return "";
}

static bool copy_out(Bytes bytes, void *to, SizeT size)
{
   bool fits = (SizeT)(bytes.end - bytes.at) >= size;
   if (fits)
      VG_(memcpy)(to, bytes.at, size);
   return fits;
}

static Bytes map_file(const HChar *path)
{
   Int file = VG_(fd_open)(path, VKI_O_RDONLY, 0);
   if (file < 0)
      return (Bytes){0};
   struct vg_stat status;
   Bytes image = {0};
   if (!VG_(fstat)(file, &status) && status.size > 0) {
      SysRes mapped = VG_(am_mmap_file_float_valgrind)(status.size, VKI_PROT_READ, file, 0);
      if (!sr_isError(mapped))
         image = (Bytes){(UChar *)sr_Res(mapped), (UChar *)sr_Res(mapped) + status.size};
   }
   VG_(close)(file);
   return image;
}

static void unmap_file(Bytes image)
{
   if (image.at)
      VG_(am_munmap_valgrind)((Addr)image.at, image.end - image.at);
}

static Bytes unpack(Bytes packed)
{
   enum { ZLIB_HEADER = 1, LARGEST = 1 << 30 };
   Elf64_Chdr header;
   if (!copy_out(packed, &header, sizeof header) || header.ch_type != ELFCOMPRESS_ZLIB
       || !header.ch_size || header.ch_size > LARGEST)
      return (Bytes){0};
   packed = bytes_from(packed, sizeof header);
   UChar *plain = VG_(malloc)("debug section", header.ch_size);
   if (tinfl_decompress_mem_to_mem(plain, header.ch_size, packed.at, packed.end - packed.at,
                                   ZLIB_HEADER)
       == header.ch_size)
      return (Bytes){plain, plain + header.ch_size};
   VG_(free)(plain);
   return (Bytes){0};
}

static Bytes find_section(Bytes image, const HChar *wanted)
{
   Elf64_Ehdr file;
   Elf64_Shdr names, section;
   if (!copy_out(image, &file, sizeof file) || VG_(memcmp)(file.e_ident, ELFMAG, SELFMAG))
      return (Bytes){0};
   Bytes table = bytes_from(image, file.e_shoff);
   if (!copy_out(bytes_from(table, file.e_shstrndx * sizeof names), &names, sizeof names))
      return (Bytes){0};
   for (UInt i = 0; i < file.e_shnum; i++) {
      if (!copy_out(bytes_from(table, i * sizeof section), &section, sizeof section))
         break;
      Bytes name = bytes_from(image, names.sh_offset + section.sh_name);
      if (section.sh_type == SHT_NOBITS || VG_(strcmp)(bytes_string(&name), wanted))
         continue;
      Bytes rest = bytes_from(image, section.sh_offset), found = bytes_take(&rest, section.sh_size);
      return section.sh_flags & SHF_COMPRESSED ? unpack(found) : found;
   }
   return (Bytes){0};
}

static Bytes build_id(Bytes image)
{
   return bytes_from(find_section(image, ".note.gnu.build-id"), sizeof(Elf64_Nhdr) + sizeof "GNU");
}

/* It is known by the build's id, in the system's folder or where the object's link says. */
static Bytes separate_file(const HChar *path, Bytes image)
{
   enum { LONGEST_ID = 64 };
   Bytes id = build_id(image), link = find_section(image, ".gnu_debuglink");
   SizeT length = id.end - id.at;
   const HChar *slash = VG_(strrchr)(path, '/'), *name = bytes_string(&link);
   if (!length || length > LONGEST_ID || !slash)
      return (Bytes){0};
   HChar *other = VG_(malloc)("path", VG_(strlen)(path) + VG_(strlen)(name) + 4 * LONGEST_ID);
   UInt at = VG_(sprintf)(other, "/usr/lib/debug/.build-id/");
   for (SizeT i = 0; i < length; i++)
      at += VG_(sprintf)(other + at, i ? "%02x" : "%02x/", id.at[i]);
   VG_(strcpy)(other + at, ".debug");
   Bytes found = map_file(other);
   for (int hidden = 0; hidden <= 1 && *name && !found.at; hidden++) {
      VG_(strcpy)(other, path);
      VG_(sprintf)(other + (slash - path), hidden ? "/.debug/%s" : "/%s", name);
      found = map_file(other);
   }
   VG_(free)(other);
   Bytes its_id = build_id(found);
   if ((SizeT)(its_id.end - its_id.at) == length && !VG_(memcmp)(id.at, its_id.at, length))
      return found;
   unmap_file(found);
   return (Bytes){0};
}

void debug_file_read(const HChar *path, Bytes sections[DEBUG_SECTIONS])
{
   static const HChar *const names[DEBUG_SECTIONS] = {
      ".debug_info", ".debug_abbrev", ".debug_str",      ".debug_line_str", ".debug_str_offsets",
      ".debug_addr", ".debug_ranges", ".debug_rnglists", ".debug_loc",      ".debug_loclists"};
   Bytes image = map_file(path);
   if (!bytes_left(find_section(image, names[DEBUG_ABBREV]))) {
      Bytes object = image;
      image = separate_file(path, object);
      unmap_file(object);
   }
   for (int i = 0; i < DEBUG_SECTIONS; i++)
      sections[i] = find_section(image, names[i]);
}
