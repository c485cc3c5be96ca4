/* Sockets.
 *
 * A connect leaves a Connection for the accept to find. Over IP the client's port tells which it
 * is. A local socket's client has no name, but is accepted in its turn. Where calls overlap, so
 * that the turn is unknown, the connections in doubt share their channels.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "kernel/socket.h"
#include "kernel/descriptor.h"

enum { TYPE_MASK = 0xF, TYPE_DATAGRAMS = 2, TYPE_PACKETS = 5, FAMILY_NETLINK = 16 };
enum { OPTION_PEER_CREDENTIALS = 17 };
enum { ERROR_IS_CONNECTED = 106, ERROR_ALREADY = 114, ERROR_IN_PROGRESS = 115 };
/* Beyond any backlog. Connections to another host's port of the same number are never accepted. */
enum { MOST_UNACCEPTED = 1 << 14 };

typedef union {
   struct vki_sockaddr any;
   struct vki_sockaddr_in ip; /* version 6 has its port in the same place */
   struct vki_sockaddr_un local;
   HChar with_terminator[sizeof(struct vki_sockaddr_un) + 1];
} Address;

typedef struct {
   OpenFile *client;
   Int number;
   UShort port;
   bool in_call;  /* its connect has not returned */
   bool overlaps; /* it may have overtaken the one before */
} Connection;

static XArray *unaccepted; /* of Connection, oldest first */
static PortMap own_names;

static UWord hash_of(const HChar *bytes, SizeT count)
{
   UWord hash = count;
   while (count--)
      hash = hash_pair(hash, (UChar)*bytes++);
   return hash;
}

/* A datagram's path goes by its last part, which needs no system call and has one spelling. */
static ChannelName name_of(const Address *address, UInt length, FileKind kind)
{
   if (address->any.sa_family == VKI_AF_INET || address->any.sa_family == VKI_AF_INET6)
      return address->ip.sin_port ? channel_name(NAME_PORT, kind, address->ip.sin_port) : 0;
   const SizeT path_offset = offsetof(struct vki_sockaddr_un, sun_path);
   const HChar *path = address->local.sun_path;
   if (address->any.sa_family != VKI_AF_UNIX || length <= path_offset)
      return 0;
   if (!*path)
      return channel_name(NAME_PATH, kind, hash_of(path, length - path_offset));
   if (kind == FILE_DATAGRAMS) {
      const HChar *slash = VG_(strrchr)(path, '/'), *last = slash ? slash + 1 : path;
      return channel_name(NAME_PATH, kind, hash_text(0, last));
   }
   struct vg_stat status;
   return sr_isError(VG_(stat)(path, &status)) ? 0
                                               : channel_name(NAME_INODE, status.dev, status.ino);
}

static ChannelName name_given(UWord client_address, UInt length, FileKind kind)
{
   Address address = {.with_terminator = {0}};
   length = SF_MIN(length, sizeof address.local);
   const HChar *given = CLIENT_ARRAY(HChar, client_address, length);
   if (given)
      VG_(memcpy)(&address, given, length);
   return name_of(&address, length, kind);
}

static void learn_name(OpenFile *file, Int number)
{
   Address address = {.with_terminator = {0}};
   Int length = sizeof address.local;
   if (!VG_(getsockname)(number, &address.any, &length))
      file->name = name_of(&address, SF_MIN((UInt)length, sizeof address.local), file->kind);
   file->may_have_new_name = false;
}

static UShort port_of(Int number, Int (*ask)(Int, struct vki_sockaddr *, Int *))
{
   Address address;
   Int length = sizeof address.local;
   return ask(number, &address.any, &length) ? 0 : address.ip.sin_port;
}

static OpenFile *new_endpoint(FileKind kind)
{
   OpenFile *file = file_new(kind, NULL, NULL);
   file->in = channel_new();
   file->out = channel_new();
   return file;
}

