/* A one-way path through the kernel: a pipe, one direction of a connection, a counter, a queue, a
 * signal. What precedes an event on it precedes what follows a call that has seen such an event.
 *
 * Channels are counted. Every function accepts NULL, which is a channel that carries nothing.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_KERNEL_CHANNEL_H
#define SFGRIND_KERNEL_CHANNEL_H

#include "tool/valgrind_api.h"

typedef struct Channel Channel;

/* Kept apart, so that reading a pipe's data does not follow its writer's later close. */
typedef enum { CHANNEL_DATA, CHANNEL_CLOSED, CHANNEL_OPENED, CHANNEL_EVENTS } ChannelEvent;

typedef enum {
   NAME_INODE,
   NAME_PORT,
   NAME_PATH,
   NAME_SIGNAL,
   NAME_MESSAGE_QUEUE,
   NAME_SEMAPHORE,
   NAME_TERMINAL,
   NAME_UNKNOWN_PEER,
   NAME_BACKGROUND_WORK
} NameKind;

/* A hash that is never 0. */
typedef uintptr_t ChannelName;
ChannelName channel_name(NameKind kind, UWord major, UWord minor);

/* Whether the running thread's events could order anything. They do in a signal handler too. */
bool channels_are_watched(void);

Channel *channel_new(void);
Channel *channel_hold(Channel *channel);
void channel_release(Channel *channel);
/* Makes `*holder` hold this channel in place of its last. */
void channel_assign(Channel **holder, Channel *channel);
/* A channel with a name lasts for the whole run. The first makes it if need be. */
Channel *channel_named(ChannelName name);
Channel *channel_find(ChannelName name);

void channel_signal(Channel *channel, ChannelEvent event);
void channel_wait(Channel *channel, ChannelEvent event);
/* From now on the kernel passes on to `to` whatever data arrives in `from`. */
void channel_relay(Channel *from, Channel *to);
/* The two cannot be told apart. The running task follows all that `from` has carried. */
void channel_merge(Channel *from, Channel *into);

#endif
