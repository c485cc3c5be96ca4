/* Crowds.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "history/crowd.h"
#include "history/collect.h"

/* Thinning that leaves more than this in a state is not worth repeating. */
enum { MOST_AFTER_THINNING = 12, THINNED_ON_STACK = 32 };

typedef struct {
   uint32_t count, total;
   uint32_t total_when_thinned;
   StrandId follower; /* follows all members here and in older parts; or 0 */
   bool marked;
   Guard guard;
   Entry older;   /* the next part, with the bytes of it that still count */
   Entry *member; /* the newest last; NULL in a free part */
} Part;

static IdPool parts = ID_POOL("crowds of tasks", MEMORY_HISTORY, Part, (1U << STRAND_ID_BITS) - 1);

static Part *part_at(uint32_t id)
{
   return ID_POOL_AT(&parts, Part, id);
}

Guard crowd_guard(Entry crowd)
{
   return part_at(crowd.who)->guard;
}

Entry crowd_newest(Entry crowd)
{
   const Part *part = part_at(crowd.who);
   return part->member[part->count - 1];
}

/* A part whose follower precedes the running strand is ordered as a whole, with all older ones. */
static void enter_part(CrowdWalk *walk, Entry part)
{
   walk->rest = part;
   const Part *entered = part.bytes ? part_at(part.who) : NULL;
   if (entered && walk->skips_ordered && entered->follower
       && strand_relation(strand_at(entered->follower)) == RELATION_BEFORE)
      walk->rest.bytes = 0;
   walk->left = entered && walk->rest.bytes ? entered->count : 0;
}

static CrowdWalk begin_walk(Entry crowd, bool skips_ordered)
{
   SF_ASSERT(crowd.form == ENTRY_CROWD);
   CrowdWalk walk = {
      .first_part = crowd.who, .skips_ordered = skips_ordered, .all_ordered = skips_ordered};
   enter_part(&walk, crowd);
   return walk;
}

CrowdWalk crowd_walk(Entry crowd)
{
   return begin_walk(crowd, false);
}

CrowdWalk crowd_walk_unordered(Entry crowd)
{
   return begin_walk(crowd, true);
}

/* A member is looked at when the next is asked for, since the walker may have followed it
 * meanwhile. */
bool crowd_next(CrowdWalk *walk, Entry *member)
{
   if (walk->last.who && walk->all_ordered)
      walk->all_ordered = strand_relation(strand_at(walk->last.who)) == RELATION_BEFORE;
   if (!walk->left && walk->rest.bytes) {
      Entry older = part_at(walk->rest.who)->older;
      /* Another state may see bytes of the older parts that this one does not. */
      walk->all_ordered &= !older.bytes || older.bytes & walk->rest.bytes;
      older.bytes &= walk->rest.bytes;
      enter_part(walk, older);
   }
   if (!walk->left) {
      if (walk->all_ordered && walk->last.who)
         part_at(walk->first_part)->follower = collect_keep_strand(strand_running());
      return false;
   }
   *member = walk->last = part_at(walk->rest.who)->member[--walk->left];
   member->bytes &= walk->rest.bytes;
   return true;
}

bool crowd_is_superseded(Entry crowd)
{
   const Lockset *mine = model.task->run->locks;
   if (mine
       && (mine->count > 1
           || (crowd_guard(crowd) != lockset_guard(mine, 0)
               && crowd_guard(crowd) != (lockset_guard(mine, 0) | 1))))
      return false;
   Entry member;
   for (CrowdWalk walk = crowd_walk_unordered(crowd); crowd_next(&walk, &member);)
      if (strand_relation(strand_at(member.who)) != RELATION_BEFORE)
         return false;
   return true;
}

/* Strands of one class will be unordered with whatever an older one of them is. */
typedef struct {
   uint64_t key;
   const Strand *newest;
   unsigned bytes;
} Class;

/* What decides a strand's order from now on: its sole join, or else its task and its place among
 * that task's chunks; and what the task knows of its thread. */
