/* sfgrind-report: merges the tool's XML files and writes them as text, SARIF or HTML.
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "report/load.h"
#include "report/writers.h"

#include <errno.h>
#include <glib/gstdio.h>
#include <locale.h>
#include <stdio.h>

enum { EXIT_CLEAN, EXIT_FINDINGS, EXIT_TROUBLE };

static struct {
   char *format, *output, *source_root;
   char **baselines, **inputs;
   gboolean strict, version;
} options;

static const GOptionEntry option_entries[] = {
   {"format", 'f', 0, G_OPTION_ARG_STRING, &options.format,
    "text, sarif or html (default: by the output's extension, else text)", "NAME"},
   {"output", 'o', 0, G_OPTION_ARG_FILENAME, &options.output, "Write here, not to standard output",
    "FILE"},
   {"baseline", 'b', 0, G_OPTION_ARG_FILENAME_ARRAY, &options.baselines,
    "An earlier run's XML file: fail only on findings that it lacks (repeatable)", "FILE"},
   {"source-root", 0, 0, G_OPTION_ARG_FILENAME, &options.source_root,
    "The top of the source tree (default: the current folder)", "DIR"},
   {"strict", 0, 0, G_OPTION_ARG_NONE, &options.strict,
    "Also fail on a possible race or a \"Not checked\" line", NULL},
   {"version", 0, 0, G_OPTION_ARG_NONE, &options.version, "Print the version", NULL},
   {G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &options.inputs, NULL, "FILE.xml..."},
   {NULL, 0, 0, 0, NULL, NULL, NULL},
};

static Writer *choose_writer(void)
{
   static const struct {
      const char *name, *extension;
      Writer *write;
   } formats[] = {{"text", ".txt", write_text},
                  {"sarif", ".sarif", write_sarif},
                  {"sarif", ".json", write_sarif},
                  {"html", ".html", write_html},
                  {"html", ".htm", write_html}};
   for (gsize i = 0; i < G_N_ELEMENTS(formats); i++)
      if (options.format ? g_str_equal(options.format, formats[i].name)
                         : options.output && g_str_has_suffix(options.output, formats[i].extension))
         return formats[i].write;
   return options.format ? NULL : write_text;
}

static gboolean output_is_among(char **paths)
{
   GStatBuf output;
   GStatBuf input;
   if (!options.output || g_stat(options.output, &output) != 0 || !S_ISREG(output.st_mode))
      return FALSE;
   for (; paths && *paths; paths++)
      if (g_stat(*paths, &input) == 0 && input.st_dev == output.st_dev
          && input.st_ino == output.st_ino)
         return TRUE;
   return FALSE;
}

static const char *find_usage_fault(void)
{
   if (!options.inputs)
      return "no XML file was named";
   if (!choose_writer())
      return "--format takes text, sarif or html";
   if (options.source_root && !g_file_test(options.source_root, G_FILE_TEST_IS_DIR))
      return "--source-root does not name a folder";
   if (output_is_among(options.inputs) || output_is_among(options.baselines))
      return "--output names one of the inputs";
   return NULL;
}

static Report *load_all(char **paths)
{
   Report *report = report_new();
   for (; *paths; paths++)
      load_file(report, *paths);
   report_sort(report);
   return report;
}

static gboolean emit(const GString *out)
{
   FILE *file = options.output ? fopen(options.output, "w") : stdout;
   gboolean written = file && fwrite(out->str, 1, out->len, file) == out->len;
   if (file && fclose(file) == 0 && written)
      return TRUE;
   const char *reason = g_strerror(errno);
   g_autofree char *name = g_filename_display_name(options.output ? options.output : "the output");
   g_printerr("sfgrind-report: cannot write %s: %s\n", name, reason);
   return FALSE;
}

static int make_report(void)
{
   g_autoptr(Report) report = load_all(options.inputs);
   if (options.baselines) {
      g_autoptr(Report) baseline = load_all(options.baselines);
      report_apply_baseline(report, baseline);
   }
   g_autoptr(Sources) sources = sources_new(options.source_root ? options.source_root : ".");
   g_autoptr(GString) out = g_string_new(NULL);
   choose_writer()(out, report, sources);
   if (!emit(out) || report->has_bad_input)
      return EXIT_TROUBLE;
   gboolean fails =
      report_count_new(report, FALSE) > 0
      || (options.strict && (report_count_new(report, TRUE) > 0 || report->gaps->len > 0));
   return fails ? EXIT_FINDINGS : EXIT_CLEAN;
}

int main(int argc, char **argv)
{
   (void)setlocale(LC_CTYPE, "");
   g_autoptr(GOptionContext) context = g_option_context_new(NULL);
   g_option_context_set_summary(context, "Merges the files of sfgrind --xml=yes into one report.");
   g_option_context_set_description(
      context, "Exit status: 0 without new findings, 1 with some, 2 for a bad file or option.\n");
   g_option_context_add_main_entries(context, option_entries, NULL);
   g_autoptr(GError) error = NULL;
   if (g_option_context_parse(context, &argc, &argv, &error) && options.version) {
      g_print("sfgrind-report " SFGRIND_VERSION "\n");
      return EXIT_CLEAN;
   }
   const char *fault = error ? error->message : find_usage_fault();
   if (fault) {
      g_printerr("sfgrind-report: %s; see --help\n", fault);
      return EXIT_TROUBLE;
   }
   return make_report();
}
