/* Channels.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "kernel/channel.h"
#include "model/edge.h"
#include "process/thread.h"

/* Relays may form a ring. */
enum { LONGEST_RELAY = 16 };

struct Channel {
   UWord references;
   Edge edge[CHANNEL_EVENTS];
   Channel *relay, *merged_into;
};

static PortMap named;

ChannelName channel_name(NameKind kind, UWord major, UWord minor)
{
   return hash_pair(hash_pair(hash_pair(0, kind + 1), major), minor) | 1;
}

bool channels_are_watched(void)
{
   return model_is_parallel() && threads_exist() && !model.task->run->ignoring && checking_enabled;
}

Channel *channel_new(void)
{
   return channel_hold(port_alloc(MEMORY_TOOL, sizeof(Channel)));
}

Channel *channel_hold(Channel *channel)
{
   if (channel)
      channel->references++;
   return channel;
}

void channel_release(Channel *channel)
{
   while (channel) {
      tl_assert(channel->references);
      if (--channel->references)
         return;
      for (int event = 0; event < CHANNEL_EVENTS; event++)
         edge_clear(&channel->edge[event]);
      channel_release(channel->relay);
      Channel *next = channel->merged_into;
      port_free(MEMORY_TOOL, channel, sizeof *channel);
      channel = next;
   }
}

void channel_assign(Channel **holder, Channel *channel)
{
   Channel *last = *holder;
   *holder = channel_hold(channel);
   channel_release(last);
}

Channel *channel_find(ChannelName name)
{
   return port_map_find(&named, name);
}

Channel *channel_named(ChannelName name)
{
   Channel *channel = channel_find(name);
   if (!channel && name)
      port_map_add(&named, name, channel = channel_new());
   return channel;
}

static Channel *survivor(Channel *channel)
{
   while (channel && channel->merged_into)
      channel = channel->merged_into;
   return channel;
}

void channel_signal(Channel *channel, ChannelEvent event)
{
   if (!channels_are_watched())
      return;
   for (int hops = 0; (channel = survivor(channel)) && hops < LONGEST_RELAY; hops++) {
      edge_signal(model.task, &channel->edge[event]);
      channel = event == CHANNEL_DATA ? channel->relay : NULL;
   }
}

void channel_wait(Channel *channel, ChannelEvent event)
{
   if (channel && channels_are_watched())
      edge_wait(model.task, &survivor(channel)->edge[event]);
}

void channel_relay(Channel *from, Channel *to)
{
   if (from)
      channel_assign(&survivor(from)->relay, to);
}

void channel_merge(Channel *from, Channel *into)
{
   from = survivor(from);
   into = survivor(into);
   if (!from || !into || from == into)
      return;
   for (int event = 0; event < CHANNEL_EVENTS; event++)
      if (from->edge[event].order) {
         channel_wait(from, event);
         channel_signal(into, event);
      }
   from->merged_into = channel_hold(into);
}