static uint64_t class_key(const Strand *strand)
{
   uint64_t join = strand_sole_join(strand);
   const Task *task = strand->task;

   /* Outside any chunk, a task's own code goes on later. */
   unsigned place = join ? 0 : !strand->chunk ? 1 : strand_chunk_is_open(strand) ? 2 : 3;
   return (join ? join : task->number) << 4 | place << 2 | task->awareness.asked_number << 1
          | task->awareness.used_tls;
}

/* A class also has one thread and one set of locks. A collision replaces the slot's class, which
 * only keeps more members. */
static Class *class_of(Class *classes, size_t count, const Strand *strand)
{
   uint64_t key = class_key(strand), hash = key + ((uint64_t)strand->thread << 40);
   for (uint32_t i = 0; i < lockset_count(strand->locks); i++)
      hash += lockset_guard(strand->locks, i) * 0xBF58476D1CE4E5B9U;
   Class *class = &classes[(hash * 0x9E3779B97F4A7C15U >> 32) * count >> 32];
   if (!class->newest || class->key != key || class->newest->thread != strand->thread
       || !lockset_within(class->newest->locks, strand->locks)
       || !lockset_within(strand->locks, class->newest->locks))
      *class = (Class){key, strand, 0};
   return class;
}

/* Drops the bytes of each member that the coming access supersedes, or that a newer member of its
 * class has too. Keeps the order of the members, which are oldest first. Returns how many are
 * left. */
static uint32_t thin_out(Entry *member, uint32_t count, Entry coming)
{
   Class few[2 * THINNED_ON_STACK] = {0};
   size_t class_count = 2 * (size_t)SF_MAX(count, (uint32_t)THINNED_ON_STACK);
   Class *classes =
      count > THINNED_ON_STACK ? port_alloc(MEMORY_HISTORY, class_count * sizeof(Class)) : few;
   for (uint32_t i = count; i-- > 0;) {
      Strand *strand = strand_at(member[i].who);
      if (kind_covers(coming.kind, member[i].kind) && strand_relation(strand) == RELATION_BEFORE
          && lockset_within(model.task->run->locks, strand->locks))
         member[i].bytes &= ~coming.bytes;
      if (!member[i].bytes)
         continue;
      Class *class = class_of(classes, class_count, strand);
      member[i].bytes &= ~class->bytes;
      class->bytes |= member[i].bytes;
   }
   if (classes != few)
      port_free(MEMORY_HISTORY, classes, class_count * sizeof(Class));
   uint32_t kept = 0;
   for (uint32_t i = 0; i < count; i++)
      if (member[i].bytes)
         member[kept++] = member[i];
   return kept;
}

static bool all_hold(const Entry *member, uint32_t count, Guard guard)
{
   while (count && lockset_has_guard(strand_at(member[count - 1].who)->locks, guard))
      count--;
   return !count;
}

static Guard common_guard(const Entry *member, uint32_t count, Entry older)
{
   if (older.bytes)
      return all_hold(member, count, crowd_guard(older)) ? crowd_guard(older) : 0;
   const Lockset *locks = strand_at(member[0].who)->locks;
   for (uint32_t i = 0; i < lockset_count(locks); i++)
      if (all_hold(member, count, lockset_guard(locks, i)))
         return lockset_guard(locks, i);
   return 0;
}

static Entry new_part(const Entry *member, uint32_t count, Entry older)
{
   SF_ASSERT(count);
   Entry crowd = {.bytes = older.bytes,
                  .form = ENTRY_CROWD,
                  .kind = member[0].kind,
                  .who = id_pool_take(&parts)};
   const Part *before = older.bytes ? part_at(older.who) : NULL;
   Part *part = part_at(crowd.who);
   *part = (Part){.count = count,
                  .total = count + (before ? before->total : 0),
                  .total_when_thinned = before ? before->total_when_thinned : count,
                  .guard = common_guard(member, count, older),
                  .older = older,
                  .member = port_resize(MEMORY_HISTORY, NULL, 0, count * sizeof(Entry))};
   for (uint32_t i = 0; i < count; i++) {
      SF_ASSERT(member[i].form == ENTRY_ACCESS && member[i].kind == crowd.kind);
      part->member[i] = member[i];
      collect_keep_strand(member[i].who);
      crowd.bytes |= member[i].bytes;
   }
   collect_note_growth(sizeof(Part) + count * sizeof(Entry));
   return crowd;
}

