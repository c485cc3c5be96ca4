/* Checks that the tool finds a race on exactly the bytes where the oracle does.
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "generate.h"
#include "print.h"
#include "tool_run.h"

#include <string.h>

enum { PROGRAMS_PER_PROCESS = 250, LOG_TAIL_BYTES = 6000 };

typedef struct {
   const char *name, *engine;
   Features features;
   Schedule schedules; /* how many of them it takes; 0 for OpenMP */
} Class;

#define FORK_JOIN (USE_SPAWN | USE_FINISH)
#define ANY_ASYNC (USE_ASYNC | USE_ASYNC_ACROSS_SYNC)

static const Class classes[] = {
   {"auto", "auto", USE_EVERYTHING & ~USE_LOCK, SCHEDULES},
   {"locks", "auto", USE_EVERYTHING, SCHEDULES},
   {"sf-order", "sf-order", FORK_JOIN | USE_FUTURE, SCHEDULES},
   {"spd3", "spd3",
    FORK_JOIN | USE_ASYNC | USE_ISOLATED | USE_FUTURE | USE_REPEATED_GET | USE_ASYNC_GET,
    SCHEDULES},
   {"esp-bags", "esp-bags",
    FORK_JOIN | ANY_ASYNC | USE_ASYNC_IN | USE_ISOLATED | USE_FUTURE | USE_ASYNC_GET, 1},
   {"depa", "depa", FORK_JOIN, SCHEDULES},
   {"tardis", "tardis", FORK_JOIN | ANY_ASYNC | USE_ISOLATED | USE_OPERATION, 1},
   {"openmp", "auto", USE_LOCK, 0},
   {"eospg", "eospg", USE_LOCK, 0},
};

static const char *const schedule_names[] = {"depth-first", "deferred", "threads"};

static struct {
   char *class_name, *schedule_name, *engine, *valgrind, *interpreter;
   int seed, count;
   gboolean print;
} options = {.class_name = "auto", .valgrind = "build/vg-in-place", .seed = 1, .count = 1000};

static const GOptionEntry option_entries[] = {
   {"class", 0, 0, G_OPTION_ARG_STRING, &options.class_name,
    "auto, locks, sf-order, spd3, esp-bags, depa, tardis, openmp or eospg", "NAME"},
   {"schedule", 0, 0, G_OPTION_ARG_STRING, &options.schedule_name,
    "depth-first, deferred or threads (default: each that the class takes)", "NAME"},
   {"engine", 0, 0, G_OPTION_ARG_STRING, &options.engine,
    "Another engine than the class's: it must refuse a program or be right about it", "NAME"},
   {"seed", 0, 0, G_OPTION_ARG_INT, &options.seed, "The first program's seed (default: 1)", "N"},
   {"count", 0, 0, G_OPTION_ARG_INT, &options.count, "Programs per schedule (default: 1000)", "N"},
   {"valgrind", 0, 0, G_OPTION_ARG_FILENAME, &options.valgrind,
    "The command that starts Valgrind (default: build/vg-in-place)", "COMMAND"},
   {"interpreter", 0, 0, G_OPTION_ARG_FILENAME, &options.interpreter,
    "Default: run-annotated or run-openmp, beside this program", "FILE"},
   {"print", 0, 0, G_OPTION_ARG_NONE, &options.print, "Print the programs; run nothing", NULL},
   {NULL, 0, 0, 0, NULL, NULL, NULL},
};

typedef struct {
   const Class *class;
   Schedule schedule;
   const char *command;
   guint agreed, refused;
   guint64 bytes[BYTE_RACY + 1];
} Trial;

static const char *schedule_of(const Trial *trial)
{
   return trial->class->schedules ? schedule_names[trial->schedule] : "the runtime's schedule";
}

static Program *generate(const Trial *trial, guint32 seed)
{
   if (trial->class->schedules == 0)
      return generate_openmp(seed, trial->class->features);
   return generate_annotated(seed, trial->class->features, trial->schedule);
}

/* Returns the first byte with a wrong verdict, or -1. A refused program may lack reports. */
static int find_disagreement(const Program *program, const guint8 *reported, gboolean refused)
{
   for (int byte = 0; byte < WINDOW_BYTES; byte++) {
      gboolean racy = program->verdicts[byte] == BYTE_RACY;
      if (reported[byte] ? !racy : racy && !refused)
         return byte;
   }
   return -1;
}

static void print_failure(const Trial *trial, guint32 first_seed, guint index, const char *what)
{
   g_print("FAIL --class=%s --seed=%u (%s; its process began at seed %u): %s\n", trial->class->name,
           first_seed + index, schedule_of(trial), first_seed, what);
}

