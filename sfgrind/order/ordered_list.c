/* Where there is no label left, the smallest aligned range of labels around the place that is
 * sparse enough is labelled anew, evenly. A range twice as wide may hold half as many again.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "order/ordered_list.h"

enum { LABEL_BITS = 63 };

static uint64_t room_after(const ListItem *item)
{
   return (item->next ? item->next->label : 1ULL << LABEL_BITS) - item->label;
}

static void make_room_after(ListItem *place)
{
   ListItem *first = place, *last = place;
   uint64_t count = 1, most = 2;
   for (unsigned bits = 4; bits <= LABEL_BITS; bits++, most += most / 2) {
      while (first->previous && !((first->previous->label ^ place->label) >> bits))
         first = first->previous, count++;
      while (last->next && !((last->next->label ^ place->label) >> bits))
         last = last->next, count++;
      if (count > most)
         continue;
      uint64_t label = place->label >> bits << bits, gap = (1ULL << bits) / count;
      for (ListItem *item = first; item != last->next; item = item->next, label += gap)
         item->label = label;
      return;
   }
   port_exhausted("labels in an ordered list");
}

void list_insert_after(ListItem *place, ListItem *item)
{
   if (room_after(place) < 2)
      make_room_after(place);
   *item = (ListItem){place, place->next, place->label + room_after(place) / 2};
   if (place->next)
      place->next->previous = item;
   place->next = item;
}

void list_remove(const ListItem *item)
{
   if (item->previous)
      item->previous->next = item->next;
   if (item->next)
      item->next->previous = item->previous;
}
