/* Open files, and finding them by inode.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "kernel/open_file.h"
#include "kernel/file_lock.h"
#include "kernel/readiness.h"

static PortMap by_inode;

OpenFile *file_new(FileKind kind, Channel *in, Channel *out)
{
   OpenFile *file = port_alloc(MEMORY_TOOL, sizeof *file);
   *file = (OpenFile){.kind = kind, .in = channel_hold(in), .out = channel_hold(out)};
   return file_hold(file);
}

OpenFile *file_new_loop(void)
{
   Channel *channel = channel_new();
   OpenFile *file = file_new(FILE_QUEUE, channel, channel);
   channel_release(channel);
   return file;
}

static Channel *unknown_peer(void)
{
   return channel_named(channel_name(NAME_UNKNOWN_PEER, 0, 0));
}

OpenFile *file_with_unknown_peer(void)
{
   return file_new(FILE_QUEUE, unknown_peer(), unknown_peer());
}

OpenFile *file_hold(OpenFile *file)
{
   if (file)
      file->references++;
   return file;
}

void file_release(OpenFile *file)
{
   if (!file)
      return;
   tl_assert(file->references);
   if (--file->references)
      return;
   file_unlock(file);
   if (file->inode)
      port_map_remove(&by_inode, file->inode);
   channel_release(file->in);
   channel_release(file->out);
   watches_drop(file->watches);
   port_free(MEMORY_TOOL, file, sizeof *file);
}

static ChannelName inode_of(const struct vg_stat *status)
{
   return channel_name(NAME_INODE, status->dev, status->ino);
}

void file_set_inode(OpenFile *file, const struct vg_stat *status)
{
   if (file->inode)
      return;
   file->inode = inode_of(status);
   OpenFile *last = port_map_remove(&by_inode, file->inode);
   if (last)
      last->inode = 0;
   port_map_add(&by_inode, file->inode, file);
}

OpenFile *file_of_named_queue(const struct vg_stat *status)
{
   Channel *channel = channel_named(inode_of(status));
   return file_new(FILE_QUEUE, channel, channel);
}

/* Counters, timers and their kin all have one inode, of no type. */
static bool is_anonymous(const struct vg_stat *status)
{
   return !(status->mode & VKI_S_IFMT);
}

/* Which master a pseudo-terminal has is not looked up: all share a channel each way. */
static OpenFile *file_of_device(ULong device)
{
   enum { MASTER = 5 << 8 | 2, FIRST_SLAVE_MAJOR = 136, SLAVE_MAJORS = 8 };
   bool is_master = device == MASTER;
   if (!is_master && (device >> 8 & 0xFFF) - FIRST_SLAVE_MAJOR >= SLAVE_MAJORS)
      return NULL;
   return file_new(FILE_QUEUE, channel_named(channel_name(NAME_TERMINAL, is_master, 0)),
                   channel_named(channel_name(NAME_TERMINAL, !is_master, 0)));
}

OpenFile *file_of_unknown(const struct vg_stat *status)
{
   OpenFile *known = port_map_find(&by_inode, inode_of(status));
   if (known)
      return file_hold(known);
   if (VKI_S_ISFIFO(status->mode))
      return file_of_named_queue(status);
   if (VKI_S_ISCHR(status->mode))
      return file_of_device(status->rdev);
   return VKI_S_ISSOCK(status->mode) || is_anonymous(status) ? file_with_unknown_peer()
                                                             : file_new(FILE_QUEUE, NULL, NULL);
}

void file_export(OpenFile *file, const struct vg_stat *status)
{
   if (is_anonymous(status))
      channel_merge(file->in, unknown_peer());
   else if (file->in || VKI_S_ISSOCK(status->mode))
      file_set_inode(file_hold(file), status);
}
