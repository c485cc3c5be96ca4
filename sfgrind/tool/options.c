/* The command line. Options are never renamed or removed.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "tool/options.h"

Options options = {.engine = &auto_engine,
                   .omp_threads = 8,
                   .tbb_threads = 8,
                   .show_possible = True,
                   .group_races = True,
                   .rewrite_vectors = True};

static void choose_engine(const HChar *argument, const HChar *name)
{
   for (size_t i = 0; engines[i]; i++)
      if (VG_STREQ(name, engines[i]->name)) {
         options.engine = engines[i];
         return;
      }
   VG_(fmsg_bad_option)(argument, "There is no engine '%s'. --help lists them.\n", name);
}

static void add_pattern(XArray **patterns, const HChar *argument, const HChar *text)
{
   if (!*text)
      VG_(fmsg_bad_option)(argument, "The pattern is empty.\n");
   if (!*patterns)
      *patterns = VG_(newXA)(VG_(malloc), "patterns", VG_(free), sizeof(Pattern));
   VG_(addToXA)(*patterns, &(Pattern){.text = text});
}

static void choose_subject(const HChar *argument, const HChar *text)
{
   HChar *end = NULL;
   options.explain = text;
   options.explain_address = VG_(isdigit)(*text) ? VG_(strtoull16)(text, &end) : 0;
   if (!*text || (end && (*end || !options.explain_address || (text[1] != 'x' && text[1] != 'X'))))
      VG_(fmsg_bad_option)(argument, "Give a variable's name, or an address such as 0x10c040.\n");
}

/* True for `second`. */
static bool one_of_two(const HChar *argument, const HChar *value, const HChar *first,
                       const HChar *second)
{
   if (!VG_STREQ(value, first) && !VG_STREQ(value, second))
      VG_(fmsg_bad_option)(argument, "The value must be '%s' or '%s'.\n", first, second);
   return VG_STREQ(value, second);
}

static Bool parse_option(const HChar *arg)
{
   const HChar *text;
   if (VG_STR_CLO(arg, "--engine", text))
      choose_engine(arg, text);
   else if (VG_STR_CLO(arg, "--history-level", text))
      options.full_history = one_of_two(arg, text, "line", "full");
   else if (VG_STR_CLO(arg, "--lock-order", text))
      model.lock_order = one_of_two(arg, text, "data", "none") ? LOCK_ORDER_NONE : LOCK_ORDER_DATA;
   else if (VG_STR_CLO(arg, "--explain", text))
      choose_subject(arg, text);
   else if (VG_STR_CLO(arg, "--spawn-fn", text))
      add_pattern(&options.spawn_functions, arg, text);
   else if (VG_STR_CLO(arg, "--task-fn", text))
      add_pattern(&options.task_functions, arg, text);
   else if (VG_STR_CLO(arg, "--sync-fn", text))
      add_pattern(&options.sync_functions, arg, text);
   else if (VG_STR_CLO(arg, "--ignore-fn", text))
      add_pattern(&options.ignored_functions, arg, text);
   else if (VG_STR_CLO(arg, "--ignore-obj", text))
      add_pattern(&options.ignored_objects, arg, text);
   else
      return VG_BINT_CLO(arg, "--omp-threads", options.omp_threads, 1, 256)
             || VG_BINT_CLO(arg, "--tbb-threads", options.tbb_threads, 1, 256)
             || VG_BINT_CLO(arg, "--progress", options.progress_seconds, 0, 1000000)
             || VG_BINT_CLO(arg, "--max-memory", options.max_memory_mb, 1, 1L << 30)
             || VG_STR_CLO(arg, "--dag-out-file", options.dag_file)
             || VG_BOOL_CLO(arg, "--show-possible", options.show_possible)
             || VG_BOOL_CLO(arg, "--group-races", options.group_races)
             || VG_BOOL_CLO(arg, "--strict", options.strict)
             || VG_BOOL_CLO(arg, "--trace-races", options.trace_races)
             || VG_BOOL_CLO(arg, "--rewrite-vectors", options.rewrite_vectors)
             || VG_(replacement_malloc_process_cmd_line_option)(arg);
   return True;
}

static void print_usage(void)
{
   VG_(printf)("    --engine=");
   for (size_t i = 0; engines[i]; i++)
      VG_(printf)("%s%s", i ? "|" : "", engines[i]->name);
   static const HChar rest[] =
      "\n"
      "                              the algorithm that orders tasks [auto]\n"
      "    --history-level=line|full the earlier access's line, or its whole stack [line]\n"
      "    --lock-order=data|none    whether a lock orders a section that reads what\n"
      "                              an earlier one wrote [data]\n"
      "    --show-possible=no|yes    print possible races, or only their count [yes]\n"
      "    --group-races=no|yes      one report for each bug, or for each pair of lines [yes]\n"
      "    --strict=no|yes           count possible races and unchecked parts as errors [no]\n"
      "    --explain=<name|address>  say what excused each conflict on this variable\n"
      "    --omp-threads=<number>    OpenMP's team size, where it is left open [8]\n"
      "    --tbb-threads=<number>    oneTBB's threads, where that is left open [8]\n"
      "    --spawn-fn=<pattern>      treat each call of these functions as a task\n"
      "    --sync-fn=<pattern>       join those tasks at each call of these functions\n"
      "    --task-fn=<pattern>       treat each call of these functions as a pool's job\n"
      "    --ignore-fn=<pattern>     report no race that involves these functions\n"
      "    --ignore-obj=<pattern>    report no race that involves these libraries\n"
      "    --dag-out-file=<file>     write the task graph as DOT\n"
      "    --progress=<seconds>      print tasks, accesses and races this often [0: never]\n"
      "    --max-memory=<megabytes>  stop when the tool needs more [3/4 of the machine's]\n";
   VG_(printf)("%s", rest);
}

static void print_debug_usage(void)
{
   static const HChar text[] =
      "    --trace-races=no|yes      print every racing range of bytes [no]\n"
      "    --rewrite-vectors=no|yes  speed up the program's vector instructions [yes]\n";
   VG_(printf)("%s", text);
}

void options_register(void)
{
   VG_(needs_command_line_options)(parse_option, print_usage, print_debug_usage);
}

bool patterns_match(XArray *patterns, const HChar *name)
{
   /* The compiler's copies of a function are called name.isra.0 and the like. */
   static const HChar *const forms[] = {"%s",        "%s(*",           "%s<*>(*", "* %s<*>(*",
                                        "%s.isra.*", "%s.constprop.*", NULL};
   bool any = false;
   for (Word i = 0; patterns && i < VG_(sizeXA)(patterns); i++) {
      Pattern *pattern = VG_(indexXA)(patterns, i);
      if (matches_any_form(forms, pattern->text, name))
         any = pattern->matched = true;
   }
   return any;
}

bool command_line_has(const HChar *pattern)
{
   for (Word i = 0; i < VG_(sizeXA)(VG_(args_for_valgrind)); i++)
      if (VG_(string_match)(pattern, *(const HChar **)VG_(indexXA)(VG_(args_for_valgrind), i)))
         return true;
   return false;
}
