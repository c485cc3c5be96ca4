/* Readiness.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "kernel/readiness.h"
#include "kernel/descriptor.h"
#include "kernel/signal.h"
#include "kernel/socket.h"

/* poll and epoll agree on these. */
enum {
   READY_TO_READ = 0x1 | 0x2 | 0x40 | 0x80, /* IN, PRI, RDNORM, RDBAND */
   READY_BY_CLOSE = 0x8 | 0x10 | 0x2000     /* ERR, HUP, RDHUP */
};
enum { DEEPEST_EPOLL = 5 };

typedef struct Watch {
   struct Watch *next, *next_with_tag;
   OpenFile *file;
   Int number;
   ULong tag; /* all that epoll_wait says of which descriptor it means */
   bool removed;
   Channel *changes;
} Watch;

/* A watch that is removed stays until its number is reused: a wait may be about to return it. */
struct Watches {
   Watch *all;
   PortMap by_number, by_tag;
};

static void follow_file(OpenFile *file, Int number, UInt events, int depth);

static void follow_watch(const Watch *watch, UInt events, int depth)
{
   channel_wait(watch->changes, CHANNEL_DATA);
   follow_file(watch->file, watch->number, events, depth + 1);
}

static void follow_all_watches(const Watches *watches, int depth)
{
   for (const Watch *watch = watches ? watches->all : NULL; watch; watch = watch->next)
      follow_watch(watch, READY_TO_READ, depth);
}

/* The end of a stream shows as something to read. */
static void follow_file(OpenFile *file, Int number, UInt events, int depth)
{
   if (!file || !(events & (READY_TO_READ | READY_BY_CLOSE)) || depth > DEEPEST_EPOLL)
      return;
   if (file->kind == FILE_EPOLL)
      follow_all_watches(file->watches, depth);
   else if (file->kind == FILE_SIGNALS)
      signals_follow_mask(file->signals);
   channel_wait(socket_channel_in(file, number), CHANNEL_DATA);
   channel_wait(file->in, CHANNEL_CLOSED);
}

void follow_readable(OpenFile *file, Int number)
{
   follow_file(file, number, READY_TO_READ, 0);
}

void poll_returned(const KernelCall *call)
{
   UInt count = (UInt)call->arg[1];
   const struct vki_pollfd *polled = CLIENT_ARRAY(struct vki_pollfd, call->arg[0], count);
   for (UInt i = 0; polled && i < count; i++)
      if (polled[i].revents & (READY_TO_READ | READY_BY_CLOSE))
         follow_readable(descriptor_file(polled[i].fd), polled[i].fd);
}

static void follow_set(UWord address, Int count)
{
   const UChar *bits = count > 0 ? CLIENT_ARRAY(UChar, address, ((SizeT)count + 7) / 8) : NULL;
   for (Int number = 0; bits && number < count; number++)
      if (bits[number / 8] >> number % 8 & 1)
         follow_readable(descriptor_file(number), number);
}

void select_returned(const KernelCall *call)
{
   enum { READABLE = 1, EXCEPTIONAL = 3 };
   follow_set(call->arg[READABLE], (Int)call->arg[0]);
   follow_set(call->arg[EXCEPTIONAL], (Int)call->arg[0]);
}

static void untag(Watches *watches, Watch *watch)
{
   Watch *first = port_map_remove(&watches->by_tag, watch->tag), **link = &first;
   while (*link != watch) {
      tl_assert(*link);
      link = &(*link)->next_with_tag;
   }
   *link = watch->next_with_tag;
   if (first)
      port_map_add(&watches->by_tag, watch->tag, first);
}

static Watch *add_watch(Watches *watches, Int number)
{
   Watch *watch = port_alloc(MEMORY_TOOL, sizeof *watch);
   *watch = (Watch){.next = watches->all, .number = number};
   port_map_add(&watches->by_number, number, watch);
   return watches->all = watch;
}

/* A wait that returns the watch follows whoever added or changed it, which may have set up what its
 * tag points to. */
void epoll_changed(const KernelCall *call)
{
   OpenFile *epoll = call->file;
   Int operation = (Int)call->arg[1], number = (Int)call->arg[2];
   if (!epoll->watches)
      epoll->watches = port_alloc(MEMORY_TOOL, sizeof *epoll->watches);
   Watches *watches = epoll->watches;
   Watch *watch = port_map_find(&watches->by_number, number);
   const struct vki_epoll_event *event = CLIENT_ARRAY(struct vki_epoll_event, call->arg[3], 1);
   if (operation == VKI_EPOLL_CTL_DEL || !event) {
      if (watch)
         watch->removed = true;
      return;
   }
   if (watch)
      untag(watches, watch);
   else
      watch = add_watch(watches, number);
   OpenFile *file = file_hold(descriptor_file(number));
   if (file != watch->file || !watch->changes) {
      channel_release(watch->changes);
      watch->changes = channel_new();
   }
   file_release(watch->file);
   watch->file = file;
   watch->removed = false;
   watch->tag = event->data;
   watch->next_with_tag = port_map_remove(&watches->by_tag, watch->tag);
   port_map_add(&watches->by_tag, watch->tag, watch);
   channel_signal(watch->changes, CHANNEL_DATA);
}

static bool follow_tagged(const Watches *watches, const struct vki_epoll_event *event, bool removed)
{
   bool found = false;
   for (const Watch *watch = port_map_find(&watches->by_tag, event->data); watch;
        watch = watch->next_with_tag)
      if (watch->removed == removed) {
         follow_watch(watch, event->events, 0);
         found = true;
      }
   return found;
}

/* An event is matched by its tag: to live watches, else to removed ones, else to all. */
void epoll_returned(const KernelCall *call)
{
   const Watches *watches = call->file->watches;
   UWord count = sr_Res(call->result);
   const struct vki_epoll_event *events = CLIENT_ARRAY(struct vki_epoll_event, call->arg[1], count);
   for (UWord i = 0; watches && events && i < count; i++)
      if (!follow_tagged(watches, &events[i], false) && !follow_tagged(watches, &events[i], true))
         follow_all_watches(watches, 0);
}

static void drop_watch(void *value)
{
   Watch *watch = value;
   file_release(watch->file);
   channel_release(watch->changes);
   port_free(MEMORY_TOOL, watch, sizeof *watch);
}

void watches_drop(Watches *watches)
{
   if (!watches)
      return;
   port_map_clear(&watches->by_tag, NULL);
   port_map_clear(&watches->by_number, drop_watch);
   port_free(MEMORY_TOOL, watches, sizeof *watches);
}
