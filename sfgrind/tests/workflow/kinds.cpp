// One report of each kind, from functions and files whose names need escaping.
// SPDX-License-Identifier: GPL-2.0-or-later
#include "sfgrind.h"

static int shared, table;

template <class Value> static void store(Value &variable)
{
   variable = 1;
}

static void child(void *)
{
   store(shared);
}

static void race()
{
   SFGRIND_SPAWN_CALL(child, nullptr);
#line 1 "<b>&\"quoted\".cpp"
   shared = 2;
#line 23 "kinds.cpp"
   SFGRIND_SYNC();
}

static void misuse()
{
   SFGRIND_GET(0);
}

static void insert(void *)
{
   SFGRIND_OP_BEGIN(&table, 1);
   SFGRIND_OP_END();
}

static void fail_to_commute()
{
   SFGRIND_NO_COMMUTE(&table, 1, 1);
   SFGRIND_SPAWN_CALL(insert, nullptr);
   insert(nullptr);
   SFGRIND_SYNC();
}

static void touch_table()
{
   table = 1;
}

static void be_impure()
{
   SfTask task = SFGRIND_CREATE_PURE();
   SFGRIND_TASK_BEGIN(task);
   touch_table();
   SFGRIND_TASK_END(task);
   SFGRIND_GET(task);
}

int main()
{
   race();
   misuse();
   fail_to_commute();
   be_impure();
   return 0;
}
