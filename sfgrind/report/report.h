/* What the runs found, with equal findings merged.
 *
 * Every string is valid UTF-8 on one line, and is interned: equal strings are one, and
 * none is ever freed. One that the input lacked is NULL, unless its comment says otherwise.
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef REPORT_REPORT_H
#define REPORT_REPORT_H

#include <glib.h>

typedef struct {
   const char *xml_name, *rule, *title, *description;
} Kind;

enum { KIND_RACE, KIND_POSSIBLE = 5, KIND_COUNT = 7 };
/* The last one stands for any kind that a later release adds. */
extern const Kind kinds[KIND_COUNT];

typedef struct {
   const char *ip, *function, *folder, *file, *object;
   guint line;          /* 0 if unknown */
   const char *written; /* the function as its source has it, where that differs */
} Place;

/* A sentence, never NULL, and the stack that goes with it. */
typedef struct {
   const char *text;
   GArray *frames; /* of Place */
} Note;

typedef struct {
   const char *id, *parent, *type, *name, *state;
   guint skipped; /* tasks left out between this one and `parent` */
   Place declared;
} Task;

typedef struct {
   const char *summary; /* "write of size 4", never NULL */
   const char *task, *by;
   Place place;
   Place unwound;     /* if it has an object: the place that a tail call or a deep stack leaves */
   const char *locks; /* "a, taken at f.c:3; b" */
} Access;

enum { CURRENT, EARLIER, SIDES };

typedef struct Finding {
   const Kind *kind;
   GArray *notes;      /* of Note; the first is the headline */
   guint access_count; /* SIDES for a conflict; else 0, and only accesses[CURRENT].place is set */
   Access accesses[SIDES];
   GArray *tasks;               /* of Task; the common ancestor first */
   const char *unjoined, *hint; /* the hint of a possible race says why it is in doubt */
   const char *memory, *diagnosis;
   struct Finding *bug;       /* one finding stands for all of its group; maybe this one */
   struct Finding *next_pair; /* set by report_sort, as is the next */
   gboolean is_further;       /* it is shown under an earlier finding, as a further pair of lines */
   GPtrArray *files;          /* the names of the inputs that hold it */
   gboolean known;            /* the baseline has it */
} Finding;

/* Something that a run did not check. */
typedef struct {
   const char *text;
   GPtrArray *files;
} Gap;

typedef struct {
   const char *file, *program, *engine, *tasks, *work, *span;
} Run;

typedef struct {
   GPtrArray *findings, *gaps;
   GHashTable *finding_by_key, *gap_by_text;
   GArray *runs;
   gboolean has_baseline, has_bad_input;
} Report;

/* From strict to loose, what two findings must share to be equal. */
typedef enum { SAME_PATHS, SAME_LINES, SAME_FUNCTIONS } Likeness;

Report *report_new(void);
void report_free(Report *report);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Report, report_free)

G_GNUC_PRINTF(1, 2) const char *interned(const char *format, ...);
/* Takes the finding, and returns it or the equal one that was there. */
Finding *report_add_finding(Report *report, Finding *finding, const char *file);
void report_add_gap(Report *report, const char *text, const char *file);
/* New findings come before known ones, and among both, possible races last. Links each bug's pairs.
 */
void report_sort(Report *report);
/* Marks as known one finding for each of the baseline's, and moves the new ones to the front. */
void report_apply_baseline(Report *report, Report *baseline);
/* Counts bugs, not pairs. Possible races are counted apart from all other findings. */
guint report_count_new(const Report *report, gboolean possible);
/* "2 findings in 3 runs" */
const char *report_describe(const Report *report);

Finding *finding_new(void);
const char *finding_key(const Finding *finding, Likeness likeness);

static inline gboolean finding_is_possible(const Finding *finding)
{
   return finding->kind == &kinds[KIND_POSSIBLE];
}

static inline const Note *finding_note(const Finding *finding, guint index)
{
   return &g_array_index(finding->notes, Note, index);
}

static inline const char *place_function(const Place *place)
{
   return place->written ? place->written : place->function;
}

/* "write of size 4 by task 2" */
const char *access_describe(const Access *access);
/* "write of size 4 in main (sum.c:31), earlier read of size 4 in add (sum.c:9)" */
const char *pair_describe(const Finding *finding);
/* "main (sum.c:31)" */
const char *place_describe(const Place *place);
/* "a.xml, b.xml and 6 more" */
const char *files_describe(const GPtrArray *files);

#endif
