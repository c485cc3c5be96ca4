/* Every rule that excuses a conflict. A certain rule hides no race. A guess may, so it is said.
 *
 * Most act in this folder. One that acts elsewhere, for speed, is named there in a comment.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_VERDICT_RULES_H
#define SFGRIND_VERDICT_RULES_H

#include "port/port.h"

typedef enum {
   RULE_NONE,
   RULE_COMMON_LOCK, /* acts in history/check.c */
   RULE_DEAD_FRAME,  /* acts in events/frames.c */
   RULE_BENIGN,      /* acts in history/step.c */
   RULE_RUNTIME_CODE,
   RULE_SAVED_REGISTER,
   RULE_LIBRARY_FRAME,
   RULE_CONSTANT_DATA,
   RULE_REQUEST_BLOCK,
   RULE_BRACKET_FRAME,  /* acts in instrument/access.c */
   RULE_UNUSED_LOAD,    /* acts in instrument/access.c */
   RULE_SAME_VTABLE,    /* acts in instrument/moves.c */
   RULE_SIGNAL_HANDLER, /* acts in process/thread.h */
   RULE_LIBRARY_STATE,
   RULE_LIBRARY_SYNC,
   RULE_THREAD_LOCAL,
   RULE_THREAD_STORAGE,
   RULE_THREAD_SLOT,
   RULE_OWN_SHARE,
   RULE_THREAD_SLOT_SEEN,
   RULE_TAKEOVER,
   RULE_POOL_ORDER,
   RULE_LENT_LOCK,
   RULE_UNLINKED_OBJECT,
   RULE_BOTH_ATOMIC,
   RULE_DEDICATED_VARIABLE,
   RULE_UNLOCKING_STORE, /* acts in history/atomic.c */
   RULE_UNKNOWN_MOVE,
   RULE_HOISTED_LOAD,
   RULE_DROPPED_LANE,
   RULE_UNREAD_COUNT,
   RULE_OUTSIDE_ENGINE,
   RULE_UNKNOWN_RUNTIME,
   RULE_IGNORED_CODE,
   RULES,
   RULE_ORDERED = RULES /* there is nothing to excuse */
} Rule;

typedef enum { RULE_IS_A_GUESS, RULE_IS_CERTAIN } Certainty;

typedef struct {
   const char *name; /* stored in XML reports */
   Certainty certainty;
   const char *reason;
} RuleText;

extern const RuleText rule_texts[RULES];

#endif