void socket_created(const KernelCall *call)
{
   Int family = (Int)call->arg[0], type = (Int)call->arg[1] & TYPE_MASK;
   bool known = family == VKI_AF_UNIX || family == VKI_AF_INET || family == VKI_AF_INET6;
   OpenFile *file;
   if (known && (type == VKI_SOCK_STREAM || type == TYPE_PACKETS))
      file = new_endpoint(FILE_STREAM);
   else if (known && type == TYPE_DATAGRAMS)
      file = file_new(FILE_DATAGRAMS, NULL, NULL);
   else
      file = family == FAMILY_NETLINK ? new_endpoint(FILE_QUEUE) : file_with_unknown_peer();
   file->is_local = family == VKI_AF_UNIX;
   descriptor_install((Int)sr_Res(call->result), file);
}

void socket_pair_created(const KernelCall *call)
{
   const Int *ends = CLIENT_ARRAY(Int, call->arg[3], 2);
   if (!ends || ends[0] < 0 || ends[1] < 0)
      return;
   OpenFile *first = new_endpoint(FILE_QUEUE);
   descriptor_install(ends[1], file_new(FILE_QUEUE, first->out, first->in));
   descriptor_install(ends[0], first);
}

static Word connection_count(void)
{
   return unaccepted ? VG_(sizeXA)(unaccepted) : 0;
}

static Connection *connection_at(Word index)
{
   return VG_(indexXA)(unaccepted, index);
}

static void remove_connection(Word index)
{
   file_release(connection_at(index)->client);
   VG_(removeIndexXA)(unaccepted, index);
}

/* Each of these returns -1 if there is none. */
static Word connection_from(const OpenFile *client)
{
   Word index = connection_count() - 1;
   while (index >= 0 && connection_at(index)->client != client)
      index--;
   return index;
}

static Word next_connection_to(ChannelName name, Word after)
{
   while (++after < connection_count())
      if (connection_at(after)->client->peer == name)
         return after;
   return -1;
}

void socket_named(const KernelCall *call)
{
   OpenFile *file = call->file;
   if (file->kind != FILE_STREAM) {
      file->may_have_new_name = file->kind == FILE_DATAGRAMS;
      return;
   }
   /* A path is looked up at once, for it may be renamed. An IP client may bind too. */
   if (!file->name && (file->is_local || call->number == __NR_listen)) {
      learn_name(file, (Int)call->arg[0]);
      /* An earlier listener of that name may have left some behind. */
      for (Word i = connection_count(); file->is_local && i-- > 0;)
         if (connection_at(i)->client->peer == file->name && !connection_at(i)->in_call)
            remove_connection(i);
   }
   if (call->number != __NR_listen || !file->name)
      return;
   channel_assign(&file->in, channel_named(file->name));
   channel_signal(file->in, CHANNEL_OPENED);
   port_set_add(&own_names, file->name);
}

void socket_connecting(KernelCall *call)
{
   OpenFile *file = call->file;
   if (file->kind != FILE_STREAM || file->is_paired || connection_from(file) >= 0)
      return;
   file->peer = name_given(call->arg[1], (UInt)call->arg[2], file->kind);
   if (!file->peer)
      return;
   Connection added = {.client = file_hold(file), .number = (Int)call->arg[0], .in_call = true};
   for (Word i = -1; file->is_local && (i = next_connection_to(file->peer, i)) >= 0;)
      added.overlaps |= connection_at(i)->in_call;
   if (!unaccepted)
      unaccepted = VG_(newXA)(VG_(malloc), "connections", VG_(free), sizeof added);
   if (connection_count() == MOST_UNACCEPTED)
      remove_connection(0);
   VG_(addToXA)(unaccepted, &added);
   call_send(call, file->out, CHANNEL_OPENED);
   call_send(call, channel_named(file->peer), CHANNEL_DATA);
}

/* A connection stays listed for its accept only if it is made or under way, and this process
 * listens at its address. */
