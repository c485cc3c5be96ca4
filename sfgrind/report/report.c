/* Merges findings, and holds them against a baseline.
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "report/report.h"

#include <string.h>

enum { FILES_NAMED = 4 };

const Kind kinds[KIND_COUNT] = {
   {"Race", "determinacy-race", "Determinacy race",
    "Two accesses to one byte, one of them a write, that the program leaves unordered and that no "
    "common lock covers."},
   {"Commutativity", "commutativity-violation", "Commutativity violation",
    "Two operations that were declared not to commute may run in parallel on one object."},
   {"Purity", "purity-violation", "Purity violation",
    "A pure future does I/O, or touches memory that it was not granted."},
   {"Annotation", "annotation-error", "Annotation error",
    "A request breaks the rules of sfgrind.h."},
   {"Engine", "engine-error", "Engine error",
    "The program is outside the chosen engine's class, so checking stopped."},
   [KIND_POSSIBLE] = {"Possible", "possible-race", "Possible race",
                      "Two accesses conflict, and only a guess excuses them."},
   {NULL, "other-error", "Error", "A kind of report that this sfgrind-report does not know."},
};

static void note_clear(void *note)
{
   g_array_unref(((Note *)note)->frames);
}

Finding *finding_new(void)
{
   Finding *finding = g_new0(Finding, 1);
   finding->notes = g_array_new(FALSE, FALSE, sizeof(Note));
   g_array_set_clear_func(finding->notes, note_clear);
   finding->tasks = g_array_new(FALSE, FALSE, sizeof(Task));
   finding->files = g_ptr_array_new();
   finding->bug = finding;
   return finding;
}

static void finding_free(Finding *finding)
{
   g_array_unref(finding->notes);
   g_array_unref(finding->tasks);
   g_ptr_array_unref(finding->files);
   g_free(finding);
}

static void gap_free(void *gap)
{
   g_ptr_array_unref(((Gap *)gap)->files);
   g_free(gap);
}

Report *report_new(void)
{
   Report *report = g_new0(Report, 1);
   report->findings = g_ptr_array_new_with_free_func((GDestroyNotify)finding_free);
   report->gaps = g_ptr_array_new_with_free_func(gap_free);
   report->finding_by_key = g_hash_table_new(NULL, NULL);
   report->gap_by_text = g_hash_table_new(NULL, NULL);
   report->runs = g_array_new(FALSE, FALSE, sizeof(Run));
   return report;
}

void report_free(Report *report)
{
   g_ptr_array_unref(report->findings);
   g_ptr_array_unref(report->gaps);
   g_hash_table_unref(report->finding_by_key);
   g_hash_table_unref(report->gap_by_text);
   g_array_unref(report->runs);
   g_free(report);
}

const char *interned(const char *format, ...)
{
   va_list arguments;
   va_start(arguments, format);
   g_autofree char *text = g_strdup_vprintf(format, arguments);
   va_end(arguments);
   return g_intern_string(text);
}

static const char *or_empty(const char *text)
{
   return text ? text : "";
}

static const char *last_component(const char *path)
{
   const char *slash = strrchr(or_empty(path), '/');
   return slash ? slash + 1 : or_empty(path);
}

static const char *place_key(const Place *place, Likeness likeness)
{
   const char *function = or_empty(place->function);
   const char *path = place->file ? place->file : place->object;
   /* Compilers number the copies and parts of a function: main._omp_fn.2 */
   if (likeness == SAME_FUNCTIONS)
      return interned("%s\t%.*s", last_component(path), (int)strcspn(function, "."), function);
   const char *folder = likeness == SAME_PATHS ? or_empty(place->folder) : "";
   const char *name = likeness == SAME_PATHS ? or_empty(path) : last_component(path);
   if (place->file && place->line)
      return interned("%s\t%s\t%u", folder, name, place->line);
   return interned("%s\t%s\t%s", name, function, or_empty(place->ip));
}

/* Addresses, handles and task numbers differ from run to run. */
static const char *without_numbers(const char *text)
{
   g_autoptr(GString) result = g_string_new(NULL);
   while (*text)
      if (g_ascii_isdigit(*text))
         text += strspn(text, "0123456789abcdefABCDEFx");
      else
         g_string_append_c(result, *text++);
   return g_intern_string(result->str);
}

