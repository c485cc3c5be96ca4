/* Finding source files, and deciding whether to believe them.
 *
 * A file is the binary's if it is not newer, or if the binary has its checksum. Its lines are
 * marked once, when the names of the headers that it includes and that can be found are known.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "source/source.h"
#include "debuginfo/source_checksum.h"
#include "source/scan.h"

/* A line of a larger file is unclear, and so is one that needs a header which is not read. */
enum { LARGEST_SOURCE = 32 << 20, DEEPEST_INCLUDE = 40, FOLDERS_UP = 6 };

typedef struct Source {
   SourceState state;
   bool in_library;
   HChar *path;
   UInt lines;
   UChar *marks;    /* LineMarks by line number; the first is set if #line changes the numbers */
   SourceText text; /* its lines, once a report has asked for them */
   const struct Source *earlier_stale;
} Source;

static const HChar *const library_files[] = {"*/bits/atomic_base.h", "*/c++/*/atomic",
                                             "*/__atomic/*",         "*/ext/atomicity.h",
                                             "*/sync/atomic.rs",     NULL};
static const HChar *const trusted_files[] = {"*/include/c++/*", "*/oneapi/tbb/*", NULL};

/* What every file may use without a header that is read. */
static HChar common_names[] =
   "#include <assert.h>\n#include <errno.h>\n#include <math.h>\n#include <stdint.h>\n"
   "#include <stdio.h>\n#include <stdlib.h>\n#include <string.h>\n"
   "int if, else, for, while, do, switch, default, break, continue, goto, try, catch,"
   "new, delete, this, auto, bool, true, false, nullptr, NULL, sizeof, alignof, offsetof,"
   "typeof, __typeof__, decltype, static_cast, const_cast, reinterpret_cast, constexpr, register,"
   "volatile, static, using, _Generic, __VA_ARGS__, __FILE__, __LINE__, __func__, va_arg, cout,"
   "cerr, endl, max, min, swap, move, let, unsafe, __attribute__, __extension__, __asm__, __asm, "
   "asm, __volatile__;";

static WordFM *sources; /* by path */
static const Source *last_stale;

static Word compare_paths(UWord a, UWord b)
{
   return VG_(strcmp)((const HChar *)a, (const HChar *)b);
}

/* The caller frees it. `length` characters of the folder count. */
static HChar *join_path(const HChar *folder, SizeT length, const HChar *middle, const HChar *file)
{
   HChar *path = VG_(calloc)("source", 1, length + VG_(strlen)(middle) + VG_(strlen)(file) + 2);
   if (file[0] != '/' && length)
      VG_(strcat)(VG_(strcat)(VG_(strncpy)(path, folder, length), "/"), middle);
   return VG_(strcat)(path, file);
}

static bool is_newer(const struct vg_stat *file, const HChar *binary)
{
   struct vg_stat built;
   return sr_isError(VG_(stat)(binary, &built)) || file->mtime > built.mtime
                     || (file->mtime == built.mtime && file->mtime_nsec > built.mtime_nsec);
}

/* If the file is the binary's, its text without a byte order mark, and with plain line ends. */
static SourceState read_file(const HChar *path, const HChar *binary, HChar **text)
{
   struct vg_stat status;
   if (sr_isError(VG_(stat)(path, &status)) || !VKI_S_ISREG(status.mode))
      return SOURCE_MISSING;
   if (status.size > LARGEST_SOURCE)
      return SOURCE_UNCLEAR;
   Int file = VG_(fd_open)(path, VKI_O_RDONLY, 0);
   if (file < 0)
      return SOURCE_MISSING;
   HChar *to = *text = VG_(calloc)("source", 1, status.size + 1);
   bool is_whole = VG_(read)(file, to, (Int)status.size) == status.size;
   VG_(close)(file);
   if (!is_whole
       || (binary && is_newer(&status, binary)
           && !binary_has_checksum_of(binary, to, status.size))) {
      VG_(free)(to);
      return is_whole ? SOURCE_STALE : SOURCE_MISSING;
   }
   for (const HChar *from = to + (VG_STREQN(3, to, "\xEF\xBB\xBF") ? 3 : 0); *from; from++) {
      bool ends_line = *from == '\r' || *from == '\n';
      while (ends_line && to > *text && (to[-1] == ' ' || to[-1] == '\t'))
         to--;
      from += from[0] == '\r' && from[1] == '\n';
      *to++ = ends_line ? '\n' : *from;
   }
   *to = 0;
   return SOURCE_KNOWN;
}

/* Returns whether the file is there. It is read once, by whichever path. */
static bool learn_names(const HChar *path, const Reading *outer)
{
   static PortMap learnt;
   static UInt depth;
   struct vg_stat status;
   HChar *text;
   if (sr_isError(VG_(stat)(path, &status)) || !VKI_S_ISREG(status.mode))
      return false;
   UWord inode = status.dev * 0x9E3779B97F4A7C15U ^ status.ino;
   if (port_map_find(&learnt, inode) || depth > DEEPEST_INCLUDE
       || read_file(path, outer->binary, &text) != SOURCE_KNOWN)
      return true;
   port_map_add(&learnt, inode, &learnt);
   depth++;
   source_scan(text, &(Reading){path, outer->binary, outer, false,
                                !outer->binary || matches_any(trusted_files, path), outer->include,
                                NULL});
   depth--;
   VG_(free)(text);
   return true;
}