void socket_connected(const KernelCall *call)
{
   OpenFile *file = call->file;
   if (file->kind == FILE_DATAGRAMS && call_succeeded(call)) {
      file->peer = name_given(call->arg[1], (UInt)call->arg[2], file->kind);
      file->may_have_new_name = !file->name;
   }
   if (file->kind != FILE_STREAM)
      return;
   bool goes_on =
      call_succeeded(call) || call_failed_with(call, ERROR_IS_CONNECTED)
      || (!file->is_local
          && (call_failed_with(call, ERROR_IN_PROGRESS) || call_failed_with(call, ERROR_ALREADY)
              || call_failed_with(call, VKI_EINTR)));
   if (goes_on)
      channel_wait(channel_find(file->peer), CHANNEL_OPENED);
   Word index = connection_from(file);
   if (index < 0)
      return;
   if (!goes_on || !port_map_find(&own_names, file->peer)) {
      remove_connection(index);
      return;
   }
   Connection *connection = connection_at(index);
   connection->in_call = false;
   if (!file->is_local)
      connection->port = port_of(connection->number, VG_(getsockname));
}

static Word find_by_port(ChannelName name, Int accepted)
{
   UShort port = port_of(accepted, VG_(getpeername));
   for (Word i = connection_count(); port && i-- > 0;) {
      const Connection *connection = connection_at(i);
      if (connection->client->peer == name
          && port
                == (connection->in_call           ? port_of(connection->number, VG_(getsockname))
                                                  : connection->port))
         return i;
   }
   return -1;
}

static bool peer_is_this_process(Int accepted)
{
   struct {
      Int process, user, group;
   } peer;
   Int size = sizeof peer;
   return !VG_(getsockopt)(accepted, VKI_SOL_SOCKET, OPTION_PEER_CREDENTIALS, &peer, &size)
               && peer.process == VG_(getpid)();
}

/* The oldest connection to the listener. Those that may have overtaken it, or that another accept
 * may be taking, are merged with it. */
static Word find_by_turn(const OpenFile *listener, Int accepted)
{
   Word first = next_connection_to(listener->name, -1);
   if (first < 0 || !peer_is_this_process(accepted))
      return -1;
   const OpenFile *client = connection_at(first)->client;
   Int other_accepts = (Int)calls_accepting_on(listener) - 1;
   for (Word i = first; (i = next_connection_to(listener->name, i)) >= 0;) {
      const Connection *rival = connection_at(i);
      if (!rival->overlaps && other_accepts-- <= 0)
         break;
      channel_merge(rival->client->in, client->in);
      channel_merge(rival->client->out, client->out);
   }
   return first;
}

void socket_accepted(const KernelCall *call)
{
   const OpenFile *listener = call->file;
   Int accepted = (Int)sr_Res(call->result);
   if (listener->kind != FILE_STREAM || !listener->name) {
      descriptor_install(accepted, file_with_unknown_peer());
      return;
   }
   Word index = !connection_count()  ? -1
                : listener->is_local ? find_by_turn(listener, accepted)
                                     : find_by_port(listener->name, accepted);
   if (index < 0) {
      descriptor_install(accepted, new_endpoint(FILE_QUEUE));
      return;
   }
   OpenFile *client = connection_at(index)->client;
   client->is_paired = true;
   channel_wait(client->out, CHANNEL_OPENED);
   descriptor_install(accepted, file_new(FILE_QUEUE, client->out, client->in));
   remove_connection(index);
}

Channel *socket_channel_to(OpenFile *file, UWord address, UInt length)
{
   if (!file || file->kind != FILE_DATAGRAMS)
      return file ? file->out : NULL;
   /* Sending over IP gives it a port. */
   file->may_have_new_name |= !file->name && !file->is_local;
   return channel_named(address ? name_given(address, length, file->kind) : file->peer);
}

Channel *socket_channel_in(OpenFile *file, Int number)
{
   if (file && file->may_have_new_name) {
      learn_name(file, number);
      if (file->name)
         channel_assign(&file->in, channel_named(file->name));
   }
   return file ? file->in : NULL;
}
