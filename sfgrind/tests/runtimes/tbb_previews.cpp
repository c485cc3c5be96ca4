// What oneTBB has gained since 2021. The first argument names a feature; with a second, it races.
// Without any, it lists those that the headers have.
// SPDX-License-Identifier: GPL-2.0-or-later
#define TBB_PREVIEW_TASK_GROUP_EXTENSIONS 1
#define TBB_PREVIEW_FLOW_GRAPH_FEATURES 1
#define TBB_PREVIEW_PARALLEL_PHASE 1
#include <cstdio>
#include <functional>
#include <map>
#include <oneapi/tbb/flow_graph.h>
#include <oneapi/tbb/task_arena.h>
#include <oneapi/tbb/task_group.h>
#include <oneapi/tbb/version.h>
#include <string>

using Job = std::function<void()>;

static int first, second, result;
static bool racy;

static void bypass()
{
   tbb::task_group group;
   if (racy)
      group.run(Job([] { first = 2; }));
   group.run([&] {
      second = 1;
      return group.defer(Job([] { first = second; }));
   });
   group.wait();
   result = first;
}

#if TBB_INTERFACE_VERSION >= 12150
static void put_and_wait()
{
   tbb::flow::graph graph;
   tbb::flow::function_node<int, int> head(graph, tbb::flow::unlimited,
                                           [](int i) { return i + 1; }),
      tail(graph, tbb::flow::unlimited, [](int i) { return (i == 1 ? first : second) = i; });
   tbb::flow::make_edge(head, tail);
   head.try_put(1);
   head.try_put_and_wait(0);
   result = racy ? second : first;
   graph.wait_for_all();
}

static void phase()
{
   tbb::task_arena arena(2);
   tbb::task_group group;
   arena.start_parallel_phase();
   arena.enqueue(group.defer(Job([] { first = 1; })));
   arena.end_parallel_phase();
   if (racy)
      result = first;
   arena.execute([&] { group.wait(); });
   result += first;
}
#endif

#if TBB_INTERFACE_VERSION >= 12190
static void wait_for()
{
   tbb::task_arena arena(2);
   tbb::task_group group, other;
   arena.enqueue(Job([] { first = 1; }), group);
   arena.wait_for(racy ? other : group);
   result = first;
   arena.wait_for(group);
}

static void order()
{
   tbb::task_group group;
   tbb::task_handle left = group.defer(Job([] { first = 1; })),
                    right = group.defer(Job([] { second = 2; })),
                    join = group.defer(Job([] { result = first + second; }));
   tbb::task_group::set_task_order(left, join);
   if (!racy)
      tbb::task_group::set_task_order(right, join);
   for (tbb::task_handle *handle : {&join, &left, &right})
      group.run(std::move(*handle));
   group.wait();
}

static void transfer()
{
   tbb::task_group group;
   tbb::task_handle parent = group.defer(Job([&] {
      tbb::task_handle child = group.defer(Job([] { first = 1; }));
      if (!racy)
         tbb::task_group::transfer_this_task_completion_to(child);
      group.run(std::move(child));
   }));
   tbb::task_handle successor = group.defer(Job([] { result = first; }));
   tbb::task_group::set_task_order(parent, successor);
   group.run(std::move(successor));
   group.run_and_wait(std::move(parent));
}

static void wait_for_task()
{
   tbb::task_group group;
   tbb::task_handle handle = group.defer(Job([] { first = 1; }));
   tbb::task_completion_handle completion = handle;
   group.run(Job([] { second = 1; }));
   group.run(std::move(handle));
   group.wait_for_task(completion);
   group.run_and_wait_for_task(group.defer(Job([] { first++; })));
   result = racy ? second : first;
   group.wait();
}
#endif

int main(int argc, char **argv)
{
   std::map<std::string, Job> features{{"bypass", bypass}};
#if TBB_INTERFACE_VERSION >= 12150
   features.insert({{"put_and_wait", put_and_wait}, {"phase", phase}});
#endif
#if TBB_INTERFACE_VERSION >= 12190
   features.insert({{"wait_for", wait_for},
                    {"order", order},
                    {"transfer", transfer},
                    {"wait_for_task", wait_for_task}});
#endif
   if (argc == 1) {
      for (const auto &feature : features)
         std::puts(feature.first.c_str());
      return 0;
   }
   racy = argc > 2;
   features.at(argv[1])();
   std::printf("%d\n", result);
}
