/* What both interpreters need: the script, each program's memory, and real accesses.
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef ORACLE_SCRIPT_H
#define ORACLE_SCRIPT_H

#include "step.h"

typedef struct {
   const Step *steps, *end;
   char *arena; /* a window for each program */
} Script;

/* Loads the script that the command line names, or exits. */
Script script_load(int argc, char **argv);
void script_access(const Step *step, char *window);

#endif
