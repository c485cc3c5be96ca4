/* Maps the paths in debug information to files under the source root.
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "report/sources.h"

#include "report/decode.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_SOURCE_MIB = 16, MAX_PATH_BYTES = 4096 };

/* A report's names are all UTF-8, while on disk any part of a path may be Latin-1. */
static char *spelled_as_on_disk(const char *absolute)
{
   if (g_str_is_ascii(absolute) || strlen(absolute) >= MAX_PATH_BYTES)
      return g_strdup(absolute);
   g_auto(GStrv) parts = g_strsplit(absolute, "/", -1);
   char *path = g_strdup("/");
   for (char **part = parts; *part; part++) {
      g_autofree char *folder = path;
      g_autofree char *latin1 = encode_as_latin1(*part);
      g_autofree char *other = latin1 ? g_build_filename(folder, latin1, NULL) : NULL;
      path = g_build_filename(folder, *part, NULL);
      if (other && !g_file_test(path, G_FILE_TEST_EXISTS)
          && g_file_test(other, G_FILE_TEST_EXISTS)) {
         g_free(path);
         path = g_steal_pointer(&other);
      }
   }
   return path;
}

/* Follows symbolic links, where the file exists. */
static char *resolve(const char *path, const char *relative_to)
{
   g_autofree char *named =
      g_path_is_absolute(path) ? g_strdup(path) : g_build_filename(relative_to, path, NULL);
   g_autofree char *absolute = spelled_as_on_disk(named);
   char real[MAX_PATH_BYTES];
   return g_canonicalize_filename(realpath(absolute, real) ? real : absolute, NULL);
}

Sources *sources_new(const char *root)
{
   g_autofree char *here = g_get_current_dir();
   g_autofree char *absolute = resolve(root, here);
   Sources *sources = g_new(Sources, 1);
   sources->root = g_build_filename(absolute, "/", NULL);
   sources->lines_by_path =
      g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify)g_ptr_array_unref);
   return sources;
}

void sources_free(Sources *sources)
{
   g_free(sources->root);
   g_hash_table_unref(sources->lines_by_path);
   g_free(sources);
}

static char *file_under_root(const Sources *sources, const char *path)
{
   g_autofree char *real = resolve(path, sources->root);
   if (!g_str_has_prefix(real, sources->root) || !g_file_test(real, G_FILE_TEST_IS_REGULAR))
      return NULL;
   return g_strdup(real + strlen(sources->root));
}

char *sources_path(const Sources *sources, const Place *place)
{
   if (!place->file)
      return NULL;
   g_autofree char *named = place->folder && !g_path_is_absolute(place->file)
                               ? g_build_filename(place->folder, place->file, NULL)
                               : g_strdup(place->file);
   g_autofree char *path = resolve(named, sources->root);
   if (g_str_has_prefix(path, sources->root))
      return g_strdup(path + strlen(sources->root));
   /* A file that is not here was built in another checkout: take its longest tail that is. */
   if (strlen(path) < MAX_PATH_BYTES && !g_file_test(path, G_FILE_TEST_EXISTS))
      for (const char *slash = path; slash; slash = strchr(slash + 1, '/')) {
         char *found = file_under_root(sources, slash + 1);
         if (found)
            return found;
      }
   return g_steal_pointer(&path);
}

static char *readable_path(const Sources *sources, const char *path)
{
   g_autofree char *relative = path ? file_under_root(sources, path) : NULL;
   return relative ? g_strconcat(sources->root, relative, NULL) : NULL;
}

GString *sources_bytes(const Sources *sources, const Place *place)
{
   g_autofree char *path = sources_path(sources, place);
   g_autofree char *absolute = readable_path(sources, path);
   return absolute ? read_bytes(absolute, MAX_SOURCE_MIB, NULL) : NULL;
}

static GPtrArray *read_lines(const Sources *sources, const char *path)
{
   GPtrArray *lines = g_ptr_array_new_with_free_func(g_free);
   g_autofree char *absolute = readable_path(sources, path);
   g_autofree char *text = absolute ? decode_file(absolute, MAX_SOURCE_MIB, NULL, NULL) : NULL;
   for (const char *line = text; line && *line;) {
      gsize length = strcspn(line, "\n");
      g_ptr_array_add(lines, g_strchomp(g_strndup(line, length)));
      line += length + (line[length] == '\n');
   }
   return lines;
}

const GPtrArray *sources_lines(Sources *sources, const Place *place)
{
   g_autofree char *path = sources_path(sources, place);
   if (!path)
      return NULL;
   GPtrArray *lines = g_hash_table_lookup(sources->lines_by_path, path);
   if (!lines) {
      lines = read_lines(sources, path);
      g_hash_table_insert(sources->lines_by_path, g_steal_pointer(&path), lines);
   }
   return lines->len > 0 ? lines : NULL;
}
