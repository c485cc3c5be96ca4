# sfgrind-report.
# SPDX-License-Identifier: GPL-2.0-or-later

report_sources = \
   sfgrind/report/decode.c sfgrind/report/decode.h \
   sfgrind/report/drawing.c sfgrind/report/drawing.h \
   sfgrind/report/json.c sfgrind/report/json.h \
   sfgrind/report/line_hash.c sfgrind/report/line_hash.h \
   sfgrind/report/load.c sfgrind/report/load.h \
   sfgrind/report/report.c sfgrind/report/report.h \
   sfgrind/report/sources.c sfgrind/report/sources.h \
   sfgrind/report/xml.c sfgrind/report/xml.h \
   sfgrind/report/html.c sfgrind/report/sarif.c sfgrind/report/text.c \
   sfgrind/report/main.c sfgrind/report/markup.h sfgrind/report/writers.h

bin_PROGRAMS += sfgrind/report/sfgrind-report
dist_man_MANS += sfgrind/report/sfgrind-report.1
sfgrind_report_sfgrind_report_SOURCES = $(report_sources)
sfgrind_report_sfgrind_report_SHORTNAME = report
sfgrind_report_sfgrind_report_CFLAGS = $(AM_CFLAGS) $(GLIB_CFLAGS)
sfgrind_report_sfgrind_report_LDADD = $(GLIB_LIBS)
