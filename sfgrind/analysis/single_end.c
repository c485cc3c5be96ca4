/* Following both ways from the test of whether this thread was chosen.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "analysis/single_end.h"
#include "analysis/callee.h"
#include "analysis/uses.h"

enum { BLOCKS_FOLLOWED = 400 };

typedef struct {
   PortMap ends;
   XArray *new_ends; /* of Addr */
} Single;

typedef struct {
   Problem problem;
   PortMap reached;
   const PortMap *other_way; /* or NULL */
   Single *single;
   bool meets_barrier; /* before any branch */
} Way;

static PortMap singles, all_ends;

typedef struct {
   Walk walk;
   const Instruction *branch;
} TestSearch;

static bool note_test(Walk *walk, const Use *use)
{
   if (use->kind == USE_BRANCH && !(use->path & PATH_BRANCHED))
      ((TestSearch *)walk)->branch = use->instruction;
   walk->problem.is_answered = use->kind == USE_BRANCH;
   return true;
}

/* The next construct ends any block by itself. */
static bool follow(Problem *problem, const Instruction *instruction, void *state)
{
   (void)state;
   Way *way = (Way *)problem;
   Addr address = instruction->encoding.address;
   CalleeRole role = instruction->callee ? instruction->callee->role : ROLE_NONE;
   way->meets_barrier |= role == ROLE_BARRIER && problem->budget == BLOCKS_FOLLOWED - 1;
   if (!way->other_way
       || !(port_map_find(way->other_way, address) || instruction->transfer == TRANSFER_RETURN))
      return port_set_add(&way->reached, address) && (role < ROLE_SINGLE || role > ROLE_BARRIER);
   port_set_add(&way->single->ends, address);
   if (port_set_add(&all_ends, address))
      VG_(addToXA)(way->single->new_ends, &address);
   return false;
}

static Way way_from(Addr start, const PortMap *other_way, Single *single)
{
   Way way = {{.step = follow, .budget = BLOCKS_FOLLOWED}, {0}, other_way, single, false};
   solve(&way.problem, start, NULL);
   return way;
}

/* Which way is the block's need not be known: where either first meets the other, both run. */
static void find_ends(Single *single, Addr start)
{
   TestSearch test = {.walk.visit = note_test};
   functions_make_room();
   walk_from_registers(&test.walk, start, 1U << RAX);
   for (Int i = 0; test.branch && test.branch->successors == 2 && i < 2; i++) {
      Way other = way_from(test.branch->successor[!i], NULL, single);
      Way own = other.meets_barrier ? (Way){0}
                                    : way_from(test.branch->successor[i], &other.reached, single);
      port_map_clear(&other.reached, NULL);
      port_map_clear(&own.reached, NULL);
   }
}

Addr single_next_new_end(Addr start)
{
   Single *single = port_map_get(&singles, start, MEMORY_TOOL, sizeof *single);
   if (!single->new_ends) {
      single->new_ends = VG_(newXA)(VG_(malloc), "single", VG_(free), sizeof(Addr));
      find_ends(single, start);
   }
   Word left = VG_(sizeXA)(single->new_ends);
   if (!left)
      return 0;
   Addr end = *(Addr *)VG_(indexXA)(single->new_ends, left - 1);
   VG_(dropTailXA)(single->new_ends, 1);
   return end;
}

bool single_may_end_at(Addr instruction)
{
   return port_map_find(&all_ends, instruction) != NULL;
}

bool single_ends_at(Addr start, Addr instruction)
{
   const Single *single = port_map_find(&singles, start);
   return single && port_map_find(&single->ends, instruction);
}
