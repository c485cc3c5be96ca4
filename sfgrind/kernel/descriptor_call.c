/* What each call does with its descriptors.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "kernel/descriptor_call.h"
#include "kernel/descriptor.h"
#include "kernel/file_lock.h"
#include "kernel/readiness.h"
#include "kernel/signal.h"
#include "kernel/socket.h"

/* Older releases of Valgrind have no name for it. */
enum { NR_EPOLL_PWAIT2 = 441 };
enum { SHUT_READING = 0, SHUT_WRITING = 1, ERROR_CONNECTION_RESET = 104 };

/* Arguments are counted from 1 here, so that 0 is none. */
typedef struct {
   UChar from, to; /* the descriptors that it receives from and sends to */
   UChar uses, also_uses;
   bool needs_file; /* it changes what is known of `uses`, even while nothing is parallel */
} Roles;

#define RECEIVES(name) [__NR_##name] = {.from = 1}
#define SENDS(name) [__NR_##name] = {.to = 1}
#define USES(name) [__NR_##name] = {.uses = 1}
#define CHANGES(name) [__NR_##name] = {.uses = 1, .needs_file = true}

/* clang-format off */
static const Roles roles_by_call[] = {
   RECEIVES(read), RECEIVES(readv), RECEIVES(preadv2), RECEIVES(recvfrom), RECEIVES(recvmsg),
   RECEIVES(recvmmsg), RECEIVES(mq_timedreceive),

   SENDS(write), SENDS(writev), SENDS(pwritev2), SENDS(sendto), SENDS(sendmsg), SENDS(sendmmsg),
   SENDS(mq_timedsend), SENDS(timerfd_settime),

   [__NR_splice] = {.from = 1, .to = 3},
   [__NR_tee] = {.from = 1, .to = 2},
   [__NR_sendfile] = {.from = 2, .to = 1},
   [__NR_vmsplice] = {.from = 1, .to = 1},
   [__NR_copy_file_range] = {.uses = 1, .also_uses = 3},
   [__NR_dup2] = {.uses = 1, .also_uses = 2},
   [__NR_dup3] = {.uses = 1, .also_uses = 2},
   [__NR_epoll_ctl] = {.uses = 1, .also_uses = 3, .needs_file = true},

   CHANGES(bind), CHANGES(listen), CHANGES(connect), CHANGES(accept), CHANGES(accept4),
   CHANGES(mq_notify),

   USES(dup), USES(fcntl), USES(ioctl), USES(flock), USES(lseek),
   USES(pread64), USES(pwrite64), USES(preadv), USES(pwritev), USES(readahead), USES(fadvise64),
   USES(fsync), USES(fdatasync), USES(syncfs), USES(sync_file_range), USES(ftruncate),
   USES(fallocate), USES(fstat), USES(fstatfs), USES(fchmod), USES(fchown), USES(fchdir),
   USES(getdents), USES(getdents64), USES(fgetxattr), USES(fsetxattr), USES(flistxattr),
   USES(fremovexattr), USES(openat), USES(newfstatat), USES(statx), USES(mkdirat), USES(mknodat),
   USES(unlinkat), USES(renameat), USES(renameat2), USES(linkat), USES(readlinkat), USES(fchmodat),
   USES(fchownat), USES(faccessat), USES(utimensat), USES(shutdown), USES(getsockname),
   USES(getpeername), USES(getsockopt), USES(setsockopt), USES(epoll_wait), USES(epoll_pwait),
   USES(timerfd_gettime), USES(signalfd), USES(signalfd4), USES(mq_getsetattr),
   USES(inotify_add_watch), USES(inotify_rm_watch),
   [NR_EPOLL_PWAIT2] = {.uses = 1},
};
/* clang-format on */

static Roles roles_of(const KernelCall *call)
{
   if (call->number == __NR_mmap && !(call->arg[3] & VKI_MAP_ANONYMOUS))
      return (Roles){.uses = 5};
   return call->number < SF_COUNT(roles_by_call) ? roles_by_call[call->number] : (Roles){0};
}

static Int number_in(const KernelCall *call, UChar argument)
{
   return argument ? (Int)call->arg[argument - 1] : -1;
}

static void export_descriptor(Int number)
{
   OpenFile *file = descriptor_file(number);
   struct vg_stat status;
   if (file && !VG_(fstat)(number, &status))
      file_export(file, &status);
}

