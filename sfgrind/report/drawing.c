/* The common ancestor on top, then a column down to each access, the earlier one on the left.
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "report/drawing.h"

#include "report/markup.h"

enum {
   BOX_WIDTH = 300,
   BOX_HEIGHT = 46,
   ROW_HEIGHT = 74,
   GUTTER = 170,
   MARGIN = 4,
   WIDTH = 2 * (MARGIN + BOX_WIDTH) + GUTTER,
   MIDDLE = WIDTH / 2,
   LABEL_CHARACTERS = 40,
   MAX_PATH_TASKS = 64,
};

typedef struct {
   int x, y; /* the middle of the top edge */
} Box;

typedef struct {
   const Task *tasks[MAX_PATH_TASKS]; /* upwards from the access, without the ancestor */
   int length;
} Path;

static const Task *task_below_ancestor(const Finding *finding, const char *id)
{
   for (guint i = 1; i < finding->tasks->len; i++)
      if (g_strcmp0(g_array_index(finding->tasks, Task, i).id, id) == 0)
         return &g_array_index(finding->tasks, Task, i);
   return NULL;
}

static Path path_to(const Finding *finding, const Access *access)
{
   Path path = {.length = 0};
   for (const Task *task = task_below_ancestor(finding, access->task);
        task && path.length < MAX_PATH_TASKS; task = task_below_ancestor(finding, task->parent))
      path.tasks[path.length++] = task;
   return path;
}

static Box box_at(int side, int row)
{
   int offset = (GUTTER + BOX_WIDTH) / 2;
   return (Box){side == EARLIER ? MIDDLE - offset : MIDDLE + offset, MARGIN + row * ROW_HEIGHT};
}

/* A long label loses its middle: its end holds the line number. */
static void draw_label(GString *out, Box box, int down, const char *class, const char *text)
{
   glong length = g_utf8_strlen(text, -1);
   markup(out, "<text class=\"%s\" x=\"%d\" y=\"%d\">", class, box.x, box.y + down);
   if (length > LABEL_CHARACTERS) {
      g_autofree char *start = g_utf8_substring(text, 0, LABEL_CHARACTERS / 2 - 1);
      markup(out, "%s…%s", start, g_utf8_offset_to_pointer(text, length - LABEL_CHARACTERS / 2));
   } else {
      markup(out, "%s", text);
   }
   markup(out, "</text>");
}

static void draw_box(GString *out, Box box, const char *class, const char *title,
                     const char *detail)
{
   markup(out, "<g class=\"%s\"><title>%s: %s</title>", class, title, detail);
   markup(out, "<rect x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\" rx=\"6\"/>",
          box.x - BOX_WIDTH / 2, box.y, BOX_WIDTH, BOX_HEIGHT);
   draw_label(out, box, 19, "title", title);
   draw_label(out, box, 36, "detail", detail);
   markup(out, "</g>\n");
}

static void draw_edge(GString *out, Box from, Box to, guint skipped)
{
   int start = from.y + BOX_HEIGHT;
   int bend = start + (ROW_HEIGHT - BOX_HEIGHT) / 2 - 2;
   markup(out, "<path class=\"edge%s\" d=\"M%d %dV%dH%dV%dm-4 -6l4 6l4 -6\"/>\n",
          skipped ? " skipping" : "", from.x, start, bend, to.x, to.y - 1);
   if (skipped)
      markup(out, "<text class=\"aside\" x=\"%d\" y=\"%d\">through %u more</text>\n", to.x + 10,
             to.y - 4, skipped);
}

/* Older files name a thread of an OpenMP team, for which no join can be written. */
static gboolean is_unjoined(const Finding *finding, const Task *task)
{
   return g_strcmp0(task->id, finding->unjoined) == 0
          && g_strcmp0(task->type, "implicit task") != 0;
}

