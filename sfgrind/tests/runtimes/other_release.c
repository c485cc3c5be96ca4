/* Hands the mock runtime the object that the first argument names: as the tool knows it, or with a
 * second argument, as another release might have it. Two threads race before that, and two after.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "mock_runtime.h"
#include "sfgrind.h"

#include <pthread.h>
#include <stdbool.h>
#include <string.h>

static int before, after;

static void *bump_before(void *unused)
{
   before++;
   return unused;
}

static void *bump_after(void *unused)
{
   after++;
   return unused;
}

static void run_twice_at_once(void *(*function)(void *))
{
   pthread_t thread;
   pthread_create(&thread, NULL, function, NULL);
   function(NULL);
   pthread_join(thread, NULL);
}

static void *idle(void *unused)
{
   (void)unused;
   return NULL;
}

static void use_libgomp(const char *what, bool is_new)
{
   Word object[] = {(Word)&before, is_new ? 6 : 1};
   if (!strcmp(what, "list"))
      GOMP_taskwait_depend((Word[]){1, is_new ? 2 : 1, (Word)&before});
   else if (!strcmp(what, "depobj"))
      GOMP_taskwait_depend((Word[]){0, 1, 0, 0, 0, (Word)object});
   else if (!strcmp(what, "task"))
      GOMP_task(idle, NULL, NULL, 0L, 1L, 0L, is_new ? 1L << 20 : 1L, NULL);
   else if (!strcmp(what, "target"))
      GOMP_target_update_ext(0L, 0L, NULL, NULL, NULL, is_new ? 8L : 0L, NULL);
   else
      GOMP_loop_start(0L, 1L, 1L, is_new ? 9L : 1L, 0L, NULL);
}

static void use_libomp(const char *what, bool is_new)
{
   start_ompt();
   if (!strcmp(what, "list"))
      kmpc_omp_wait_deps(NULL, 0L, 1L, (Word[]){(Word)&before, 4, is_new ? 16 : 1}, 0L, NULL);
   else if (!strcmp(what, "task"))
      kmpc_omp_task(NULL, 0L, (Word[]){0, is_new ? (Word)&before : (Word)idle, 0});
   else if (!strcmp(what, "wait"))
      ompt_callbacks[OMPT_SYNC_REGION](is_new ? 11 : 5, 2);
   else if (!strcmp(what, "status"))
      ompt_callbacks[OMPT_TASK_SCHEDULE](NULL, is_new ? 9 : 8, NULL);
   else
      kmpc_dispatch_init_4(NULL, 0L, is_new ? 50L : 35L);
}

/* The context follows the wait_context, unless the group has another member between them. */
static void use_group(const char *what, bool is_new)
{
   enum {
      VERSION = 1,
      RESERVED = 6,
      MEMBERS = 8,
      WORDS = 20,
      NAME = 8,
      PARALLEL_FOR = 1,
      CUSTOM = 8
   };
   static Word table[4], group[WORDS], task[WORDS];
   Word *context = group + 2 + (is_new && !strcmp(what, "group"));
   group[0] = 1 + (is_new && !strcmp(what, "wait_context"));
   group[1] = 1;
   context[1] = (1UL + (is_new && !strcmp(what, "context"))) << 32 | 1UL << 41;
   context[NAME] = CUSTOM;
   VALGRIND_MALLOCLIKE_BLOCK(task, sizeof task, 0, true);
   table[2] = (Word)idle;
   task[0] = (Word)table;
   task[VERSION] = is_new && !strcmp(what, "task");
   task[RESERVED] = is_new && !strcmp(what, "reserved");
   task[MEMBERS] = (Word)group;
   if (!strcmp(what, "execution_data")) {
      context[NAME] = PARALLEL_FOR;
      task[MEMBERS] = 0;
      task[MEMBERS + 1] = is_new ? 0 : (Word)context;
   }
   if (strcmp(what, "wait_context") != 0)
      tbb_spawn(task, (Word)context);
   tbb_wait(group, context);
}

static Word filter[] = {0, ~0UL, 0, 0};

static void *create_filter(void)
{
   return filter;
}

static void use_pipeline(bool has_new_node, bool has_new_filter)
{
   Callback *table[] = {(Callback *)create_filter};
   Word node[] = {(Word)table, !has_new_node, 0, 0};
   filter[2] = has_new_filter;
   tbb_pipeline(NULL, 1, (Callback ***)node);
}

static void use_libtbb(const char *what, bool is_new)
{
   Word mutex, lock[] = {is_new, 0};
   if (!strcmp(what, "entry")) {
      (is_new ? tbb_later : tbb_known)();
   } else if (!strcmp(what, "lock")) {
      tbb_acquire((Word)&mutex, lock);
      tbb_release(lock);
   } else if (!strcmp(what, "filter_node")) {
      use_pipeline(is_new, false);
   } else if (!strcmp(what, "filter")) {
      use_pipeline(false, is_new);
   } else {
      use_group(what, is_new);
   }
}

int main(int argc, char **argv)
{
   run_twice_at_once(bump_before);
   (strstr(argv[0], "gomp")  ? use_libgomp
    : strstr(argv[0], "omp") ? use_libomp
                             : use_libtbb)(argv[1], argc > 2);
   run_twice_at_once(bump_after);
   return 0;
}
