/* Prints a program for the person who must judge a disagreement.
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef ORACLE_PRINT_H
#define ORACLE_PRINT_H

#include "program.h"

/* Prints the steps, and of the accesses only those that touch `byte`, unless it is negative. */
void print_program(const Program *program, int byte);

#endif
