/* Pure futures and their grants.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "model/purity.h"

void purity_impose(Task *future)
{
   purity_release(future->run->purity);
   Purity *purity = port_alloc(MEMORY_MODEL, sizeof *purity);
   *purity = (Purity){.references = 1, .future = future};
   future->run->purity = purity;
}

Misuse purity_grant(uintptr_t handle, Range range)
{
   const Task *future = task_find(handle);
   Purity *purity = future && future->run ? future->run->purity : NULL;
   if (!purity || purity->future != future)
      return "the handle names no pure future that is yet to end";
   size_t size = purity->grant_count++ * sizeof(Range);
   purity->grants = port_resize(MEMORY_MODEL, purity->grants, size, size + sizeof(Range));
   purity->grants[purity->grant_count - 1] = range;
   return NULL;
}

bool purity_grants(const Purity *purity, Range range)
{
   /* Adjoining grants may cover the range between them. */
   for (uint32_t i = 0; range.start < range.end; i++) {
      if (i == purity->grant_count)
         return false;
      if (range_holds(purity->grants[i], range.start))
         return purity_grants(purity, (Range){purity->grants[i].end, range.end});
   }
   return true;
}

bool purity_includes(const Purity *purity, const Task *task)
{
   while (task && task->depth > purity->future->depth)
      task = task->parent;
   return task == purity->future;
}

Purity *purity_hold(Purity *purity)
{
   if (purity)
      purity->references++;
   return purity;
}

void purity_release(Purity *purity)
{
   SF_ASSERT(!purity || purity->references);
   if (!purity || --purity->references)
      return;
   port_free(MEMORY_MODEL, purity->grants, purity->grant_count * sizeof(Range));
   port_free(MEMORY_MODEL, purity, sizeof *purity);
}
