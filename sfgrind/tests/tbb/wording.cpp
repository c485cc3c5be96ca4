// What reports say about oneTBB.
// SPDX-License-Identifier: GPL-2.0-or-later
// flags: -ltbb
#include <cstdio>
#include <tbb/parallel_for.h>
#include <tbb/task_group.h>
#include <tbb/task_scheduler_observer.h>

static int answer, last;

int main()
{
   std::printf("%d threads\n", tbb::this_task_arena::max_concurrency());
   tbb::task_group group;
   group.run([] { answer = 42; });
   answer = 1;
   group.wait();
   tbb::parallel_for(0, 2, [](int i) { last = i; });
   tbb::task_scheduler_observer observer;
   observer.observe();
   observer.observe(false);
}