static void export_descriptors(const struct vki_msghdr *message)
{
   SizeT size = message->msg_controllen;
   const HChar *control = CLIENT_ARRAY(HChar, (UWord)message->msg_control, size);
   for (SizeT at = 0; control && at + sizeof(struct vki_cmsghdr) <= size;) {
      const struct vki_cmsghdr *header = (const struct vki_cmsghdr *)(control + at);
      if (header->cmsg_len < sizeof *header || header->cmsg_len > size - at)
         return;
      const Int *number = (const Int *)(header + 1);
      if (header->cmsg_level == VKI_SOL_SOCKET && header->cmsg_type == VKI_SCM_RIGHTS)
         for (SizeT i = 0; i < (header->cmsg_len - sizeof *header) / sizeof *number; i++)
            export_descriptor(number[i]);
      at += VKI_CMSG_ALIGN(header->cmsg_len);
   }
}

static void send_message(KernelCall *call, OpenFile *file, const struct vki_msghdr *message)
{
   if (!message)
      return;
   export_descriptors(message);
   call_send(call, socket_channel_to(file, (UWord)message->msg_name, message->msg_namelen),
             CHANNEL_DATA);
}

static void send_data(KernelCall *call, OpenFile *file)
{
   enum { MOST_MESSAGES = 1024 };
   const UWord *arg = call->arg;
   if (call->number == __NR_sendmsg) {
      send_message(call, file, CLIENT_ARRAY(struct vki_msghdr, arg[1], 1));
   } else if (call->number == __NR_sendmmsg) {
      for (UInt i = 0; i < SF_MIN((UInt)arg[2], MOST_MESSAGES); i++)
         send_message(call, file,
                      CLIENT_ARRAY(struct vki_msghdr, arg[1] + i * sizeof(struct vki_mmsghdr), 1));
   } else {
      UWord address = call->number == __NR_sendto ? arg[4] : 0;
      call_send(call, socket_channel_to(file, address, (UInt)arg[5]), CHANNEL_DATA);
   }
}

/* The data may reach its last receiver before this call returns. */
static void begin_relay(KernelCall *call, Int source, OpenFile *target)
{
   Channel *from = socket_channel_in(call->file, source), *to = socket_channel_to(target, 0, 0);
   if (!from || !to || from == to)
      return;
   channel_wait(from, CHANNEL_DATA);
   channel_relay(from, to);
   channel_assign(&call->relaying, from);
}

/* A thread that is blocked on this very socket sees the end of the stream too. */
static void shut_down(KernelCall *call)
{
   if ((Int)call->arg[1] != SHUT_READING)
      call_send(call, call->file->out, CHANNEL_CLOSED);
   if ((Int)call->arg[1] != SHUT_WRITING)
      call_send(call, socket_channel_in(call->file, (Int)call->arg[0]), CHANNEL_CLOSED);
}

/* These may name the socket, or pass descriptors on, which matters even before there are threads.
 */
static bool sends_on_socket(const KernelCall *call)
{
   return call->number == __NR_sendmsg || call->number == __NR_sendmmsg
          || call->number == __NR_sendto;
}

void descriptor_call_begins(KernelCall *call)
{
   if (call->number == __NR_close)
      descriptor_close((Int)call->arg[0]);
   if (call->number == __NR_close_range && !(UInt)call->arg[2])
      descriptors_close_range((UInt)call->arg[0], (UInt)call->arg[1]);
   file_lock_call(call, false);
   Roles roles = roles_of(call);
   const UChar arguments[] = {roles.from, roles.to, roles.uses, roles.also_uses};
   Int first = -1;
   for (size_t i = SF_COUNT(arguments); i-- > 0;)
      if (arguments[i])
         descriptor_use(first = number_in(call, arguments[i]));
   if (first < 0 || (!channels_are_watched() && !roles.needs_file && !sends_on_socket(call)))
      return;
   call->file = file_hold(descriptor_file(first));
   if (roles.to) {
      OpenFile *target = roles.from ? descriptor_file(number_in(call, roles.to)) : call->file;
      if (roles.from)
         begin_relay(call, first, target);
      send_data(call, target);
   } else if (call->file && call->number == __NR_connect) {
      socket_connecting(call);
   } else if (call->file && call->number == __NR_shutdown) {
      shut_down(call);
   }
}

static void create_pipe(const Int *ends)
{
   struct vg_stat status;
   if (!ends || ends[1] < 0 || VG_(fstat)(ends[0], &status))
      return;
   OpenFile *file = file_new_loop();
   file_set_inode(file, &status);
   descriptor_install(ends[1], file_hold(file));
   descriptor_install(ends[0], file);
}