/* The compiler's -I flags are not known, so the usual places around a folder are tried. */
static bool include_near(const Reading *reading, const HChar *path, const HChar *header)
{
   static const HChar *const middles[] = {"", "include/", "src/"};
   bool found = false;
   for (SizeT length = VG_(strlen)(path), up = 0; length-- > 1 && up < FOLDERS_UP;
                           up += path[length] == '/')
      for (size_t i = 0; i < SF_COUNT(middles) && path[length] == '/' && !found; i++) {
         HChar *candidate = join_path(path, length, middles[i], header);
         found = learn_names(candidate, reading);
         VG_(free)(candidate);
      }
   return found;
}

static void include(const Reading *reading, const HChar *header)
{
   /* The C++ library's headers have no suffix, and are too many to read. */
   if (!VG_(strchr)(header, '.') || matches_any(trusted_files, reading->path))
      return;
   HChar *name = VG_(strdup)("source", header + 1);
   name[VG_(strlen)(name) - 1] = 0;
   const Reading *first = reading;
   while (first->outer)
      first = first->outer;
   if (!(*header == '"' && include_near(reading, reading->path, name))
       && !include_near(reading, "/usr/include/x86_64-linux-gnu/", name))
      include_near(reading, first->path, name);
   VG_(free)(name);
}

static const HChar *binary_at(Addr ip)
{
   return VG_(DebugInfo_get_filename)(VG_(find_DebugInfo)(VG_(current_DiEpoch)(), ip));
}

static void mark_lines(Source *source, const HChar *binary)
{
   HChar *text;
   if ((source->state = read_file(source->path, binary, &text)) != SOURCE_KNOWN)
      return;
   Reading reading = {
      source->path, binary, NULL, source->text.is_fortran, matches_any(trusted_files, source->path),
      include,      NULL};
   if (!reading.is_fortran) {
      source_scan(common_names, &(Reading){"", .include = include});
      *common_names = 0;
      learn_names(source->path, &reading);
   }
   source->lines = 1;
   for (const HChar *at = text; *at; at++)
      source->lines += *at == '\n';
   reading.marks = source->marks = VG_(calloc)("source", 1, source->lines + 1);
   source_scan(text, &reading);
   VG_(free)(text);
}

static Source *source_for(Addr ip, const HChar *folder, const HChar *file)
{
   static const HChar *const fortran[] = {"*.f", "*.F", "*.f??", "*.F??", NULL};
   if (!sources)
      sources = VG_(newFM)(VG_(malloc), "sources", VG_(free), compare_paths);
   HChar *path = join_path(folder, VG_(strlen)(folder), "", file);
   UWord found;
   if (VG_(lookupFM)(sources, NULL, &found, (UWord)path)) {
      VG_(free)(path);
      return (Source *)found;
   }
   Source *source = VG_(malloc)("source", sizeof *source);
   const HChar *slash = VG_(strrchr)(path, '/');
   *source = (Source){SOURCE_MISSING, matches_any(library_files, path), .path = path,
                      .text = {slash ? slash + 1 : path, .is_fortran = matches_any(fortran, path)}};
   VG_(addToFM)(sources, (UWord)path, (UWord)source);
   if (!source->in_library)
      mark_lines(source, binary_at(ip));
   source->earlier_stale = last_stale;
   last_stale = source->state == SOURCE_STALE ? source : last_stale;
   return source;
}

SourceText source_text(Addr ip, const HChar *folder, const HChar *file)
{
   if (!VG_(find_DebugInfo)(VG_(current_DiEpoch)(), ip) || !*file)
      return (SourceText){.name = ""};
   Source *source = source_for(ip, folder, file);
   SourceText *text = &source->text;
   HChar *at;
   /* It may have been edited since it was marked. */
   if (text->line || source->state != SOURCE_KNOWN
       || read_file(source->path, binary_at(ip), &at) != SOURCE_KNOWN)
      return *text;
   text->line = VG_(malloc)("source", source->lines * sizeof *text->line);
   while (*at && text->lines < source->lines) {
      text->line[text->lines++] = at;
      at += VG_(strcspn)(at, "\n");
      if (*at)
         *at++ = 0;
   }
   return *text;
}

const HChar *source_stale_file(UInt index)
{
   for (const Source *source = last_stale; source; source = source->earlier_stale)
      if (!index--)
         return source->path;
   return NULL;
}

SourceLine source_line_at(Addr ip)
{
   const HChar *file, *folder;
   UInt line;
   if (!VG_(get_filename_linenum)(VG_(current_DiEpoch)(), ip, &file, &folder, &line))
      return (SourceLine){SOURCE_UNNAMED, 0, ""};
   Source *source = source_for(ip, folder, file);
   SourceLine found = {source->state, source->in_library ? LINE_IN_LIBRARY : 0, source->text.name};
   if (source->state != SOURCE_KNOWN)
      return found;
   found.marks = line <= source->lines && !source->marks[0] ? source->marks[line] : LINE_UNCLEAR;
   found.state = found.marks & LINE_UNCLEAR       ? SOURCE_UNCLEAR
                 : found.marks & LINE_HAS_OPERAND ? SOURCE_KNOWN
                                                  : SOURCE_SILENT;
   return found;
}
