/* What a descriptor leads to, if that can carry order or a lock. Duplicates of a descriptor share
 * it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_KERNEL_OPEN_FILE_H
#define SFGRIND_KERNEL_OPEN_FILE_H

#include "kernel/channel.h"

typedef enum {
   FILE_QUEUE,     /* its channels are known from the start */
   FILE_STREAM,    /* a socket that may listen or connect */
   FILE_DATAGRAMS, /* a socket that is sent to by name */
   FILE_SIGNALS,
   FILE_EPOLL
} FileKind;

typedef struct Watches Watches;

typedef struct {
   UWord references;
   FileKind kind;
   Channel *in, *out; /* what it receives from, and sends to */
   ChannelName inode; /* if it can be found by that */

   ChannelName name, peer; /* a socket's addresses */
   bool is_local;          /* AF_UNIX */
   bool may_have_new_name, is_paired;
   ULong signals; /* a signalfd's mask */
   Watches *watches;
   uintptr_t lock;     /* the key of the file lock that it holds, or 0 */
   uint64_t locked_by; /* one more than the number of the task that first took one */
} OpenFile;

/* Holds the two channels. The caller holds the file. */
OpenFile *file_new(FileKind kind, Channel *in, Channel *out);
/* One that receives what is sent to it: a pipe, a counter or a timer. */
OpenFile *file_new_loop(void);
/* All whose other end is unknown share a channel. */
OpenFile *file_with_unknown_peer(void);
OpenFile *file_hold(OpenFile *file);
void file_release(OpenFile *file);

/* Lets descriptors of unseen origin find the file, for as long as it is held. */
void file_set_inode(OpenFile *file, const struct vg_stat *status);
/* The caller holds the result. What has a name in a file system outlives its descriptors. */
OpenFile *file_of_named_queue(const struct vg_stat *status);
/* The same for a descriptor of unseen origin; NULL for most devices. */
OpenFile *file_of_unknown(const struct vg_stat *status);
/* It is being sent over a socket, and may come back under any number. */
void file_export(OpenFile *file, const struct vg_stat *status);

#endif
