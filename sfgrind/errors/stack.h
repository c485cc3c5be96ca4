/* Stacks as a report shows them.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_ERRORS_STACK_H
#define SFGRIND_ERRORS_STACK_H

#include "tool/valgrind_api.h"

/* With the user's call, where a tail call or the depth of a library's frames has hidden it. */
ExeContext *stack_with_caller(ExeContext *stack, Addr caller);
void stack_print(ExeContext *stack);

#endif
