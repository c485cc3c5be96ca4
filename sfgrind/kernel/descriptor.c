/* Descriptors by number.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "kernel/descriptor.h"
#include "errors/notes.h"
#include "events/call_access.h"
#include "process/site.h"
#include "process/stand_in.h"
#include "process/thread.h"

typedef enum { NEVER_SEEN, OPEN, CLOSED } DescriptorState;

typedef struct {
   DescriptorState state;
   OpenFile *file;
   uint64_t used_by; /* the number of the last strand to use it */
} Descriptor;

static XArray *table;

static UInt table_size(void)
{
   return table ? VG_(sizeXA)(table) : 0;
}

static Descriptor *find(Int number)
{
   Descriptor *descriptor = (UInt)number < table_size() ? VG_(indexXA)(table, number) : NULL;
   return descriptor && descriptor->state != NEVER_SEEN ? descriptor : NULL;
}

void descriptor_install(Int number, OpenFile *file)
{
   tl_assert(number >= 0);
   if (!table)
      table = VG_(newXA)(VG_(malloc), "descriptors", VG_(free), sizeof(Descriptor));
   while (table_size() <= (UInt)number)
      VG_(addToXA)(table, &(Descriptor){0});
   Descriptor *descriptor = VG_(indexXA)(table, number);
   Addr stand_in = stand_in_for_descriptor(number);
   if (descriptor->state == CLOSED && stand_in)
      history_forget((Range){stand_in, stand_in + 1});
   file_release(descriptor->file);
   *descriptor = (Descriptor){.state = OPEN, .file = file};
}

/* One that is still closed keeps its history, for a late use races with the close. */
static Descriptor *look_up(Int number)
{
   const Descriptor *known = find(number);
   struct vg_stat status;
   if (number >= 0 && (!known || known->state == CLOSED) && !VG_(fstat)(number, &status))
      descriptor_install(number, file_of_unknown(&status));
   return find(number);
}

OpenFile *descriptor_file(Int number)
{
   const Descriptor *descriptor = look_up(number);
   return descriptor ? descriptor->file : NULL;
}

/* These reach descriptors that their caller did not name, under a lock of libc's. */
static bool is_guarded_by_libc(ExeContext *stack)
{
   static const HChar *const guarded[] = {"*syslog*", "*flush*", "exit", "_IO_cleanup", NULL};
   const Addr *ips = VG_(get_ExeContext_StackTrace)(stack);
   for (Int i = 0; i < VG_(get_ExeContext_n_ips)(stack) && code_class(ips[i]) == CODE_SYSTEM; i++) {
      const HChar *function;
      if (VG_(get_fnname)(VG_(get_ExeContext_epoch)(stack), ips[i], &function)
                          && matches_any(guarded, function))
         return true;
   }
   return false;
}

static bool use_counts(SiteId site)
{
   static PortMap verdicts; /* by site */
   static bool no = false, yes = true;
   bool *verdict = port_map_find(&verdicts, site);
   if (!verdict) {
      verdict = is_guarded_by_libc(site_stack(site_at(site))) ? &no : &yes;
      port_map_add(&verdicts, site, verdict);
   }
   return *verdict;
}

static bool access_descriptor(Int number, bool is_write)
{
   Addr stand_in = stand_in_for_descriptor(number);
   if (!stand_in) {
      not_checked("races on file descriptors with numbers above a million");
      return false;
   }
   SiteId site = site_for_call(1, is_write);
   bool counts = site && (is_write || use_counts(site));
   if (counts)
      access_from_site(site, stand_in);
   return counts;
}

void descriptor_use(Int number)
{
   Descriptor *descriptor = thread_is_checked() ? look_up(number) : NULL;
   if (descriptor && descriptor->used_by != strands_begun() && access_descriptor(number, false))
      descriptor->used_by = strands_begun();
}

void descriptor_close(Int number)
{
   Descriptor *descriptor = model_is_parallel() ? look_up(number) : find(number);
   if (!descriptor)
      return;
   if (thread_is_checked())
      access_descriptor(number, true);
   if (descriptor->file)
      channel_signal(descriptor->file->out, CHANNEL_CLOSED);
   file_release(descriptor->file);
   *descriptor = (Descriptor){.state = CLOSED};
}

void descriptors_close_range(UInt first, UInt last)
{
   for (UInt number = first; number <= last && number < table_size(); number++) {
      const Descriptor *descriptor = find((Int)number);
      if (descriptor && descriptor->state == OPEN)
         descriptor_close((Int)number);
   }
}
