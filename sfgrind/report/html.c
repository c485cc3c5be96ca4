/* One self-contained page, without scripts.
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "report/drawing.h"
#include "report/markup.h"
#include "report/writers.h"

enum { CONTEXT_LINES = 4, LINE_CHARACTERS = 400 };

static const char style[] =
   ":root{color-scheme:light dark;--ink:#1f2328;--dim:#59636e;--paper:#fff;--panel:#f6f8fa;\n"
   " --rule:#d1d9e0;--bad:#c4202c;--bad-bg:#ffebe9;--warn:#8a5a00;--warn-bg:#fff8c5}\n"
   "@media(prefers-color-scheme:dark){:root{--ink:#e6edf3;--dim:#9198a1;--paper:#0d1117;\n"
   " --panel:#151b23;--rule:#3d444d;--bad:#ff7b72;--bad-bg:#3c1618;--warn:#e3b341;\n"
   " --warn-bg:#332a10}}\n"
   "body{font:15px/1.45 system-ui,sans-serif;color:var(--ink);background:var(--paper);\n"
   " max-width:1100px;margin:auto;padding:0 16px 24px;overflow-wrap:anywhere}\n"
   "h1{font-size:22px} h2{font-size:17px;margin:0 0 10px} a{color:inherit}\n"
   "section{border:1px solid var(--rule);border-radius:8px;padding:14px;margin:16px 0}\n"
   ".gap,.hint{background:var(--warn-bg);border-left:4px solid var(--warn);padding:6px 10px}\n"
   "small,summary,figcaption span{color:var(--dim)} summary{cursor:pointer;margin-top:6px}\n"
   ".tag{font-size:12px;border:1px solid;border-radius:9px;padding:0 7px;margin-left:8px}\n"
   ".sides{display:flex;flex-wrap:wrap;gap:12px}\n"
   "figure{flex:1 1 340px;min-width:0;margin:0;background:var(--panel);border-radius:6px}\n"
   "figcaption,figure p{padding:6px 10px;margin:0} figcaption span{display:block}\n"
   "pre{font:13px/1.5 ui-monospace,monospace;margin:6px 0;overflow-x:auto;tab-size:4}\n"
   "pre>span,mark{display:block;min-width:max-content;color:inherit}\n"
   "mark{background:var(--bad-bg);font-weight:600}\n"
   "pre i{display:inline-block;width:5ch;margin-right:2ch;text-align:right;font-style:normal;\n"
   " color:var(--dim);user-select:none}\n"
   "svg{display:block;max-width:100%;margin:16px auto 8px}\n"
   "text{fill:var(--ink);font-size:12px;text-anchor:middle} text.title{font-weight:600}\n"
   "text.detail,text.aside{fill:var(--dim)} text.aside{text-anchor:start}\n"
   "rect{fill:var(--panel);stroke:var(--dim)} path{fill:none;stroke-width:1.5}\n"
   ".access rect{fill:var(--bad-bg);stroke:var(--bad)}\n"
   ".unjoined rect{fill:var(--warn-bg);stroke:var(--warn)} .edge{stroke:var(--dim)}\n"
   ".skipping{stroke-dasharray:2 3} path.missing{stroke:var(--warn);stroke-dasharray:6 4}\n"
   "path.head{stroke:none} text.missing,path.head{fill:var(--warn);font-weight:600}\n"
   "path.conflict{stroke:var(--bad)} text.conflict{fill:var(--bad);font-weight:600}\n"
   "table{border-collapse:collapse} td,th{text-align:left;padding:2px 18px 2px 0}\n";

static void write_excerpt(GString *out, const Place *place, Sources *sources)
{
   const GPtrArray *lines = sources_lines(sources, place);
   if (!lines || place->line == 0 || place->line > lines->len) {
      markup(out, "<p>%s</p>",
             place->line ? "This line was not found under the source root (--source-root)."
                         : "This code has no line numbers; build it with -g.");
      return;
   }
   guint first = place->line > CONTEXT_LINES ? place->line - CONTEXT_LINES : 1;
   markup(out, "<pre>");
   for (guint line = first; line <= MIN(place->line + CONTEXT_LINES, lines->len); line++) {
      const char *whole = lines->pdata[line - 1];
      const char *tag = line == place->line ? "mark" : "span";
      g_autofree char *text =
         g_utf8_substring(whole, 0, MIN(g_utf8_strlen(whole, -1), LINE_CHARACTERS));
      markup(out, "<%s><i>%u</i>%s</%s>", tag, line, text, tag);
   }
   markup(out, "</pre>");
}

static void write_side(GString *out, const char *label, const Access *access, Sources *sources)
{
   markup(out, "<figure><figcaption>");
   if (label)
      markup(out, "<b>%s:</b> %s", label, access_describe(access));
   markup(out, "<span>%s</span>", place_describe(&access->place));
   if (access->locks)
      markup(out, "<span>holds %s</span>", access->locks);
   markup(out, "</figcaption>");
   write_excerpt(out, &access->place, sources);
   markup(out, "</figure>\n");
}

static void write_tag(GString *out, const Report *report, const Finding *finding)
{
   if (report->has_baseline)
      markup(out, "<span class=\"tag\">%s</span>", finding->known ? "in the baseline" : "new");
}

static void write_further_pairs(GString *out, const Finding *finding)
{
   enum { MOST_IN_VIEW = 5 };
   guint count = 0;
   for (const Finding *pair = finding->next_pair; pair; pair = pair->next_pair)
      count++;
   if (!count)
      return;
   g_string_append(out, count <= MOST_IN_VIEW ? "<details open=\"\">" : "<details>");
   markup(out, "<summary>%u further pair%s of places</summary><ul>\n", count,
          count == 1 ? "" : "s");
   for (const Finding *pair = finding->next_pair; pair; pair = pair->next_pair)
      markup(out, "<li>%s</li>\n", pair_describe(pair));
   markup(out, "</ul></details>\n");
}

static void write_finding(GString *out, const Report *report, guint index, Sources *sources)
{
   const Finding *finding = report->findings->pdata[index];
   if (finding->is_further)
      return;
   markup(out, "<section id=\"finding-%u\"><h2>%s", index + 1, finding_note(finding, 0)->text);
   write_tag(out, report, finding);
   markup(out, "</h2>\n");
   if (finding->hint)
      markup(out, "<p class=\"hint\">%s</p>\n", finding->hint);
   markup(out, "<div class=\"sides\">\n");
   if (finding->access_count)
      write_side(out, "Earlier", &finding->accesses[EARLIER], sources);
   write_side(out, finding->access_count ? "Later" : NULL, &finding->accesses[CURRENT], sources);
   markup(out, "</div>\n");
   if (finding->access_count && finding->tasks->len > 0)
      draw_tasks(out, finding);
   write_further_pairs(out, finding);

   g_autoptr(GString) notes = g_string_new(NULL);
   write_notes(notes, finding);
   markup(out, "<details><summary>Stacks; seen in %s</summary><pre>%s</pre></details></section>\n",
          files_describe(finding->files), notes->str);
}

static void write_index(GString *out, const Report *report)
{
   markup(out, "<ol>\n");
   for (guint i = 0; i < report->findings->len; i++) {
      const Finding *finding = report->findings->pdata[i];
      if (finding->is_further)
         continue;
      const char *current = place_describe(&finding->accesses[CURRENT].place);
      const char *earlier = place_describe(&finding->accesses[EARLIER].place);
      markup(out, "<li><a href=\"#finding-%u\">%s", i + 1, finding->kind->title);
      if (finding->memory)
         markup(out, " on <b>%s</b>", finding->memory);
      markup(out, "</a>: %s", current);
      if (finding->access_count && earlier != current)
         markup(out, " and %s", earlier);
      write_tag(out, report, finding);
      markup(out, "</li>\n");
   }
   markup(out, "</ol>\n");
}

static void write_runs(GString *out, const Report *report)
{
   markup(out, "<details><summary>Runs</summary><table>\n<tr><th>File</th><th>Program</th>"
               "<th>Engine</th><th>Tasks</th><th>Work</th><th>Span</th></tr>\n");
   for (guint i = 0; i < report->runs->len; i++) {
      const Run *run = &g_array_index(report->runs, Run, i);
      const char *cells[] = {run->file,  run->program, run->engine,
                             run->tasks, run->work,    run->span};
      markup(out, "<tr>");
      for (gsize cell = 0; cell < G_N_ELEMENTS(cells); cell++)
         markup(out, "<td>%s</td>", cells[cell] ? cells[cell] : "");
      markup(out, "</tr>\n");
   }
   markup(out, "</table></details>\n");
}

void write_html(GString *out, const Report *report, Sources *sources)
{
   const char *summary = report_describe(report);
   markup(out,
          "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\"/>\n"
          "<meta name=\"viewport\" content=\"width=device-width,initial-scale=1\"/>\n"
          "<meta http-equiv=\"Content-Security-Policy\" "
          "content=\"default-src 'none'; style-src 'unsafe-inline'\"/>\n"
          "<title>sfgrind: %s</title>\n",
          summary);
   g_string_append_printf(out, "<style>\n%s</style></head>\n", style);
   markup(out, "<body><h1>sfgrind: %s</h1>\n", summary);
   for (guint i = 0; i < report->gaps->len; i++) {
      const Gap *gap = report->gaps->pdata[i];
      markup(out, "<p class=\"gap\"><b>Not checked:</b> %s <small>%s</small></p>\n", gap->text,
             files_describe(gap->files));
   }
   if (report->findings->len > 1)
      write_index(out, report);
   for (guint i = 0; i < report->findings->len; i++)
      write_finding(out, report, i, sources);
   write_runs(out, report);
   markup(out, "</body></html>\n");
}
