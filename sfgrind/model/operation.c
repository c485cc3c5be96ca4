/* Operations. To their accesses they are one lock that never orders.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "model/operation.h"
#include "model/locks/lock.h"

/* The uses of one operation on one object that a later use could be unordered with. */
typedef struct Operation {
   struct Operation *next;
   uintptr_t code;
   uint32_t use_count, use_capacity, rival_count;
   OperationUse *uses;
   struct Operation **rivals; /* those with which it does not commute */
} Operation;

static PortMap objects; /* to the list of each one's operations */

static Operation *operation_for(uintptr_t object, uintptr_t code)
{
   for (Operation *known = port_map_find(&objects, object); known; known = known->next)
      if (known->code == code)
         return known;
   Operation *operation = port_alloc(MEMORY_MODEL, sizeof *operation);
   *operation = (Operation){.next = port_map_remove(&objects, object), .code = code};
   port_map_add(&objects, object, operation);
   return operation;
}

static void add_rival(Operation *operation, Operation *rival)
{
   for (uint32_t i = 0; i < operation->rival_count; i++)
      if (operation->rivals[i] == rival)
         return;
   size_t size = operation->rival_count++ * sizeof(Operation *);
   operation->rivals =
      port_resize(MEMORY_MODEL, operation->rivals, size, size + sizeof(Operation *));
   operation->rivals[operation->rival_count - 1] = rival;
}

void operations_forbid(uintptr_t object, uintptr_t first, uintptr_t second)
{
   add_rival(operation_for(object, first), operation_for(object, second));
   add_rival(operation_for(object, second), operation_for(object, first));
}

/* The running strand stands in for the uses before it, and one use for others with the same sole
 * join. */
static void drop_covered_uses(Operation *operation)
{
   uint32_t kept = 0;
   uint64_t last_join = 0;
   for (uint32_t i = 0; i < operation->use_count; i++) {
      Strand *strand = strand_at(operation->uses[i].strand);
      uint64_t join = strand_sole_join(strand);
      if (strand_relation(strand) == RELATION_BEFORE || (join && join == last_join)) {
         strand_release(operation->uses[i].strand);
      } else {
         operation->uses[kept++] = operation->uses[i];
         last_join = join;
      }
   }
   operation->use_count = kept;
}

static void add_use(Operation *operation, Where *where)
{
   uint32_t capacity = operation->use_capacity;
   if (operation->use_count == capacity) {
      drop_covered_uses(operation);
      operation->use_capacity = 2 * operation->use_count + 4;
      operation->uses = port_resize(MEMORY_MODEL, operation->uses, capacity * sizeof(OperationUse),
                                    operation->use_capacity * sizeof(OperationUse));
   }
   operation->uses[operation->use_count++] =
      (OperationUse){operation->code, strand_hold(strand_running()), where};
}

/* Of each rival's uses, the latest that does not precede this one is a clash. */
void operation_begin(uintptr_t object, uintptr_t code, Where *where, OperationClash *on_clash)
{
   lock_acquire(LOCK_KEY_OPERATION, LOCK_ISOLATING);
   Operation *operation = operation_for(object, code);
   for (uint32_t r = 0; r < operation->rival_count; r++) {
      const Operation *rival = operation->rivals[r];
      for (uint32_t i = rival->use_count; i-- > 0;)
         if (strand_relation(strand_at(rival->uses[i].strand)) != RELATION_BEFORE) {
            on_clash(object, code, &rival->uses[i]);
            break;
         }
   }
   add_use(operation, where);
}

Misuse operation_end(void)
{
   return lock_release(LOCK_KEY_OPERATION) ? NULL : "this task is inside no operation";
}

static void drop_object(void *first)
{
   for (Operation *operation = first, *next; operation; operation = next) {
      next = operation->next;
      for (uint32_t i = 0; i < operation->use_count; i++)
         strand_release(operation->uses[i].strand);
      port_free(MEMORY_MODEL, operation->uses, operation->use_capacity * sizeof(OperationUse));
      port_free(MEMORY_MODEL, operation->rivals, operation->rival_count * sizeof(Operation *));
      port_free(MEMORY_MODEL, operation, sizeof *operation);
   }
}

void operations_forget(Range range)
{
   port_map_remove_range(&objects, range, drop_object);
}
