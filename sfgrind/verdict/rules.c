/* The rules' names and reasons. docs/rules.md lists the same.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "verdict/rules.h"

const RuleText rule_texts[RULES] = {
   [RULE_COMMON_LOCK] = {"common-lock", RULE_IS_CERTAIN,
                         "both hold one lock, at least one of them exclusively"},
   [RULE_DEAD_FRAME] = {"dead-frame", RULE_IS_CERTAIN,
                        "the frame has returned, and its memory holds another object now"},
   [RULE_BENIGN] = {"benign", RULE_IS_CERTAIN,
                    "the program says so, with SFGRIND_BENIGN or SFGRIND_IGNORE_BEGIN"},
   [RULE_RUNTIME_CODE] =
      {"runtime-code", RULE_IS_CERTAIN,
       "the access is a runtime's, to its own state, which it guards in ways of its own"},
   [RULE_SAVED_REGISTER] = {"saved-register", RULE_IS_CERTAIN,
                            "a push, pop, call or return touches a slot that no other code knows"},
   [RULE_LIBRARY_FRAME] =
      {"library-frame", RULE_IS_CERTAIN,
       "a library function uses its own frame, which it shares with no other task"},
   [RULE_CONSTANT_DATA] = {"constant-data", RULE_IS_CERTAIN,
                           "the data is read-only, the stack's guard value, or a table that only "
                           "the dynamic linker writes"},
   [RULE_REQUEST_BLOCK] =
      {"request-block", RULE_IS_CERTAIN,
       "the words are the arguments of a client request, which a macro has just put there"},
   [RULE_BRACKET_FRAME] =
      {"bracket-frame", RULE_IS_CERTAIN,
       "a function that brackets a task uses its own frame, which its annotations leave unchecked"},
   [RULE_UNUSED_LOAD] =
      {"unused-load", RULE_IS_CERTAIN,
       "the value of these bytes of the load reaches no store, address, branch or call"},
   [RULE_SAME_VTABLE] = {"same-vtable", RULE_IS_CERTAIN,
                         "a destructor stores the virtual table pointer that is there already"},
   [RULE_SIGNAL_HANDLER] =
      {"signal-handler", RULE_IS_A_GUESS,
       "a handler interrupts whichever task happens to run, so its accesses are no task's"},
   [RULE_LIBRARY_STATE] = {"library-state", RULE_IS_CERTAIN,
                           "the memory is the thread-safe state of a runtime or a system library"},
   [RULE_LIBRARY_SYNC] = {"library-sync", RULE_IS_CERTAIN,
                          "a library's locks and counts on its own state order nothing of the "
                          "program's, and do not race"},
   [RULE_THREAD_LOCAL] = {"thread-local", RULE_IS_CERTAIN,
                          "one thread ran both, and on two threads they would have had two copies"},
   [RULE_THREAD_STORAGE] = {"thread-storage", RULE_IS_CERTAIN,
                            "one thread ran both, and they can only have reached its stack or "
                            "block through that thread"},
   [RULE_THREAD_SLOT_SEEN] = {"thread-slot-seen", RULE_IS_CERTAIN,
                              "one thread ran both, and the code or other threads show that each "
                              "thread has a slot of its own"},
   [RULE_OWN_SHARE] = {"own-share", RULE_IS_A_GUESS,
                       "a thread returns to what its share of a nowait construct touched, and may "
                       "have noted that it was its own"},
   [RULE_THREAD_SLOT] = {"thread-slot", RULE_IS_A_GUESS,
                         "one thread ran both or made their tasks, and they may have picked the "
                         "address by its number"},
   [RULE_UNLINKED_OBJECT] = {"unlinked-object", RULE_IS_CERTAIN,
                             "a later section of the lock overwrote a pointer before the object "
                             "was used, or any value before it was destroyed"},
   [RULE_LENT_LOCK] =
      {"lent-lock", RULE_IS_CERTAIN,
       "a task was forked and awaited inside a section of a lock that the other access is under"},
   [RULE_POOL_ORDER] =
      {"pool-order", RULE_IS_A_GUESS,
       "two jobs of a pool ran one after the other, which the pool may or may not promise"},
   [RULE_TAKEOVER] = {"takeover", RULE_IS_A_GUESS,
                      "the earlier section may make its access only if it reads a value that the "
                      "later task has since overwritten under that lock"},
   [RULE_BOTH_ATOMIC] =
      {"both-atomic", RULE_IS_CERTAIN,
       "both are atomic, by their instructions, their debug information or their source"},
   [RULE_DEDICATED_VARIABLE] =
      {"dedicated-variable", RULE_IS_CERTAIN,
       "the variable has an atomic type or has served as a lock, so a load of it is atomic"},
   [RULE_UNLOCKING_STORE] = {"unlocking-store", RULE_IS_CERTAIN,
                             "the task that took a word by a swap gives it back by a store"},
   [RULE_UNREAD_COUNT] = {"unread-count", RULE_IS_A_GUESS,
                          "a task read a counter after many had gone unread, and is taken to "
                          "follow all that the counting tasks had done"},
   [RULE_HOISTED_LOAD] =
      {"hoisted-load", RULE_IS_A_GUESS,
       "the compiler may have moved the load from under a test, for some paths drop its value"},
   [RULE_DROPPED_LANE] =
      {"dropped-lane", RULE_IS_A_GUESS,
       "the load may fetch these bytes only for a mask, a shuffle or a choice to drop them"},
   [RULE_UNKNOWN_MOVE] = {"unknown-move", RULE_IS_A_GUESS,
                          "an atomic load or store would compile to the same plain move"},
   [RULE_OUTSIDE_ENGINE] = {"outside-engine", RULE_IS_A_GUESS,
                            "the chosen engine has left out order that might rule the race out"},
   [RULE_UNKNOWN_RUNTIME] = {"unknown-runtime", RULE_IS_A_GUESS,
                             "a runtime has done what sfgrind has no model for, which may order "
                             "the two"},
   [RULE_IGNORED_CODE] = {"ignored-code", RULE_IS_CERTAIN,
                          "--ignore-fn or --ignore-obj names the code"},
};
