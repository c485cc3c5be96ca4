/* Scopes: sets of tasks that one wait joins together.
 *
 * A finish has spawns of its own, because a sync inside it joins only those.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_MODEL_SCOPE_H
#define SFGRIND_MODEL_SCOPE_H

#include "model/task.h"

struct Scope {
   uint32_t references, id;
   uint64_t round; /* unique; renewed when the scope is reopened */
   ScopeKind kind;
   bool joined;
   bool implicit;     /* a finish that ends with its future */
   Task *owner;       /* NULL once closed */
   OrderScope *order; /* NULL once closed */
   Scope *enclosing;
   Scope *outer; /* the owner's `innermost` before this one */
   Scope *spawns;
   Where *where;
   uint64_t unended, unjoined, span;
};

Scope *scope_open(Task *owner, ScopeKind kind);
/* Joins the scope's tasks to `task`; false if some had not ended. */
bool scope_join(Task *task, Scope *scope);
void scope_abandon(Scope *scope);
void scope_reopen(Task *owner, Scope *scope);

Scope *scope_hold(Scope *scope);
void scope_release(Scope *scope);

static inline OrderScope *scope_order(const Scope *scope)
{
   return scope ? scope->order : NULL;
}

/* Bookkeeping for task.c. `counts` marks the one scope that answers for the task being joined. */
void scope_add(Scope *scope);
void scope_note_end(Scope *scope, const Task *task, bool counts);
void scope_count_joined(uint64_t tasks);

/* The scope for a spawn of `task`, and the sync that joins it. */
Scope *scope_for_spawn(Task *task);
Misuse scope_sync(Task *task);

Scope *finish_open(Task *task, Where *where);
/* Closes the task's innermost finish, which must be its own. */
Misuse finish_close(Task *task);
uintptr_t finish_handle(const Scope *finish);
Scope *finish_find(uintptr_t handle);

#endif
