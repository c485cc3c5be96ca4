/* Finding source files, and deciding whether to believe them.
 *
 * A file is the binary's if it is not newer, or if the binary has its checksum. It is read once,
 * after the headers that it includes and that can be found.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "source/source.h"
#include "debuginfo/source_checksum.h"
#include "source/scan.h"

enum { LARGEST_SOURCE = 32 << 20, DEEPEST_INCLUDE = 40, FOLDERS_UP = 6 };

typedef struct {
   SourceState state;
   bool in_library, lacks_header, is_said;
   HChar *path;
   LineMarks lines;
   SourceText text; /* once a report has asked for it */
} Source;

/* While one file and its headers are read. */
typedef struct {
   Source *source;
   const HChar *binary, *first_folder;
   UInt depth;
} Reading;

static const HChar *const library_files[] = {"*/bits/atomic_base.h", "*/c++/*/atomic",
                                             "*/__atomic/*",         "*/ext/atomicity.h",
                                             "*/sync/atomic.rs",     NULL};

static WordFM *sources; /* by path */
static XArray *stale;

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

static bool is_file(const HChar *path, struct vg_stat *status)
{
   return !sr_isError(VG_(stat)(path, status)) && VKI_S_ISREG(status->mode)
                      && status->size <= LARGEST_SOURCE;
}

static HChar *read_file(const HChar *path, SizeT size)
{
   Int file = VG_(fd_open)(path, VKI_O_RDONLY, 0);
   if (file < 0)
      return NULL;
   HChar *text = VG_(calloc)("source", 1, size + 1);
   if (VG_(read)(file, text, (Int)size) != (Int)size) {
      VG_(free)(text);
      text = NULL;
   }
   VG_(close)(file);
   return text;
}

static bool is_newer(const struct vg_stat *file, const HChar *binary)
{
   struct vg_stat built;
   return sr_isError(VG_(stat)(binary, &built)) || file->mtime > built.mtime
                     || (file->mtime == built.mtime && file->mtime_nsec > built.mtime_nsec);
}

static bool is_binarys(const HChar *binary, const struct vg_stat *file, const HChar *text)
{
   return !is_newer(file, binary) || binary_has_checksum_of(binary, text, file->size);
}

static Source *source_for(HChar *path, const Reading *outer);

static HChar *existing(HChar *path)
{
   struct vg_stat status;
   if (is_file(path, &status))
      return path;
   VG_(free)(path);
   return NULL;
}

/* The compiler's -I flags are not known, so the usual places around a folder are tried. */
static HChar *find_near(const HChar *path, const HChar *header)
{
   static const HChar *const middles[] = {"", "include/", "src/"};
   HChar *found = NULL;
   SizeT length = VG_(strlen)(path);
   for (int up = 0; up < FOLDERS_UP && length && !found; up++) {
      while (length && path[--length] != '/') {
      }
      for (size_t i = 0; i < SF_COUNT(middles) && length && !found; i++)
         found = existing(join_path(path, length, middles[i], header));
   }
   return found;
}

/* The standard's headers are known without reading them. Those of C++ have no suffix. */
static bool is_standard(const HChar *header)
{
   static const HChar *const names[] = {
      "std*.h",  "omp.h",     "*intrin.h", "bits/*",  "ext/*",       "debug/*", "sys/*",
      "linux/*", "asm/*",     "gnu/*",     "float.h", "limits.h",    "__*",     "glib.h",
      "glib/*",  "valgrind*", "sfgrind.h", "tbb/*",   "oneapi/tbb*", NULL};
   return !VG_(strchr)(header, '.') || matches_any(names, header);
}

static void include(const HChar *header, bool is_quoted, void *context)
{
   const Reading *reading = context;
   if (is_standard(header) && (!is_quoted || VG_STREQ(header, "sfgrind.h")))
      return;
   /* oneTBB's include those of other systems, and hide no atomics in macros. */
   if (VG_(strstr)(reading->source->path, "/oneapi/tbb/"))
      return;
   HChar *path =
      is_quoted ? NULL : existing(join_path("/usr/include", sizeof "/usr/include" - 1, "", header));
   /* The C library's own have no macros that hide atomics. */
   if (path && !VG_(strchr)(header, '/')) {
      VG_(free)(path);
      return;
   }
   path = path ? path : find_near(reading->source->path, header);
   path = path ? path : find_near(reading->first_folder, header);
   const Source *included =
      path && reading->depth < DEEPEST_INCLUDE ? source_for(path, reading) : NULL;
   reading->source->lacks_header |=
      !included || included->state != SOURCE_KNOWN || included->lacks_header;
}