/* Which access came first is the luck of the schedule, so the key sorts them. */
const char *finding_key(const Finding *finding, Likeness likeness)
{
   const char *one = place_key(&finding->accesses[CURRENT].place, likeness);
   const char *other = finding->access_count
                          ? place_key(&finding->accesses[EARLIER].place, likeness)
                          : without_numbers(finding_note(finding, 0)->text);
   gboolean in_order = strcmp(one, other) < 0;
   return interned("%s\n%s\n%s", finding->kind->rule, in_order ? one : other,
                   in_order ? other : one);
}

/* Inputs are read one after another, so a repeat can only be the last. */
static void add_file(GPtrArray *files, const char *file)
{
   if (files->len == 0 || files->pdata[files->len - 1] != file)
      g_ptr_array_add(files, (char *)file);
}

Finding *report_add_finding(Report *report, Finding *finding, const char *file)
{
   const char *key = finding_key(finding, SAME_PATHS);
   Finding *equal = g_hash_table_lookup(report->finding_by_key, key);
   add_file(equal ? equal->files : finding->files, file);
   if (equal) {
      finding_free(finding);
   } else {
      g_hash_table_insert(report->finding_by_key, (char *)key, finding);
      g_ptr_array_add(report->findings, finding);
   }
   return equal ? equal : finding;
}

void report_add_gap(Report *report, const char *text, const char *file)
{
   Gap *gap = g_hash_table_lookup(report->gap_by_text, text);
   if (!gap) {
      gap = g_new(Gap, 1);
      *gap = (Gap){text, g_ptr_array_new()};
      g_hash_table_insert(report->gap_by_text, (char *)gap->text, gap);
      g_ptr_array_add(report->gaps, gap);
   }
   add_file(gap->files, file);
}

/* What was stored as a race may be only a possible one now, but not the other way round. */
static Finding as_race(Finding finding)
{
   if (finding_is_possible(&finding))
      finding.kind = &kinds[KIND_RACE];
   return finding;
}

/* Pairs findings with the baseline's, one to one, and marks both of a pair as known. */
static void pair_up(Report *report, Report *baseline, Likeness likeness)
{
   g_autoptr(GHashTable) queues =
      g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_queue_free);
   for (guint i = 0; i < baseline->findings->len; i++) {
      Finding *old = baseline->findings->pdata[i];
      const char *key = finding_key(old, likeness);
      if (!g_hash_table_contains(queues, key))
         g_hash_table_insert(queues, (char *)key, g_queue_new());
      if (!old->known)
         g_queue_push_tail(g_hash_table_lookup(queues, key), old);
   }
   for (guint i = 0; i < report->findings->len; i++) {
      Finding *finding = report->findings->pdata[i], race = as_race(*finding);
      GQueue *queue = g_hash_table_lookup(queues, finding_key(finding, likeness));
      if (!queue || queue->length == 0)
         queue = g_hash_table_lookup(queues, finding_key(&race, likeness));
      Finding *old = queue && !finding->known ? g_queue_pop_head(queue) : NULL;
      if (old)
         finding->known = old->known = TRUE;
   }
}

/* Release 0.1.0 stored the place that unwinding gave, which several of today's may share. */
static void excuse_as_unwound(Report *report, const Report *baseline)
{
   g_autoptr(GHashTable) stored = g_hash_table_new(NULL, NULL);
   for (guint i = 0; i < baseline->findings->len; i++)
      if (!((Finding *)baseline->findings->pdata[i])->memory)
         g_hash_table_add(stored,
                          (char *)finding_key(baseline->findings->pdata[i], SAME_FUNCTIONS));
   for (guint i = 0; i < report->findings->len; i++) {
      Finding *finding = report->findings->pdata[i], former = as_race(*finding);
      /* It knew the caller of an earlier memcpy, but not of an earlier free. */
      for (guint sides = 1; sides < 1 << SIDES; sides++) {
         gboolean differs = FALSE;
         for (guint side = 0; side < SIDES; side++) {
            const Access *access = &finding->accesses[side];
            gboolean unwound = sides >> side & 1 && access->unwound.object;
            former.accesses[side].place = unwound ? access->unwound : access->place;
            differs |= unwound;
         }
         finding->known |=
            differs && g_hash_table_contains(stored, finding_key(&former, SAME_FUNCTIONS));
      }
   }
}

