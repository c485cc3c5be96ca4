/* The rules that can be decided when an instruction is translated, so that it needs no check at
 * all.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_VERDICT_EARLY_H
#define SFGRIND_VERDICT_EARLY_H

#include "process/code.h"
#include "verdict/rules.h"

typedef struct {
   CodeClass class;
   bool is_write;
   bool in_task_runner, saves_register, reads_stack_guard, in_request, relative_to_sp;
   bool only_peeks;    /* a look ahead by one of the preload's string functions */
   Addr fixed_address; /* or 0 */
} AccessFacts;

Rule rule_for_instruction(const AccessFacts *facts);

#endif
