/* The worked examples of Raghavan Raman's thesis, "Dynamic Data Race Detection for Structured
 * Parallelism". Where a figure has only statements s1, s2, ..., every pair of them is tried, and
 * the pairs that race are printed.
 *
 * usage: figures 2.1|3.2|3.8|3.9|4.1
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include <sfgrind.h>
#include <stdio.h>
#include <string.h>

/* Each block is a function, so that it runs in a frame of its own. */
#define ASYNC(body) SFGRIND_ASYNC_CALL(body, NULL)
#define BODY(name) static void name(void *unused __attribute__((unused)))

/* Figure 2.1 with one round of its loop, as in its graph. The inner loop then has none. */
static volatile int a[2], b[2], ind;
static volatile int x, y, t;

BODY(figure_2_1_task_2)
{
   b[ind] += ind; /* RACE 2.1 */
}

BODY(figure_2_1_task_4)
{
   b[ind] = a[ind]; /* RACE 2.1 */
}

BODY(figure_2_1_task_3)
{
   ASYNC(figure_2_1_task_4);
   b[ind + 1] = a[ind + 1] + 5;
}

static void figure_2_1(void)
{
   a[0] = 10;
   SfFinish outer = SFGRIND_FINISH_BEGIN();
   ASYNC(figure_2_1_task_2);
   SfFinish inner = SFGRIND_FINISH_BEGIN();
   ASYNC(figure_2_1_task_3);
   SFGRIND_FINISH_END(inner);
   SFGRIND_FINISH_END(outer);
}

BODY(figure_3_2_reader)
{
   t = x; /* RACE 3.2 */
}

BODY(figure_3_2_writer)
{
   x = 10; /* RACE 3.2 */
}

static void figure_3_2(void)
{
   SfFinish finish = SFGRIND_FINISH_BEGIN();
   ASYNC(figure_3_2_reader);
   y = x;
   ASYNC(figure_3_2_writer);
   SFGRIND_FINISH_END(finish);
}

/* Reports are per pair of lines, so each statement writes from a line of its own. */
static int first, second;
#define STATEMENT(number) ((number) == first || (number) == second ? (void)(x = (number)) : (void)0)

static SfFinish label;

BODY(figure_3_8_a3)
{
   STATEMENT(4);
}

BODY(figure_3_8_a2)
{
   sfgrind_run_task_(SFGRIND_ASYNC_IN(label), figure_3_8_a3, NULL);
   STATEMENT(6);
}

BODY(figure_3_8_a1)
{
   SfFinish f2 = SFGRIND_FINISH_BEGIN();
   ASYNC(figure_3_8_a2);
   STATEMENT(7);
   SFGRIND_FINISH_END(f2);
   STATEMENT(8);
}

static void figure_3_8(void)
{
   label = SFGRIND_FINISH_BEGIN();
   ASYNC(figure_3_8_a1);
   STATEMENT(9);
   SFGRIND_FINISH_END(label);
   STATEMENT(12);
}

static SfTask f1;

BODY(figure_3_9_f1)
{
   STATEMENT(2);
}

BODY(figure_3_9_f2)
{
   STATEMENT(5);
   SFGRIND_GET(f1);
   STATEMENT(7);
}

static void figure_3_9(void)
{
   f1 = SFGRIND_CREATE_CALL(figure_3_9_f1, NULL);
   SfTask f2 = SFGRIND_CREATE_CALL(figure_3_9_f2, NULL);
   STATEMENT(8);
   SFGRIND_GET(f2);
   STATEMENT(12);
}

/* Here the numbers are those of the figure's steps, S1 to S6. */
BODY(figure_4_1_a2)
{
   STATEMENT(3);
}

BODY(figure_4_1_a1)
{
   STATEMENT(2);
   ASYNC(figure_4_1_a2);
   STATEMENT(4);
}

BODY(figure_4_1_a3)
{
   STATEMENT(6);
}

static void figure_4_1(void)
{
   SfFinish finish = SFGRIND_FINISH_BEGIN();
   STATEMENT(1);
   ASYNC(figure_4_1_a1);
   STATEMENT(5);
   ASYNC(figure_4_1_a3);
   SFGRIND_FINISH_END(finish);
}

static void try_pairs(void (*figure)(void))
{
   enum { LAST_STATEMENT = 12 };
   for (first = 1; first <= LAST_STATEMENT; first++)
      for (second = first + 1; second <= LAST_STATEMENT; second++) {
         unsigned long before = SFGRIND_COUNT_RACES();
         figure();
         if (SFGRIND_COUNT_RACES() > before)
            printf("%d||%d ", first, second);
      }
   puts("");
}

int main(int argc, char **argv)
{
   const char *name = argv[argc - 1];
   if (!strcmp(name, "2.1"))
      figure_2_1();
   else if (!strcmp(name, "3.2"))
      figure_3_2();
   else
      try_pairs(!strcmp(name, "3.8") ? figure_3_8 : !strcmp(name, "3.9") ? figure_3_9 : figure_4_1);
   return 0;
}
