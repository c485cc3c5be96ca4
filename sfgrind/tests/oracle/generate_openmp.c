/* Makes a random OpenMP program, depth-first.
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "accesses.h"

enum { MAX_NESTING = 7, MAX_REGION_NESTING = 2 };

typedef struct {
   Program *program;
   GRand *random;
   Accesses accesses;
   guint task_limit, nesting, region_nesting;
   gboolean with_depend, with_undeferred;
} Builder;

static void add_block(Builder *builder, guint task, guint actions);

static void set_length(Builder *builder, guint opener)
{
   GArray *steps = builder->program->steps;
   g_array_index(steps, Step, opener).length = steps->len - opener;
}

static void add_task(Builder *builder, Step declaration, guint actions)
{
   guint opener = builder->program->steps->len;
   Step step = {.kind = STEP_TASK_BEGIN};
   step.task = program_append(builder->program, declaration).operand;
   program_append(builder->program, step);
   accesses_read_crowd(&builder->accesses, step);
   add_block(builder, step.task, actions);
   step.kind = STEP_TASK_END;
   program_append(builder->program, step);
   set_length(builder, opener);
}

static guint open_scope(Builder *builder, Step step)
{
   program_append(builder->program, step);
   return builder->program->steps->len - 1;
}

static void close_scope(Builder *builder, guint task, guint opener)
{
   program_append(builder->program, (Step){.kind = STEP_SCOPE_END, .task = task});
   set_length(builder, opener);
}

static void add_region(Builder *builder, guint task)
{
   GRand *random = builder->random;
   guint team = 1 + random_below(random, builder->region_nesting ? 2 : MAX_THREADS);
   guint region = open_scope(builder, (Step){.kind = STEP_PARALLEL, .task = task, .size = team});
   builder->region_nesting++;
   for (guint phases = 1 + random_below(random, 3); phases > 0; phases--) {
      guint phase = open_scope(builder, (Step){.kind = STEP_PHASE, .task = task});
      if (one_in(random, 3))
         for (guint member = 0; member < team; member++)
            add_task(builder, (Step){.kind = STEP_MEMBER, .task = task}, random_below(random, 7));
      else
         add_task(builder, (Step){.kind = STEP_SINGLE, .task = task},
                  4 + random_below(random, builder->task_limit));
      close_scope(builder, task, phase);
   }
   builder->region_nesting--;
   close_scope(builder, task, region);
}

static Step with_dependences(const Builder *builder, Step step)
{
   for (guint count = 1 + random_below(builder->random, 2); count > 0; count--) {
      guint key = random_below(builder->random, KEYS);
      step.depend[key] =
         one_in(builder->random, 2) ? DEPEND_IN : DEPEND_OUT + random_below(builder->random, 2);
   }
   return step;
}

static void add_explicit_task(Builder *builder, guint parent)
{
   GRand *random = builder->random;
   Step step = {.kind = STEP_OMP_TASK, .task = parent};
   if (builder->with_undeferred && one_in(random, 5))
      step.kind = STEP_UNDEFERRED_TASK;
   if (builder->with_depend && !one_in(random, 4))
      step = with_dependences(builder, step);
   add_task(builder, step, 1 + random_below(random, one_in(random, 3) ? 9 : 2));
}

static void add_action(Builder *builder, guint task)
{
   GRand *random = builder->random;
   Step step = {.kind = STEP_TASKWAIT, .task = task};
   guint choice = random_below(random, 40);
   gboolean may_grow = builder->program->task_count < builder->task_limit
                       && builder->program->scope_count < MAX_SCOPES / 2
                       && builder->nesting < MAX_NESTING;
   if (choice < 15 && may_grow) {
      add_explicit_task(builder, task);
      return;
   }
   if (choice < 17 && may_grow) {
      guint group = open_scope(builder, (Step){.kind = STEP_TASKGROUP, .task = task});
      add_block(builder, task, 1 + random_below(random, 6));
      close_scope(builder, task, group);
   } else if (choice == 17 && may_grow && builder->region_nesting < MAX_REGION_NESTING
              && one_in(random, 3)) {
      add_region(builder, task);
   } else if (choice >= 37) {
      program_append(builder->program, step);
   } else if (choice >= 34 && builder->with_depend) {
      step.kind = STEP_TASKWAIT_DEPEND;
      program_append(builder->program, with_dependences(builder, step));
   }
   accesses_probe_crowd(&builder->accesses, (Step){.task = task});
   accesses_add_some(&builder->accesses, (Step){.task = task});
}

static void add_block(Builder *builder, guint task, guint actions)
{
   builder->nesting++;
   while (actions-- > 0)
      add_action(builder, task);
   builder->nesting--;
}

Program *generate_openmp(guint32 seed, Features allowed)
{
   g_autoptr(GRand) random = g_rand_new_with_seed(seed);
   Builder builder = {.program = program_new(), .random = random};
   builder.task_limit = 4 + random_below(random, one_in(random, 4) ? 80 : 20);
   builder.with_depend = !one_in(random, 3);
   builder.with_undeferred = one_in(random, 2);
   accesses_init(&builder.accesses, builder.program, random, one_in(random, 2) ? allowed : 0);
   accesses_add_some(&builder.accesses, (Step){.task = ROOT_TASK});
   add_region(&builder, ROOT_TASK);
   accesses_add_some(&builder.accesses, (Step){.task = ROOT_TASK});
   return builder.program;
}