static void read_source(Source *source, const Reading *outer)
{
   struct vg_stat status;
   HChar *text = is_file(source->path, &status) ? read_file(source->path, status.size) : NULL;
   if (!text)
      return;
   source->state = is_binarys(outer->binary, &status, text) ? SOURCE_KNOWN : SOURCE_STALE;
   Reading reading = {source, outer->binary,
                      outer->first_folder ? outer->first_folder : source->path, outer->depth + 1};
   if (source->state == SOURCE_KNOWN)
      source->lines = source_scan(source->path, text, include, &reading);
   VG_(free)(text);
}

/* Takes the path over. */
static Source *source_for(HChar *path, const Reading *outer)
{
   if (!sources)
      sources = VG_(newFM)(VG_(malloc), "sources", VG_(free), compare_paths);
   UWord found;
   if (VG_(lookupFM)(sources, NULL, &found, (UWord)path)) {
      VG_(free)(path);
      return (Source *)found;
   }
   Source *source = VG_(malloc)("source", sizeof *source);
   *source = (Source){
      .state = SOURCE_MISSING, .path = path, .in_library = matches_any(library_files, path)};
   VG_(addToFM)(sources, (UWord)path, (UWord)source);
   if (!source->in_library)
      read_source(source, outer);
   return source;
}

static void split_lines(SourceText *text, HChar *at)
{
   UInt most = 1;
   for (const HChar *end = at; *end; end++)
      most += *end == '\n';
   text->line = VG_(malloc)("source", most * sizeof *text->line);
   while (*at) {
      text->line[text->lines++] = at;
      at += VG_(strcspn)(at, "\n");
      if (*at)
         *at++ = 0;
   }
}

SourceText source_text(Addr ip, const HChar *folder, const HChar *file)
{
   static const HChar *const fortran[] = {"*.f", "*.F", "*.f??", "*.F??", NULL};
   const DebugInfo *object = VG_(find_DebugInfo)(VG_(current_DiEpoch)(), ip);
   if (!object || !*file)
      return (SourceText){.name = ""};
   Reading outer = {.binary = VG_(DebugInfo_get_filename)(object)};
   Source *source = source_for(join_path(folder, VG_(strlen)(folder), "", file), &outer);
   if (source->text.name)
      return source->text;
   const HChar *slash = VG_(strrchr)(source->path, '/');
   source->text = (SourceText){.name = slash ? slash + 1 : source->path,
                               .is_fortran = matches_any(fortran, source->path)};
   struct vg_stat status;
   HChar *text = source->state == SOURCE_KNOWN && is_file(source->path, &status)
                    ? read_file(source->path, status.size)
                    : NULL;
   /* It may have been edited since it was scanned. */
   if (text && is_binarys(outer.binary, &status, text))
      split_lines(&source->text, text);
   else if (text)
      VG_(free)(text);
   return source->text;
}

static void note_stale(Source *source)
{
   if (!stale)
      stale = VG_(newXA)(VG_(malloc), "sources", VG_(free), sizeof source->path);
   if (!source->is_said)
      VG_(addToXA)(stale, &source->path);
   source->is_said = true;
}

const HChar *source_stale_file(UInt index)
{
   return stale && index < VG_(sizeXA)(stale) ? *(const HChar **)VG_(indexXA)(stale, index) : NULL;
}

SourceLine source_line_at(Addr ip)
{
   static struct {
      const HChar *file, *folder;
      UInt epoch;
      Source *source;
   } last;
   DiEpoch epoch = VG_(current_DiEpoch)();
   const HChar *file, *folder;
   UInt line;
   if (!VG_(get_filename_linenum)(epoch, ip, &file, &folder, &line))
      return (SourceLine){SOURCE_UNNAMED, 0, ""};
   if (last.file != file || last.folder != folder || last.epoch != VG_(debuginfo_generation)()) {
      Reading outer = {.binary = VG_(DebugInfo_get_filename)(VG_(find_DebugInfo)(epoch, ip))};
      last.source = source_for(join_path(folder, VG_(strlen)(folder), "", file), &outer);
      last.file = file;
      last.folder = folder;
      last.epoch = VG_(debuginfo_generation)();
   }
   Source *source = last.source;
   const HChar *slash = VG_(strrchr)(source->path, '/');
   SourceLine found = {source->state, line < source->lines.count ? source->lines.marks[line] : 0,
                       slash ? slash + 1 : source->path};
   if (source->in_library)
      found.marks = LINE_IN_LIBRARY;
   else if (source->state == SOURCE_STALE)
      note_stale(source);
   /* A compiler gives line 0 to code that it has merged from several. */
   else if (source->state == SOURCE_KNOWN
            && (!line || line >= source->lines.count
                || (source->lacks_header && found.marks & LINE_CALLS_UNKNOWN)))
      found.state = SOURCE_INCOMPLETE;
   return found;
}
