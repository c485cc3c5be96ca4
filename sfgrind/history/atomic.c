/* Edges through atomic variables.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "history/atomic.h"
#include "history/access_sets.h"
#include "history/cache.h"
#include "history/check.h"
#include "history/crowd.h"
#include "history/record.h"
#include "model/admission.h"
#include "model/edge.h"
#include "model/lock.h"

enum { WIDEST_ATOMIC = 16 };

static IdPool edges = ID_POOL("atomic variables", MEMORY_HISTORY, Edge, UINT32_MAX);

static Edge *edge_of(const Record *record)
{
   return ID_POOL_AT(&edges, Edge, record->who);
}

void atomic_edge_destroy(uint32_t edge)
{
   edge_clear(ID_POOL_AT(&edges, Edge, edge));
   id_pool_give(&edges, edge);
}

/* The pointer lasts only until the strand ends; the edge's lasts longer. */
static Record *find_variable(Place place, Mask bytes)
{
   Line *line = line_at(place);
   for (uint32_t i = 0; line && i < line->first_read; i++)
      if (record_is_atomic(&line->record[i]) && masks_overlap(line->record[i].bytes, bytes))
         return &line->record[i];
   return NULL;
}

Mask atomic_plain_access(Place place, Mask bytes, const Access *access)
{
   const Record *variable;
   for (Mask rest = bytes; (variable = find_variable(place, rest));) {
      rest = mask_without(rest, variable->bytes);
      bool could_be_atomic = access->size <= WIDEST_ATOMIC;
      if (access->is_write && variable->kind == RECORD_FLAG) {
         bytes = mask_without(bytes, variable->bytes);
         if (could_be_atomic)
            edge_signal(model.task, edge_of(variable));
      } else if (!access->is_write && could_be_atomic) {
         edge_wait(model.task, edge_of(variable));
      }
   }
   return bytes;
}

/* A plain store made before the variable was known to be a flag was a release all the same. */
static void adopt_plain_stores(Place place, Mask bytes, Edge *edge)
{
   Line *line = line_at(place);
   StrandId writer = 0;
   if (access_sets_in_use() && access_sets_hold(place.address))
      admission_leave_out(CONSTRUCT_HANDOVER);
   for (uint32_t i = 0; i < line->count; i++) {
      Record *record = &line->record[i];
      if (!record_is_access(record) || !masks_overlap(record->bytes, bytes))
         continue;
      const StrandId *member;
      uint32_t newest = record_strands(record, &member) - 1;
      if (record->kind == RECORD_WRITE
          && strand_relation(strand_at(member[newest])) != RELATION_BEFORE)
         writer = member[newest];
      record->bytes = mask_without(record->bytes, bytes);
   }
   if (writer)
      strand_hold(writer);
   line_sweep(line);
   if (writer) {
      edge_from_strand(strand_at(writer));
      edge_signal(model.task, edge);
      strand_release(writer);
   }
}

static Edge *variable_edge(Place place, Mask bytes, RecordKind kind)
{
   Record *variable = find_variable(place, bytes);
   bool becomes_flag = kind == RECORD_FLAG && (!variable || variable->kind != RECORD_FLAG);
   if (!variable) {
      Record added = {.bytes = bytes, .who = id_pool_take(&edges), .kind = kind};
      *edge_of(&added) = (Edge){0};
      line_add(place, &added);
      variable = find_variable(place, bytes);
   }
   Edge *edge = edge_of(variable);
   if (becomes_flag) {
      variable->kind = RECORD_FLAG;
      adopt_plain_stores(place, bytes, edge);
   }
   return edge;
}

void history_atomic(const Access *access, unsigned effects)
{
   Place place = place_of(access->address);
   Mask bytes = mask_of(place.address, (Range){access->address, access->address + access->size});
   cache_settle(place);
   Edge *edge = variable_edge(place, bytes, effects & ATOMIC_COUNTS ? RECORD_COUNTER : RECORD_FLAG);
   if (effects & ATOMIC_ACQUIRES)
      edge_wait(model.task, edge);
   /* Like a read, arithmetic conflicts with plain stores alone. */
   if (effects & ATOMIC_COUNTS && find_variable(place, bytes)->kind == RECORD_COUNTER) {
      Access as_read = *access;
      as_read.is_write = false;
      check_races(place, bytes, &as_read);
      record_access(place, bytes, access->site, false);
   }
   if (effects & ATOMIC_RELEASES)
      edge_signal(model.task, edge);
   cache_distrust(place, bytes);
   uintptr_t next_line = place.address + LINE_BYTES, end = access->address + access->size;
   if (end > next_line)
      history_atomic(&(Access){.address = next_line, .size = end - next_line, .site = access->site},
                     effects);
}

void history_acquire(uintptr_t address)
{
   Place place = place_of(address);
   const Record *variable =
      find_variable(place, mask_of(place.address, (Range){address, address + 1}));
   if (variable)
      edge_wait(model.task, edge_of(variable));
}
