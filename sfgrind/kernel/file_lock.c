/* File locks as the model's locks.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "kernel/file_lock.h"
#include "kernel/descriptor.h"
#include "model/locks/lock.h"
#include "verdict/loans.h"
#include "verdict/unknown_runtime.h"

/* As struct flock. */
typedef struct {
   enum __attribute__((mode(HI))) { TAKE_SHARED, TAKE_EXCLUSIVE, GIVE_BACK } type;
   Short whence;
   Long start, length;
} LockRequest;

/* One file's locks of one family. Its address is the key. */
typedef struct {
   LockRequest first;
   UWord open_files;
   bool is_irregular; /* it has had another range, or an open file that tasks share */
} FileLock;

void file_unlock(OpenFile *file)
{
   if (file->lock && model.task) {
      if (!lock_release(file->lock))
         lock_release_for_holder(file->lock);
      loans_settle();
   }
   file->lock = 0;
}

static void take(OpenFile *file, ChannelName name, LockRequest request)
{
   static PortMap locks;
   FileLock *lock = port_map_find(&locks, name);
   if (!lock) {
      lock = VG_(malloc)("file locks", sizeof *lock);
      *lock = (FileLock){.first = request};
      port_map_add(&locks, name, lock);
   }
   lock->open_files += !file->locked_by;
   file->locked_by = file->locked_by ? file->locked_by : model.task->number + 1;
   lock->is_irregular |= file->locked_by != model.task->number + 1 || request.whence
                         || request.start != lock->first.start
                         || request.length != lock->first.length;
   file_unlock(file);
   if (!lock->is_irregular)
      lock_acquire(file->lock = (uintptr_t)lock, request.type ? LOCK_EXCLUSIVE : LOCK_SHARED);
   else if (lock->open_files > 1)
      unknown_runtime_met(DOUBT_ORDER, "what a file's locks exclude, since they cover different "
                                       "ranges or tasks share a descriptor for them");
}

void file_lock_call(const KernelCall *call, bool has_succeeded)
{
   enum { FLOCK_EXCLUSIVE = 2, FLOCK_UNLOCK = 8, OFD_SETLK = 37, OFD_SETLKW = 38 };
   Int number = (Int)call->arg[0], command = (Int)call->arg[1];
   LockRequest whole = {.type = command & FLOCK_UNLOCK ? GIVE_BACK : !!(command & FLOCK_EXCLUSIVE)};
   const LockRequest *request = call->number == __NR_flock ? &whole : NULL;
   if (call->number == __NR_fcntl && (command == OFD_SETLK || command == OFD_SETLKW))
      request = CLIENT_ARRAY(LockRequest, call->arg[2], 1);
   OpenFile *file = request && model.task ? descriptor_file(number) : NULL;
   struct vg_stat status;
   if (file && request->type == GIVE_BACK)
      file_unlock(file);
   else if (file && has_succeeded && !VG_(fstat)(number, &status))
      take(file, channel_name(NAME_INODE, status.dev, status.ino) + call->number, *request);
}
