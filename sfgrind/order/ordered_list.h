/* Order maintenance: a list in which two items are compared in constant time, by their labels.
 * Inserting takes amortised logarithmic time.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_ORDER_ORDERED_LIST_H
#define SFGRIND_ORDER_ORDERED_LIST_H

#include "port/port.h"

/* All zero is the only item of a new list. */
typedef struct ListItem {
   struct ListItem *previous, *next;
   uint64_t label;
} ListItem;

void list_insert_after(ListItem *place, ListItem *item);
void list_remove(const ListItem *item);

static inline bool list_is_up_to(const ListItem *item, const ListItem *other)
{
   return item->label <= other->label;
}

#endif