/* No bytes if no member is left. */
static Entry thinned(Entry crowd, Entry coming)
{
   uint32_t total = part_at(crowd.who)->total, first = total;
   Entry *member = port_resize(MEMORY_HISTORY, NULL, 0, total * sizeof(Entry)), next;
   for (CrowdWalk walk = crowd_walk(crowd); crowd_next(&walk, &next);)
      member[--first] = next;
   uint32_t count = thin_out(&member[first], total - first, coming);
   crowd = count ? new_part(&member[first], count, (Entry){0}) : (Entry){0};
   port_free(MEMORY_HISTORY, member, total * sizeof(Entry));
   return crowd;
}

/* Thins out the most numerous kind of access. If too many are left even so, they move into that
 * kind's crowd. */
void crowd_make_room(Draft *draft, Entry coming)
{
   State *state = &draft->state;
   unsigned of_kind[KINDS] = {0}, accesses = 0, kind = 0;
   for (unsigned i = 0; i < state->count; i++)
      if (state->entry[i].form == ENTRY_ACCESS) {
         accesses++;
         if (++of_kind[state->entry[i].kind] > of_kind[kind])
            kind = state->entry[i].kind;
      }
   if (accesses < MOST_ACCESSES)
      return;

   Entry member[MOST_ENTRIES], crowd = {0};
   uint32_t count = 0;
   for (Entry *entry = state->entry; entry < state->entry + state->count; entry++)
      if (entry->form != ENTRY_VARIABLE && entry->kind == kind) {
         *(entry->form == ENTRY_CROWD ? &crowd : &member[count++]) = *entry;
         entry->bytes = 0;
      }
   draft_sweep(draft);
   /* Reads are sorted by their strands' ids, which say nothing of their age. */
   for (uint32_t i = 1; i < count && !(kind & KIND_WRITES); i++)
      for (uint32_t j = i;
           j && strand_at(member[j - 1].who)->number > strand_at(member[j].who)->number; j--) {
         Entry newer = member[j - 1];
         member[j - 1] = member[j];
         member[j] = newer;
      }
   accesses -= count;
   count = thin_out(member, count, coming);
   if (count && accesses + count > MOST_AFTER_THINNING) {
      crowd = new_part(member, count, crowd);
      count = 0;
      if (part_at(crowd.who)->total > 2 * part_at(crowd.who)->total_when_thinned)
         crowd = thinned(crowd, coming);
   }
   if (crowd.bytes)
      draft_add(draft, crowd);
   for (uint32_t i = 0; i < count; i++)
      draft_add(draft, member[i]);
}

void crowd_mark(Entry crowd)
{
   for (; crowd.bytes && !part_at(crowd.who)->marked; crowd = part_at(crowd.who)->older) {
      Part *part = part_at(crowd.who);
      part->marked = true;
      if (part->follower)
         collect_mark_strand(part->follower);
      for (uint32_t i = 0; i < part->count; i++)
         collect_mark_strand(part->member[i].who);
      collect_note_survivor(sizeof(Part) + part->count * sizeof(Entry));
   }
}

void crowds_sweep(void)
{
   for (uint32_t id = 1; parts.live && id <= parts.highest; id++) {
      Part *part = part_at(id);
      if (part->member && !part->marked) {
         port_free(MEMORY_HISTORY, part->member, part->count * sizeof(Entry));
         part->member = NULL;
         id_pool_give(&parts, id);
      }
      part->marked = false;
   }
}
