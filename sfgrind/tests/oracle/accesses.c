/* Random accesses, plain and guarded, around the boundaries of lines and pages.
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "accesses.h"

enum { CROWD_SIZE = 20 }; /* readers before the first probe */

static guint random_anchor(GRand *random)
{
   static const guint boundaries[] = {64, 64, 64, 64, 64, 256, 256, 4096};
   guint boundary = boundaries[random_below(random, G_N_ELEMENTS(boundaries))];
   guint anchor = boundary * (1 + random_below(random, (WINDOW_BYTES - 256) / boundary));
   return one_in(random, 2) ? anchor : anchor + random_below(random, 64);
}

static Location random_location(GRand *random)
{
   guint anchor = random_anchor(random);
   return (Location){anchor, one_in(random, 3) ? 2 + random_below(random, 3) : 0};
}

void accesses_init(Accesses *accesses, Program *program, GRand *random, Features features)
{
   *accesses = (Accesses){.program = program, .random = random, .features = features};
   accesses->location_count = 1 + random_below(random, MAX_LOCATIONS);
   for (guint i = 0; i < accesses->location_count; i++)
      accesses->locations[i] = random_location(random);
   accesses->crowd_start = random_anchor(random) - MAX_ACCESS_BYTES / 2;
   accesses->crowd_end = accesses->crowd_start + MAX_ACCESS_BYTES;
}

static void add_access(Accesses *accesses, Step step)
{
   static const StepKind kinds[] = {STEP_READ,  STEP_READ,  STEP_READ,
                                    STEP_WRITE, STEP_WRITE, STEP_UPDATE};
   GRand *random = accesses->random;
   Location *location = &accesses->locations[random_below(random, accesses->location_count)];
   step.kind = kinds[random_below(random, G_N_ELEMENTS(kinds))];
   step.size = one_in(random, 5) ? 1 + random_below(random, MAX_ACCESS_BYTES)
                                 : 1U << random_below(random, 6);
   step.offset = location->anchor;
   if (one_in(random, 2))
      step.offset = step.offset + 4 - random_below(random, step.size + 8);

   gboolean used_up;
   if (location->blind_uses > 0) {
      used_up = --location->blind_uses == 0;
   } else {
      guint rivals = program_count_rivals(accesses->program, &step);
      used_up = rivals == 1 && one_in(random, 5);
      if (rivals > 0 && !used_up)
         return;
   }
   program_append(accesses->program, step);
   if (used_up)
      *location = random_location(random);
}

static Features feature_of(Guard guard)
{
   if (guard == GUARD_OPERATION)
      return USE_OPERATION;
   return guard == GUARD_ISOLATED ? USE_ISOLATED : USE_LOCK;
}

/* Guards nest in one order, so real locks cannot deadlock. */
static void add_guarded(Accesses *accesses, Step step, Guard first)
{
   GRand *random = accesses->random;
   for (guint count = random_below(random, 3); count > 0; count--)
      add_access(accesses, step);
   for (Guard guard = first; guard < GUARDS; guard++)
      if (accesses->features & feature_of(guard) && one_in(random, 4)) {
         Step bracket = step;
         bracket.kind = STEP_ENTER;
         bracket.operand = guard;
         program_append(accesses->program, bracket);
         add_guarded(accesses, step, guard + 1);
         bracket.kind = STEP_LEAVE;
         program_append(accesses->program, bracket);
         break;
      }
   add_access(accesses, step);
}

void accesses_add_some(Accesses *accesses, Step actor)
{
   add_guarded(accesses, actor, GUARD_LOCK);
}

void accesses_read_crowd(Accesses *accesses, Step actor)
{
   actor.kind = STEP_READ;
   actor.offset = accesses->crowd_start;
   actor.size = accesses->crowd_end - accesses->crowd_start;
   if (actor.size > 0) {
      program_append(accesses->program, actor);
      accesses->crowd_reads++;
   }
}

void accesses_probe_crowd(Accesses *accesses, Step actor)
{
   actor.kind = STEP_WRITE;
   actor.offset = accesses->crowd_start;
   actor.size = 1;
   if (accesses->crowd_reads >= CROWD_SIZE && accesses->crowd_start < accesses->crowd_end
       && program_count_rivals(accesses->program, &actor) <= 2) {
      program_append(accesses->program, actor);
      accesses->crowd_start++;
   }
}
