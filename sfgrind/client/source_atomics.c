/* Atomics by their source.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "client/source_atomics.h"

enum { LARGEST_SOURCE = 32 << 20 };

typedef struct {
   UInt count;
   UChar line[]; /* SourceAtomics, by number */
} Source;

static const HChar *const library_files[] = {"*/atomic_base.h",     "*c++*/atomic",
                                             "*/cxx_atomic_impl.h", "*/atomicity.h",
                                             "*/sync/atomic.rs",    NULL};
static const HChar *const loads[] = {"*atomic_load*(*", "*g_atomic_*_get*(*", NULL};
static const HChar *const stores[] = {"*atomic_store*(*",   "*atomic_flag_clear*(*",
                                      "*__atomic_clear*(*", "*__sync_lock_release*(*",
                                      "*g_atomic_*_set*(*", NULL};
static const HChar *const read_directives[] = {"*#*pragma*omp atomic*read*", "*!$omp atomic*read*",
                                               NULL};
static const HChar *const write_directives[] = {"*#*pragma*omp atomic*write*",
                                                "*!$omp atomic*write*", NULL};

static WordFM *sources; /* by path */

static Word compare_paths(UWord a, UWord b)
{
   return VG_(strcmp)((const HChar *)a, (const HChar *)b);
}

static HChar *read_file(const HChar *path)
{
   struct vg_stat status;
   if (sr_isError(VG_(stat)(path, &status)) || !VKI_S_ISREG(status.mode)
                  || status.size > LARGEST_SOURCE)
      return NULL;
   Int file = VG_(fd_open)(path, VKI_O_RDONLY, 0);
   if (file < 0)
      return NULL;
   HChar *text = VG_(malloc)("source", status.size + 1);
   Int size = VG_(read)(file, text, (Int)status.size);
   text[size > 0 ? size : 0] = 0;
   VG_(close)(file);
   return text;
}

/* A directive governs its own line, to which gcc lays the move, and the next. */
static void scan_line(Source *source, UInt number, HChar *line)
{
   HChar *comment = VG_(strstr)(line, "//");
   if (comment)
      *comment = 0;
   for (HChar *at = line; *at; at++)
      *at = VG_(tolower)(*at);
   if (!VG_(strstr)(line, "atomic") && !VG_(strstr)(line, "__sync_"))
      return;
   unsigned directed = matches_any(read_directives, line)    ? SOURCE_LOADS
                       : matches_any(write_directives, line) ? SOURCE_STORES
                                                             : 0;
   source->line[number] |= directed | (matches_any(loads, line) ? SOURCE_LOADS : 0)
                           | (matches_any(stores, line) ? SOURCE_STORES : 0);
   source->line[number + 1] |= directed;
}

static Source *scan_source(const HChar *path)
{
   HChar *text = read_file(path);
   if (!text)
      return NULL;
   UInt count = 3, number = 1;
   for (const HChar *at = text; *at; at++)
      count += *at == '\n';
   Source *source = VG_(calloc)("source", 1, sizeof(Source) + count);
   source->count = count;
   for (HChar *line = text, *end; line; line = end ? end + 1 : NULL, number++) {
      end = VG_(strchr)(line, '\n');
      if (end)
         *end = 0;
      scan_line(source, number, line);
   }
   VG_(free)(text);
   return source;
}

static unsigned atomics_on_line(HChar *path, UInt line)
{
   if (matches_any(library_files, path))
      return SOURCE_LOADS | SOURCE_STORES | SOURCE_IN_LIBRARY;
   if (!sources)
      sources = VG_(newFM)(VG_(malloc), "sources", VG_(free), compare_paths);
   UWord found;
   if (!VG_(lookupFM)(sources, NULL, &found, (UWord)path)) {
      found = (UWord)scan_source(path);
      VG_(addToFM)(sources, (UWord)VG_(strdup)("source", path), found);
   }
   const Source *source = (const Source *)found;
   return source && line < source->count ? source->line[line] : 0;
}

unsigned source_atomics(Addr ip)
{
   const HChar *file, *folder;
   UInt line;
   if (!VG_(get_filename_linenum)(VG_(current_DiEpoch)(), ip, &file, &folder, &line))
      return 0;
   HChar *path = VG_(malloc)("source", VG_(strlen)(folder) + VG_(strlen)(file) + 2);
   bool whole = file[0] == '/' || !folder[0];
   VG_(sprintf)(path, "%s%s%s", whole ? "" : folder, whole ? "" : "/", file);
   unsigned atomics = atomics_on_line(path, line);
   VG_(free)(path);
   return atomics;
}
