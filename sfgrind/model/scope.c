/* Opening and joining scopes.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "model/scope.h"
#include "model/admission.h"
#include "model/strand.h"
#include "port/id_pool.h"

#define FINISH_HANDLE_BIT 0x80000000U

static IdPool scopes = ID_POOL("live scopes", MEMORY_MODEL, Scope, INT32_MAX);
static uint64_t rounds;

void scope_reopen(Task *owner, Scope *scope)
{
   strand_end();
   scope->round = ++rounds;
   scope->joined = false;
   scope->unended = 0;
   scope->owner = owner;
   if (engine_is_limited())
      admit_open(owner, scope);
   scope->order = model.engine->open(owner->order, scope->kind);
}

Scope *scope_open(Task *owner, ScopeKind kind)
{
   uint32_t id = id_pool_take(&scopes);
   Scope *scope = ID_POOL_AT(&scopes, Scope, id);
   *scope = (Scope){.references = 1, .id = id, .kind = kind};
   scope_reopen(owner, scope);
   return scope;
}

static void close_scope(Task *joiner, Scope *scope)
{
   SF_ASSERT(scope->order && scope->references);
   if (engine_is_limited())
      admit_close(joiner, scope);
   model.engine->close(joiner ? joiner->order : NULL, scope->order);
   scope->order = NULL;
   scope->owner = NULL;
}

bool scope_join(Task *task, Scope *scope)
{
   strand_end();
   close_scope(task, scope);
   scope->joined = true;
   model_observe(GRAPH_JOIN, task, scope->round);
   task->span = SF_MAX(task->span, scope->span);
   scope_count_joined(scope->unjoined);
   scope->unjoined = 0;
   return !scope->unended;
}

void scope_abandon(Scope *scope)
{
   close_scope(NULL, scope);
}

Scope *scope_hold(Scope *scope)
{
   if (scope)
      scope->references++;
   return scope;
}

void scope_release(Scope *scope)
{
   SF_ASSERT(!scope || scope->references);
   while (scope && !--scope->references) {
      Scope *enclosing = scope->enclosing;
      scope->round = 0;
      id_pool_give(&scopes, scope->id);
      scope = enclosing;
   }
}

void scope_add(Scope *scope)
{
   if (scope)
      scope->unended++;
}

void scope_note_end(Scope *scope, const Task *task, bool counts)
{
   if (!scope || !scope->order)
      return;
   model_observe(GRAPH_SEND, task, scope->round);
   SF_ASSERT(scope->unended);
   scope->unended--;
   scope->unjoined += counts;
   scope->span = SF_MAX(scope->span, task->span);
}

/* Once the root has joined every task, all that went before precedes all that is to come. */
void scope_count_joined(uint64_t tasks)
{
   SF_ASSERT(tasks <= model.tasks_unjoined);
   model.tasks_unjoined -= tasks;
   if (tasks && !model.tasks_unjoined && model.task == model.root) {
      admission_note_all_joined();
      strands_note_all_joined();
   }
}

static Scope **spawns_of(Task *task)
{
   Scope *finish = task->run->finish;
   return finish && finish->owner == task ? &finish->spawns : &task->run->spawns;
}

Scope *scope_for_spawn(Task *task)
{
   Scope **spawns = spawns_of(task);
   if (!*spawns)
      *spawns = scope_open(task, SCOPE_SPAWNS);
   return *spawns;
}

Misuse scope_sync(Task *task)
{
   Scope **spawns = spawns_of(task);
   bool complete = !*spawns || scope_join(task, *spawns);
   scope_release(*spawns);
   *spawns = NULL;
   return complete ? NULL : "it joins a spawned task that has not ended";
}

Scope *finish_open(Task *task, Where *where)
{
   Scope *finish = scope_open(task, SCOPE_FINISH);
   finish->where = where;
   finish->enclosing = task->run->finish;
   return task->run->finish = finish;
}

Misuse finish_close(Task *task)
{
   Scope *finish = task->run->finish;
   Misuse misuse = scope_sync(task);
   if (!scope_join(task, finish))
      misuse = "it joins an async task that has not ended";
   task->run->finish = scope_hold(finish->enclosing);
   scope_release(finish);
   return misuse;
}

/* The round tells a finish from a later one with the same id. */
uintptr_t finish_handle(const Scope *finish)
{
   return finish->round << 32 | FINISH_HANDLE_BIT | finish->id;
}

Scope *finish_find(uintptr_t handle)
{
   uint32_t id = handle & (FINISH_HANDLE_BIT - 1);
   Scope *scope = id && id <= scopes.highest ? ID_POOL_AT(&scopes, Scope, id) : NULL;
   bool found = scope && scope->round && scope->kind == SCOPE_FINISH;
   return found && finish_handle(scope) == handle ? scope : NULL;
}
