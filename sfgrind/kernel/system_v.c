/* System V's calls.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "kernel/system_v.h"

enum { COMMAND_MASK = 0xFF, COMMAND_REMOVE = 0, ERROR_REMOVED = 43 };
#define WHOLE_OBJECT (~0UL)

/* A wait for zero is woken by the operations that lower a semaphore. */
#define RAISED CHANNEL_DATA
#define LOWERED CHANNEL_OPENED

static ChannelName part_of(NameKind kind, const KernelCall *call, UWord part)
{
   return channel_name(kind, (UInt)call->arg[0], part);
}

static ChannelName message_channel(const KernelCall *call)
{
   const UWord *type = CLIENT_ARRAY(UWord, call->arg[1], 1);
   return type ? part_of(NAME_MESSAGE_QUEUE, call, *type) : 0;
}

static const struct vki_sembuf *operations_of(const KernelCall *call)
{
   return CLIENT_ARRAY(struct vki_sembuf, call->arg[1], (UInt)call->arg[2]);
}

static void send(KernelCall *call, ChannelName name, ChannelEvent event)
{
   call_send(call, channel_named(name), event);
}

static void control_semaphores(KernelCall *call)
{
   UInt command = call->arg[2] & COMMAND_MASK;
   ChannelName name =
      part_of(NAME_SEMAPHORE, call, command == VKI_SETVAL ? (UInt)call->arg[1] : WHOLE_OBJECT);
   if (command == COMMAND_REMOVE) {
      send(call, name, CHANNEL_CLOSED);
   } else if (command == VKI_SETVAL || command == VKI_SETALL) {
      send(call, name, RAISED);
      send(call, name, LOWERED);
   }
}

void system_v_call_begins(KernelCall *call)
{
   const struct vki_sembuf *operation;
   switch (call->number) {
   case __NR_msgsnd:
      send(call, message_channel(call), CHANNEL_DATA);
      break;
   case __NR_msgctl:
      if ((call->arg[1] & COMMAND_MASK) == COMMAND_REMOVE)
         send(call, part_of(NAME_MESSAGE_QUEUE, call, WHOLE_OBJECT), CHANNEL_CLOSED);
      break;
   case __NR_semop:
   case __NR_semtimedop:
      operation = operations_of(call);
      for (UInt i = 0; operation && i < (UInt)call->arg[2]; i++)
         if (operation[i].sem_op)
            send(call, part_of(NAME_SEMAPHORE, call, operation[i].sem_num),
                 operation[i].sem_op > 0 ? RAISED : LOWERED);
      break;
   case __NR_semctl:
      control_semaphores(call);
      break;
   default:
      break;
   }
}

static void follow_semaphores(const KernelCall *call)
{
   const struct vki_sembuf *operation = operations_of(call);
   for (UInt i = 0; operation && i < (UInt)call->arg[2]; i++) {
      if (operation[i].sem_op > 0)
         continue;
      ChannelEvent event = operation[i].sem_op ? RAISED : LOWERED;
      channel_wait(channel_find(part_of(NAME_SEMAPHORE, call, operation[i].sem_num)), event);
      channel_wait(channel_find(part_of(NAME_SEMAPHORE, call, WHOLE_OBJECT)), event);
   }
}

void system_v_call_ended(const KernelCall *call)
{
   bool on_semaphores = call->number == __NR_semop || call->number == __NR_semtimedop;
   if (!on_semaphores && call->number != __NR_msgrcv)
      return;
   NameKind kind = on_semaphores ? NAME_SEMAPHORE : NAME_MESSAGE_QUEUE;
   if (call_failed_with(call, ERROR_REMOVED) || call_failed_with(call, VKI_EINVAL))
      channel_wait(channel_find(part_of(kind, call, WHOLE_OBJECT)), CHANNEL_CLOSED);
   else if (call_succeeded(call) && on_semaphores)
      follow_semaphores(call);
   else if (call_succeeded(call))
      channel_wait(channel_find(message_channel(call)), CHANNEL_DATA);
}