static gboolean judge(Trial *trial, const ToolRun *run, const GPtrArray *programs, guint32 seed)
{
   if (run->fault || (run->refused && !options.engine)) {
      gsize length = strlen(run->log);
      print_failure(trial, seed, run->checked, run->fault ? run->fault : "the engine refused it");
      if (run->checked < programs->len)
         print_program(programs->pdata[run->checked], WINDOW_BYTES);
      g_print("The log ends:\n%s", run->log + length - MIN(length, LOG_TAIL_BYTES));
      return FALSE;
   }
   for (guint i = 0; i < programs->len; i++) {
      const Program *program = programs->pdata[i];
      const guint8 *reported = run->reported + (gsize)i * WINDOW_BYTES;
      int wrong = find_disagreement(program, reported, i >= run->checked);
      if (wrong >= 0) {
         g_autofree char *what =
            g_strdup_printf("%s race on byte %d", reported[wrong] ? "false" : "missed", wrong);
         print_failure(trial, seed, i, what);
         print_program(program, wrong);
         return FALSE;
      }
      for (int byte = 0; i < run->checked && byte < WINDOW_BYTES; byte++)
         trial->bytes[program->verdicts[byte]]++;
   }
   trial->agreed += run->checked;
   trial->refused += run->refused;
   return TRUE;
}

static gboolean run_trial(Trial *trial)
{
   guint done;
   while ((done = trial->agreed + trial->refused) < (guint)options.count) {
      guint32 seed = options.seed + done;
      guint batch = MIN(options.count - done, options.engine ? 8 : PROGRAMS_PER_PROCESS);
      g_autoptr(GPtrArray) programs = g_ptr_array_new_with_free_func((GDestroyNotify)program_free);
      for (guint i = 0; i < batch; i++)
         g_ptr_array_add(programs, generate(trial, seed + i));
      ToolRun run = tool_run(trial->command, programs);
      gboolean agreed = judge(trial, &run, programs, seed);
      tool_run_clear(&run);
      if (!agreed)
         return FALSE;
   }
   g_print("%s, %s: %u programs agree, %u refused; %" G_GUINT64_FORMAT
           " racy bytes, %" G_GUINT64_FORMAT " race-free\n",
           trial->class->name, schedule_of(trial), trial->agreed, trial->refused,
           trial->bytes[BYTE_RACY], trial->bytes[BYTE_RACE_FREE]);
   return TRUE;
}

static void print_programs(const Trial *trial)
{
   for (int i = 0; i < options.count; i++) {
      Program *program = generate(trial, options.seed + i);
      g_print("seed %d, %s\n", options.seed + i, schedule_of(trial));
      print_program(program, -1);
      program_free(program);
   }
}

static char *command_for(const Class *class, const char *own_path)
{
   g_autofree char *folder = g_path_get_dirname(own_path);
   g_autofree char *beside =
      g_build_filename(folder, class->schedules ? "run-annotated" : "run-openmp", NULL);
   g_autofree char *interpreter = g_shell_quote(options.interpreter ? options.interpreter : beside);
   return g_strdup_printf(
      "%s --tool=sfgrind -q --trace-races=yes --error-limit=no --engine=%s%s %s", options.valgrind,
      options.engine ? options.engine : class->engine,
      class->features & USE_LOCK ? " --lock-order=none" : "", interpreter);
}

static int usage_error(const char *message)
{
   g_printerr("oracle: %s; see --help\n", message);
   return 2;
}

int main(int argc, char **argv)
{
   g_autoptr(GOptionContext) context = g_option_context_new("- hold sfgrind against brute force");
   g_autoptr(GError) error = NULL;
   g_option_context_add_main_entries(context, option_entries, NULL);
   if (!g_option_context_parse(context, &argc, &argv, &error))
      return usage_error(error->message);
   if (argc > 1 || options.count < 1 || options.seed < 0)
      return usage_error("only options are taken, with a count from 1 and a seed from 0");
   const Class *class = classes;
   while (strcmp(class->name, options.class_name) != 0)
      if (++class == classes + G_N_ELEMENTS(classes))
         return usage_error("unknown class");

   g_autofree char *command = command_for(class, argv[0]);
   guint trials = 0;
   for (Schedule schedule = 0; schedule < MAX(class->schedules, 1); schedule++) {
      Trial trial = {.class = class, .schedule = schedule, .command = command};
      if (options.schedule_name && strcmp(options.schedule_name, schedule_of(&trial)) != 0)
         continue;
      trials++;
      if (options.print)
         print_programs(&trial);
      else if (!run_trial(&trial))
         return 1;
   }
   return trials ? 0 : usage_error("the class takes no such schedule");
}
