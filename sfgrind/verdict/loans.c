/* The open loans.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "verdict/loans.h"
#include "process/site.h"

/* Only the latest are searched for one that a new loan can replace. */
enum { LOANS_SEARCHED = 64 };

typedef struct {
   Conflict conflict; /* its strands are held */
   Section *lender;
   bool has_ordered;
} OpenLoan;

static OpenLoan *open_loans;
static size_t open_count, capacity;
static bool gave_wrong_order;

static bool learns(SiteId id)
{
   return !site_at(id)->is_write && !(site_at(id)->traits & ACCESS_BLIND);
}

static void drop_strands(const OpenLoan *loan)
{
   strand_release(loan->conflict.earlier);
   strand_release(loan->conflict.later);
}

/* A task's later access is outside the section if its earlier one is, so it stands for both. */
static OpenLoan *place_for(const Conflict *conflict, Section *lender)
{
   for (OpenLoan *loan = open_loans + open_count - SF_MIN(open_count, (size_t)LOANS_SEARCHED);
        loan < open_loans + open_count; loan++)
      if (loan->lender == lender && loan->conflict.site == conflict->site
          && loan->conflict.earlier_site == conflict->earlier_site
          && strand_at(loan->conflict.later)->task == model.task) {
         drop_strands(loan);
         return loan;
      }
   open_loans =
      port_reserve(MEMORY_MODEL, open_loans, &capacity, open_count + 1, sizeof *open_loans);
   open_loans[open_count] = (OpenLoan){.lender = section_hold(lender)};
   return &open_loans[open_count++];
}

void loans_take(const Conflict *conflict, Loan loan)
{
   bool orders = learns(conflict->site) || learns(conflict->earlier_site);
   if (open_count < LOANS_SEARCHED || open_count == capacity)
      loans_settle();
   OpenLoan *open = loan.lender ? place_for(conflict, loan.lender) : NULL;
   if (open) {
      open->conflict = *conflict;
      strand_hold(conflict->earlier);
      open->conflict.later = strand_hold(strand_running());
      open->has_ordered |= orders;
   }
   if (orders)
      loan_follow(loan);
}

void loans_settle(void)
{
   for (size_t i = open_count; i-- > 0;) {
      OpenLoan loan = open_loans[i];
      Coverage coverage = section_coverage(loan.lender, strand_at(loan.conflict.later));
      if (coverage == COVERAGE_OPEN)
         continue;
      open_loans[i] = open_loans[--open_count];
      if (coverage == COVERAGE_OUTSIDE) {
         verdict_on_conflict(&loan.conflict, &(Range){0});
         gave_wrong_order |= loan.has_ordered;
      }
      drop_strands(&loan);
      section_release(loan.lender);
   }
}

bool loans_gave_wrong_order(void)
{
   return gave_wrong_order;
}