static void open_message_queue(Int number)
{
   struct vg_stat status;
   if (!VG_(fstat)(number, &status))
      descriptor_install(number, file_of_named_queue(&status));
}

static void duplicate(const KernelCall *call)
{
   descriptor_install((Int)sr_Res(call->result), file_hold(descriptor_file((Int)call->arg[0])));
}

/* The number is never free, so this is no close to its users. It is one to the other end. */
static void replace(const KernelCall *call)
{
   const OpenFile *replaced = descriptor_file((Int)call->arg[1]);
   if (replaced && replaced != descriptor_file((Int)call->arg[0]))
      channel_signal(replaced->out, CHANNEL_CLOSED);
   duplicate(call);
}

static void note_success(const KernelCall *call)
{
   Int result = (Int)sr_Res(call->result);
   file_lock_call(call, true);
   switch (call->number) {
   case __NR_pipe:
   case __NR_pipe2:
      create_pipe(CLIENT_ARRAY(Int, call->arg[0], 2));
      break;
   case __NR_eventfd:
   case __NR_eventfd2:
   case __NR_timerfd_create:
   case __NR_inotify_init:
   case __NR_inotify_init1:
      descriptor_install(result, file_new_loop());
      break;
   case __NR_epoll_create:
   case __NR_epoll_create1:
      descriptor_install(result, file_new(FILE_EPOLL, NULL, NULL));
      break;
   case __NR_mq_open:
      open_message_queue(result);
      break;
   case __NR_socket:
      socket_created(call);
      break;
   case __NR_socketpair:
      socket_pair_created(call);
      break;
   case __NR_fcntl:
      if ((Int)call->arg[1] == VKI_F_DUPFD || (Int)call->arg[1] == VKI_F_DUPFD_CLOEXEC)
         duplicate(call);
      break;
   case __NR_dup:
      duplicate(call);
      break;
   case __NR_dup2:
   case __NR_dup3:
      replace(call);
      break;
   case __NR_poll:
   case __NR_ppoll:
      if (result && channels_are_watched())
         poll_returned(call);
      break;
   case __NR_select:
   case __NR_pselect6:
      if (result && channels_are_watched())
         select_returned(call);
      break;
   default:
      break;
   }
}

static void note_effect_on_file(const KernelCall *call)
{
   const Int *waiting;
   switch (call->number) {
   case __NR_bind:
   case __NR_listen:
      socket_named(call);
      break;
   case __NR_accept:
   case __NR_accept4:
      socket_accepted(call);
      break;
   case __NR_epoll_ctl:
      epoll_changed(call);
      break;
   case __NR_epoll_wait:
   case __NR_epoll_pwait:
   case NR_EPOLL_PWAIT2:
      epoll_returned(call);
      break;
   case __NR_ioctl:
      waiting = (UInt)call->arg[1] == VKI_FIONREAD ? CLIENT_ARRAY(Int, call->arg[2], 1) : NULL;
      if (waiting && *waiting)
         follow_readable(call->file, (Int)call->arg[0]);
      break;
   default:
      break;
   }
}

static void receive_data(const KernelCall *call, Int number)
{
   OpenFile *file = call->file;
   if (file->kind == FILE_SIGNALS && call->number == __NR_read)
      signals_follow_records(call->arg[1], sr_Res(call->result));
   else if (file->kind == FILE_SIGNALS || !sr_Res(call->result) || call->number == __NR_recvmmsg)
      follow_readable(file, number);
   else
      channel_wait(socket_channel_in(file, number), CHANNEL_DATA);
}

/* An accept on a socket that was shut down is invalid. */
static bool failed_by_close(const KernelCall *call)
{
   return call_failed_with(call, VKI_EPIPE) || call_failed_with(call, ERROR_CONNECTION_RESET)
          || (call_failed_with(call, VKI_EINVAL)
              && (call->number == __NR_accept || call->number == __NR_accept4));
}

void descriptor_call_ended(const KernelCall *call)
{
   if (call_succeeded(call))
      note_success(call);
   if (!call->file)
      return;
   Roles roles = roles_of(call);
   if (call->number == __NR_connect) {
      socket_connected(call);
   } else if (failed_by_close(call)) {
      channel_wait(call->file->in, CHANNEL_CLOSED);
      channel_wait(call->file->out, CHANNEL_CLOSED);
   } else if (call_succeeded(call) && roles.from) {
      receive_data(call, number_in(call, roles.from));
   } else if (call_succeeded(call)) {
      note_effect_on_file(call);
   }
}