static void draw_task(GString *out, Box box, const Finding *finding, const Task *task)
{
   g_autoptr(GString) title = g_string_new(task->name ? task->name : task->id);
   if (task->state)
      g_string_append_printf(title, " (%s)", task->state);
   g_autoptr(GString) detail = g_string_new(task->type);
   if (task->declared.file && task->declared.line)
      g_string_append_printf(detail, " at %s:%u", task->declared.file, task->declared.line);
   else if (task->declared.function)
      g_string_append_printf(detail, " in %s", place_function(&task->declared));
   draw_box(out, box, is_unjoined(finding, task) ? "task unjoined" : "task", title->str,
            detail->str);
}

static void draw_missing_join(GString *out, const Task *task, Box from, Box to)
{
   int way = from.x < to.x ? 1 : -1;
   int start_x = from.x + way * BOX_WIDTH / 2;
   int start_y = from.y + BOX_HEIGHT / 2;
   int end_x = to.x - way * (BOX_WIDTH / 2 + 1);
   int end_y = to.y + 10;
   markup(out, "<path class=\"missing\" d=\"M%d %dC%d %d %d %d %d %d\"/>", start_x, start_y, end_x,
          start_y, start_x, end_y, end_x, end_y);
   markup(out, "<path class=\"missing head\" d=\"M%d %dl%d -5v10z\"/>", end_x, end_y, -8 * way);
   markup(out, "<text class=\"missing\" x=\"%d\" y=\"%d\">missing %s</text>\n", MIDDLE - 20 * way,
          start_y - 8, g_strcmp0(task->type, "task") ? "join" : "wait");
}

/* What the hint blames, for the line between the two accesses. */
static const char *conflict_label(const Finding *finding)
{
   static const char *const labels[][2] = {{"update", "lost update"},
                                           {"scratch", "both overwrite"},
                                           {"carried-dependence", "carried dependence"},
                                           {"container", "one container"},
                                           {"same-value", "same value"},
                                           {"nowait", "missing barrier"},
                                           {"missing-barrier", "missing barrier"},
                                           {"different-locks", "different locks"},
                                           {"read-lock", "only a read lock"},
                                           {"missing-lock", "missing lock"}};
   for (gsize i = 0; i < G_N_ELEMENTS(labels); i++)
      if (g_strcmp0(finding->diagnosis, labels[i][0]) == 0)
         return labels[i][1];
   return "unordered";
}

static void draw_side(GString *out, const Finding *finding, int side, const Path *path,
                      int last_row)
{
   Box above = {MIDDLE, MARGIN};
   for (int row = 1; row <= path->length; row++) {
      const Task *task = path->tasks[path->length - row];
      Box box = box_at(side, row);
      draw_edge(out, above, box, task->skipped);
      draw_task(out, box, finding, task);
      if (is_unjoined(finding, task))
         draw_missing_join(out, task, box, box_at(side == EARLIER ? CURRENT : EARLIER, last_row));
      above = box;
   }
   const Access *access = &finding->accesses[side];
   draw_edge(out, above, box_at(side, last_row), 0);
   draw_box(out, box_at(side, last_row), "access", access_describe(access),
            place_describe(&access->place));
}

void draw_tasks(GString *out, const Finding *finding)
{
   Path earlier = path_to(finding, &finding->accesses[EARLIER]);
   Path current = path_to(finding, &finding->accesses[CURRENT]);
   int last_row = MAX(earlier.length, current.length) + 1;
   int bottom = box_at(CURRENT, last_row).y + BOX_HEIGHT;
   markup(out,
          "<svg viewBox=\"0 0 %d %d\" width=\"%d\" role=\"img\" "
          "aria-label=\"The tasks from their common ancestor down to the two accesses\">\n",
          WIDTH, bottom + MARGIN, WIDTH);
   draw_task(out, (Box){MIDDLE, MARGIN}, finding, &g_array_index(finding->tasks, Task, 0));
   draw_side(out, finding, EARLIER, &earlier, last_row);
   draw_side(out, finding, CURRENT, &current, last_row);
   markup(out, "<path class=\"conflict\" d=\"M%d %dh%d\"/>", MIDDLE - GUTTER / 2, bottom - 8,
          GUTTER);
   markup(out, "<text class=\"conflict\" x=\"%d\" y=\"%d\">%s</text>\n</svg>\n", MIDDLE,
          bottom - 14, conflict_label(finding));
}
