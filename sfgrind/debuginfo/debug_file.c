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

void debug_file_close(Bytes image)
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

Bytes debug_file_section(Bytes image, const HChar *wanted)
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

void debug_file_release(Bytes image, Bytes section)
{
   if (section.at && (section.at < image.at || section.at > image.end))
      VG_(free)((void *)section.at);
}

bool object_has_section(const HChar *path, const HChar *wanted)
{
   Bytes image = map_file(path), section = debug_file_section(image, wanted);
   debug_file_release(image, section);
   debug_file_close(image);
   return bytes_left(section);
}

/* What a link knows its file by: the build's id or, without one, a checksum of all its bytes. */
typedef struct {
   const HChar *name;
   Bytes id;
   UInt checksum;
} Link;

static Bytes build_id(Bytes image)
{
   return bytes_from(debug_file_section(image, ".note.gnu.build-id"),
                     sizeof(Elf64_Nhdr) + sizeof "GNU");
}

/* The CRC-32 of ISO 3309. */
static UInt checksum_of(Bytes image)
{
   UInt table[256], sum = ~0U;
   for (UInt byte = 0; byte < SF_COUNT(table); byte++) {
      table[byte] = byte;
      for (int bit = 0; bit < 8; bit++)
         table[byte] = table[byte] >> 1 ^ (table[byte] & 1 ? 0xEDB88320 : 0);
   }
   for (; bytes_left(image); image.at++)
      sum = sum >> 8 ^ table[(UChar)sum ^ *image.at];
   return ~sum;
}

static Bytes map_if_linked(const Link *link, const HChar *root, const HChar *folder,
                           const HChar *separator, const HChar *name)
{
   HChar path[VKI_PATH_MAX];
   VG_(snprintf)(path, sizeof path, "%s%s%s%s", root, folder, separator, name);
   Bytes image = map_file(path), id = build_id(image);
   SizeT length = link->id.end - link->id.at;
   if (length ? (SizeT)(id.end - id.at) == length
                   && !VG_(memcmp)(id.at, link->id.at, length)
              : checksum_of(image) == link->checksum)
      return image;
   debug_file_close(image);
   return (Bytes){0};
}

static Bytes find_by_id(const Link *link)
{
   enum { LONGEST_ID = 64 };
   HChar digits[2 * LONGEST_ID + 2], *end = digits;
   for (const UChar *at = link->id.at; at < link->id.end && at - link->id.at < LONGEST_ID; at++)
      end += VG_(sprintf)(end, at == link->id.at ? "%02x/" : "%02x", *at);
   return end == digits ? (Bytes){0}
                        : map_if_linked(link, "/usr/lib/debug/.build-id/", digits, ".", "debug");
}

/* The places are those in which the core looks for the lines. A package may name its folder with
 * or without /usr. */
static Bytes follow_link(Bytes image, const Link *link)
{
   Bytes found = find_by_id(link);
   if (!found.at && *link->name == '/')
      found = map_if_linked(link, "", "", "", link->name);
   const NSegment *segment = VG_(am_find_nsegment)((Addr)image.at);
   const HChar *path = segment ? VG_(am_get_filename)(segment) : NULL;
   if (found.at || !*link->name || !path || *path != '/')
      return found;
   HChar *folder = VG_(strdup)("path", path);
   *VG_(strrchr)(folder, '/') = 0;
   const HChar *folders[] = {folder, VG_STREQN(5, folder, "/usr/") ? folder + 4 : NULL};
   const struct {
      const HChar *root, *separator;
   } places[] = {
      {"", "/"}, {"", "/.debug/"}, {"/usr/lib/debug", "/"}, {VG_(clo_extra_debuginfo_path), "/"}};
   for (size_t i = 0; i < SF_COUNT(places); i++)
      for (size_t j = 0; j < SF_COUNT(folders) && folders[j] && places[i].root && !found.at; j++)
         found = map_if_linked(link, places[i].root, folders[j], places[i].separator, link->name);
   VG_(free)(folder);
   return found;
}

static bool has_dwarf(Bytes image)
{
   Bytes abbreviations = debug_file_section(image, ".debug_abbrev");
   bool has_some = bytes_left(abbreviations);
   debug_file_release(image, abbreviations);
   return has_some;
}

Bytes debug_file_open(const HChar *path)
{
   Bytes object = map_file(path);
   if (!object.at || has_dwarf(object))
      return object;
   Bytes section = debug_file_section(object, ".gnu_debuglink"), rest = section;
   Link link = {.name = bytes_string(&rest), .id = build_id(object)};
   rest = bytes_from(section, VG_ROUNDUP(rest.at - section.at, sizeof(UInt)));
   link.checksum = bytes_number(&rest, sizeof(UInt));
   Bytes separate = follow_link(object, &link);
   debug_file_close(object);
   return separate;
}

Bytes debug_file_open_shared(Bytes image)
{
   Link link = {.id = debug_file_section(image, ".gnu_debugaltlink")};
   link.name = bytes_string(&link.id);
   return bytes_left(link.id) ? follow_link(image, &link) : (Bytes){0};
}
