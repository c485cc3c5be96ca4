/* Writes a script, starts the interpreter under the tool, and parses the log.
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "tool_run.h"

#include <glib/gstdio.h>
#include <stdlib.h>
#include <string.h>

static void exit_on(const GError *error)
{
   if (error) {
      g_printerr("oracle: %s\n", error->message);
      exit(2);
   }
}

static char *write_script(const GPtrArray *programs)
{
   g_autoptr(GArray) steps = g_array_new(FALSE, FALSE, sizeof(Step));
   for (guint i = 0; i < programs->len; i++) {
      const Program *program = programs->pdata[i];
      g_array_append_vals(steps, program->steps->data, program->steps->len);
   }
   GError *error = NULL;
   char *path = NULL;
   int file = g_file_open_tmp("sfgrind-oracle-XXXXXX", &path, &error);
   exit_on(error);
   g_close(file, NULL);
   g_file_set_contents(path, steps->data, (gssize)(steps->len * sizeof(Step)), &error);
   exit_on(error);
   return path;
}

static const char *text_after(const char *line, const char *marker)
{
   const char *found = strstr(line, marker);
   return found ? found + strlen(marker) : NULL;
}

static void note_race(ToolRun *run, const char *text, guint64 arena, gsize arena_size)
{
   char *rest;
   guint64 offset = g_ascii_strtoull(text, &rest, 16) - arena;
   guint64 size = g_ascii_strtoull(rest, NULL, 10);
   if (offset >= arena_size || size > arena_size - offset)
      run->fault = "a race outside the programs' memory";
   else
      memset(run->reported + offset, TRUE, size);
}

static void parse_log(ToolRun *run, gsize arena_size)
{
   g_autofree char *copy = g_strdup(run->log);
   guint64 arena = 0;
   guint begun = 0;
   char *position;
   for (char *line = strtok_r(copy, "\n", &position); line && !run->fault;
        line = strtok_r(NULL, "\n", &position)) {
      const char *text;
      if ((text = text_after(line, "sfgrind-race: ")))
         note_race(run, text, arena, arena_size);
      else if ((text = text_after(line, LOG_ARENA)))
         arena = g_ascii_strtoull(text, NULL, 16);
      else if (strstr(line, "Engine error:"))
         run->refused = TRUE;
      else if (strstr(line, "Annotation error"))
         run->fault = "an annotation error";
      else if (!run->refused && (strstr(line, LOG_PROGRAM) || strstr(line, LOG_DONE)))
         run->checked = begun++;
   }
}

ToolRun tool_run(const char *command, const GPtrArray *programs)
{
   g_autofree char *script = write_script(programs);
   g_autofree char *quoted = g_shell_quote(script);
   g_autofree char *line = g_strjoin(" ", command, quoted, NULL);
   gsize arena_size = (gsize)programs->len * WINDOW_BYTES;
   ToolRun run = {.reported = g_malloc0(arena_size)};
   GError *error = NULL;
   int status = 0;
   g_spawn_command_line_sync(line, NULL, &run.log, &status, &error);
   g_unlink(script);
   exit_on(error);
   parse_log(&run, arena_size);
   if (!run.fault && (status != 0 || (!run.refused && run.checked < programs->len)))
      run.fault = "the run did not reach its end";
   return run;
}

void tool_run_clear(ToolRun *run)
{
   g_free(run->log);
   g_free(run->reported);
}