static int rank(const Finding *finding)
{
   return 2 * finding->known + finding_is_possible(finding);
}

static int compare_ranks(const void *left, const void *right)
{
   return rank(*(Finding *const *)left) - rank(*(Finding *const *)right);
}

void report_sort(Report *report)
{
   g_ptr_array_sort(report->findings, compare_ranks);
   /* A new pair is never hidden under one that the baseline has. */
   g_autoptr(GHashTable) last_pairs = g_hash_table_new(NULL, NULL);
   for (guint i = 0; i < report->findings->len; i++) {
      Finding *finding = report->findings->pdata[i];
      Finding *last = g_hash_table_lookup(last_pairs, finding->bug);
      finding->next_pair = NULL;
      finding->is_further = last && last->known == finding->known;
      if (finding->is_further)
         last->next_pair = finding;
      g_hash_table_insert(last_pairs, finding->bug, finding);
   }
}

void report_apply_baseline(Report *report, Report *baseline)
{
   for (Likeness likeness = SAME_PATHS; likeness <= SAME_FUNCTIONS; likeness++)
      pair_up(report, baseline, likeness);
   excuse_as_unwound(report, baseline);
   report_sort(report);
   report->has_baseline = TRUE;
   report->has_bad_input |= baseline->has_bad_input;
}

guint report_count_new(const Report *report, gboolean possible)
{
   guint count = 0;
   for (guint i = 0; i < report->findings->len; i++) {
      const Finding *finding = report->findings->pdata[i];
      count += !finding->known && !finding->is_further && finding_is_possible(finding) == possible;
   }
   return count;
}

const char *report_describe(const Report *report)
{
   guint count = report_count_new(report, FALSE), possible = report_count_new(report, TRUE);
   g_autoptr(GString) text = g_string_new(NULL);
   g_string_printf(text, "%u %sfinding%s in %u run%s", count, report->has_baseline ? "new " : "",
                   count == 1 ? "" : "s", report->runs->len, report->runs->len == 1 ? "" : "s");
   if (possible)
      g_string_append_printf(text, ", %u possible race%s", possible, possible == 1 ? "" : "s");
   guint known = 0;
   for (guint i = 0; i < report->findings->len; i++) {
      const Finding *finding = report->findings->pdata[i];
      known += finding->known && !finding->is_further;
   }
   if (report->has_baseline)
      g_string_append_printf(text, ", %u in the baseline", known);
   if (report->gaps->len > 0)
      g_string_append(text, "; not everything was checked");
   return g_intern_string(text->str);
}

const char *place_describe(const Place *place)
{
   const char *function = place_function(place) ? place_function(place) : "???";
   if (place->file && place->line)
      return interned("%s (%s:%u)", function, place->file, place->line);
   if (place->object && place->ip && !place_function(place))
      return interned("%s (in %s)", place->ip, place->object);
   if (place->file || place->object)
      return interned("%s (in %s)", function, place->file ? place->file : place->object);
   return g_intern_string(function);
}

const char *access_describe(const Access *access)
{
   return access->by ? interned("%s by %s", access->summary, access->by) : access->summary;
}

const char *pair_describe(const Finding *finding)
{
   const Access *current = &finding->accesses[CURRENT], *earlier = &finding->accesses[EARLIER];
   return interned("%s in %s, earlier %s in %s", current->summary, place_describe(&current->place),
                   earlier->summary, place_describe(&earlier->place));
}

const char *files_describe(const GPtrArray *files)
{
   g_autoptr(GString) text = g_string_new(NULL);
   for (guint i = 0; i < MIN(files->len, FILES_NAMED); i++)
      g_string_append_printf(text, "%s%s", i ? ", " : "", (const char *)files->pdata[i]);
   if (files->len > FILES_NAMED)
      g_string_append_printf(text, " and %u more", files->len - FILES_NAMED);
   return g_intern_string(text->str);
}
