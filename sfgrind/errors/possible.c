/* Grouping and counting possible races.
 *
 * A guess about one variable is a guess about every instruction that touches it, and the other way
 * round. So a conflict that shares its variable or an instruction with a finding belongs to that
 * one.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "errors/possible.h"
#include "errors/summary.h"
#include "process/heap.h"
#include "tool/options.h"

enum { MOST_IN_TEXT = 20 };

typedef struct Reason {
   struct Reason *next;
   const HChar *rule, *text;
   UInt findings;
   PortMap known; /* the variables and instructions of its findings */
} Reason;

static Reason *reasons; /* in the order in which they came up */
static UInt findings, shown;

static Reason *reason_for(const Doubt *doubt)
{
   Reason **link = &reasons;
   while (*link && (*link)->rule != doubt->rule)
      link = &(*link)->next;
   if (!*link)
      *link = port_alloc(MEMORY_TOOL, sizeof(Reason));
   (*link)->rule = doubt->rule;
   (*link)->text = doubt->reason;
   return *link;
}

/* One field of all the blocks from one place counts as one variable. */
static UWord variable_key(Addr address)
{
   const Block *block = heap_block_at(address);
   return block ? 1UL << 63
                     | (UWord)VG_(get_ECU_from_ExeContext)(block->allocated_at) << 31
                                  | (address - block->range.start) % (1UL << 31)
                : address;
}

struct PendingDoubt {
   Reason *reason;
   UWord keys[4], identity;
   Report *report;
};

static PendingDoubt doubt_about(const Race *race, const Site *current, const Site *earlier)
{
   /* What two calls into a library do to one object has one cause. */
   const Block *block = heap_block_at(race->address);
   UWord object =
      block ? VG_(get_ECU_from_ExeContext)(block->allocated_at) : race->address / VKI_PAGE_SIZE;
   UWord calls = current->caller && earlier->caller
                    ? 1UL << 62 | (object << 40 ^ (current->caller + earlier->caller)) >> 2
                    : current->ip;
   return (PendingDoubt){.reason = reason_for(&race->doubt),
                         .keys = {variable_key(race->address), current->ip, earlier->ip, calls}};
}

static bool is_new(const PendingDoubt *doubt)
{
   for (size_t i = 0; i < SF_COUNT(doubt->keys); i++)
      if (port_map_find(&doubt->reason->known, doubt->keys[i]))
         return false;
   return true;
}

/* Whether or not it is shown, a possible race is held against the suppressions. */
static bool submit(const PendingDoubt *doubt)
{
   Reason *reason = doubt->reason;
   if (is_new(doubt)) {
      bool show = options.show_possible && (VG_(clo_xml) || shown < MOST_IN_TEXT);
      if (!show)
         report_hide(doubt->report);
      if (!report_submit(doubt->report, doubt->identity))
         return false;
      reason->findings++;
      findings++;
      shown += show;
   }
   for (size_t i = 0; i < SF_COUNT(doubt->keys); i++)
      port_set_add(&reason->known, doubt->keys[i]);
   return true;
}

bool possible_race_report(const Race *race, const Site *current, const Site *earlier)
{
   PendingDoubt doubt = doubt_about(race, current, earlier);
   if (is_new(&doubt))
      doubt.report = race_describe_possible(race, &doubt.identity);
   return submit(&doubt);
}

PendingDoubt *possible_race_prepare(const Race *race, const Site *current, const Site *earlier)
{
   PendingDoubt *doubt = port_alloc(MEMORY_TOOL, sizeof *doubt);
   *doubt = doubt_about(race, current, earlier);
   doubt->report = race_describe_possible(race, &doubt->identity);
   return doubt;
}

void possible_race_submit(PendingDoubt *pending)
{
   if (!errors_already_shown(ERROR_RACE, pending->identity))
      summary_counts.suppressed += !submit(pending);
}

void possible_races_summarise(void)
{
   if (!findings)
      return;
   if (VG_(clo_xml)) {
      for (const Reason *reason = reasons; reason; reason = reason->next)
         VG_(printf_xml)("  <possible><rule>%s</rule><count>%u</count></possible>\n", reason->rule,
                         reason->findings);
      return;
   }
   /* Under -q the reports speak for themselves, unless some were left out. */
   if (!VG_(clo_verbosity) && shown == findings)
      return;
   VG_(umsg)("Possible races: %'u%s\n", findings,
             shown == findings
                ? ""
                : phrase(", of which %'u not shown (%s)", findings - shown,
                         options.show_possible ? "--xml=yes has all" : "--show-possible=no")
                     .text);
   for (const Reason *reason = reasons; reason; reason = reason->next)
      if (reason->findings)
         VG_(umsg)("   %'u %s: %s\n", reason->findings, reason->rule, reason->text);
}
