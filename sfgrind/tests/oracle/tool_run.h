/* Runs programs under the tool and reads what it found.
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef ORACLE_TOOL_RUN_H
#define ORACLE_TOOL_RUN_H

#include "program.h"

typedef struct {
   char *log;
   guint8 *reported;  /* a flag for each byte of each program's window */
   guint checked;     /* programs run to their end before any refusal or fault */
   gboolean refused;  /* the engine does not take the next one */
   const char *fault; /* what else went wrong, or NULL */
} ToolRun;

/* `command` lacks only the script's name. */
ToolRun tool_run(const char *command, const GPtrArray *programs);
void tool_run_clear(ToolRun *run);

#endif
