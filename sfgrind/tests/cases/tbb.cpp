// oneTBB's algorithms, groups, arenas, mutexes and containers. TBB's headers are slow to compile,
// so a case covers several of them, and the random programs of the oracle have the optimised code.
// SPDX-License-Identifier: GPL-2.0-or-later
// builds: gcc-O0
// forms: source
// flags: -std=c++17 -ltbb -ltbbmalloc
#define TBB_PREVIEW_MEMORY_POOL 1
#include <atomic>
#include <cstdio>
#include <execution>
#include <numeric>
#include <stdexcept>
#include <string>
#include <oneapi/tbb/memory_pool.h>
#include <oneapi/tbb/mutex.h>
#include <oneapi/tbb/rw_mutex.h>
#include <oneapi/tbb.h>
#include <thread>
#include <vector>

using Range = tbb::blocked_range<int>;
using Job = std::function<void()>;
using Mode = tbb::filter_mode;
namespace flow = tbb::flow;

enum { COUNT = 200 };
int shared, other, last[7];
static int data[COUNT], sums[COUNT];

static void loop(const std::function<void(int)> &body)
{
   tbb::parallel_for(0, int{COUNT}, body);
}

static int reduce(const std::function<int(int)> &term)
{
   auto add = [&](const Range &range, int sum) {
      for (int i = range.begin(); i < range.end(); i++)
         sum += term(i);
      return sum;
   };
   return tbb::parallel_reduce(Range(0, COUNT), 0, add, std::plus<>());
}

static int scan(const std::function<int(int)> &term)
{
   auto add = [&](const Range &range, int sum, bool is_final) {
      for (int i = range.begin(); i < range.end(); i++) {
         sum += term(i);
         if (is_final)
            sums[i] = sum;
      }
      return sum;
   };
   return tbb::parallel_scan(Range(0, COUNT), 0, add, std::plus<>());
}

static void pipeline(int tokens, Mode mode, const std::function<void(int)> &middle)
{
   int next = 0;
   std::string all;
   auto source = [&](tbb::flow_control &control) {
      if (next == 20)
         control.stop();
      return next++;
   };
   auto convert = [&](int i) { return middle(i), std::string(30, char('a' + i)); };
   auto sink = [&](const std::string &text) { all += text[0]; };
   tbb::parallel_pipeline(tokens,
                          tbb::make_filter<void, int>(Mode::serial_in_order, source)
                             & tbb::make_filter<int, std::string>(mode, convert)
                             & tbb::make_filter<std::string, void>(Mode::serial_in_order, sink));
   std::puts(all.c_str());
}

static void sort(const std::function<bool(int, int)> &less)
{
   std::vector<int> values(3000);
   for (size_t i = 0; i < values.size(); i++)
      values[i] = int(i * 7919 % 3001);
   tbb::parallel_sort(values, less);
   std::printf("%d\n", values[1000]);
}

static void for_each(const std::function<void(int)> &body)
{
   std::vector<int> roots{1};
   tbb::parallel_for_each(roots, [&](int i, tbb::feeder<int> &feeder) {
      body(i);
      for (int child = 2 * i; child < 2 * i + 2 && child < 32; child++)
         feeder.add(child);
   });
}

static void standard_loop(const std::function<void(int &)> &body)
{
   std::for_each(std::execution::par, data, data + COUNT, body);
}

// forms: source stripped
extern "C" void algorithms_clean()
{
   loop([](int i) { data[i] = i; });
   std::printf("%d\n", reduce([](int i) { return data[i]; }));
   std::printf("%d\n", scan([](int i) { return data[i]; }));
   for_each([](int i) { data[i] = data[i / 2] + sums[i]; });
   tbb::parallel_invoke(Job([] { shared = 1; }), Job([] { other = 2; }), Job([] { data[0] = 3; }));
   sort(std::less<>());
   standard_loop([](int &value) { value += shared; });
   std::printf("%d\n", std::reduce(std::execution::par, data, data + COUNT));
}

// Each algorithm has a variable of its own, so that each must be found.
extern "C" void algorithms_race()
{
   loop([](int i) {
      last[0] = i; // RACE
   });
   reduce([](int i) {
      return last[1] = i; // RACE
   });
   scan([](int i) {
      return last[2] = i; // RACE
   });
   for_each([](int i) {
      last[3] = i; // RACE
   });
   sort([](int a, int b) {
      last[4] = a; // RACE
      return a < b;
   });
   standard_loop([](int &value) {
      last[5] = value; // RACE
   });
   Job set = [] {
      last[6] = 1; // RACE
   };
   tbb::parallel_invoke(set, set, set);
}

static int fibonacci(int n)
{
   int a = 0, b = 0;
   if (n < 2)
      return n;
   tbb::task_group group;
   group.run(Job([&] { a = fibonacci(n - 1); }));
   group.run_and_wait(Job([&] { b = fibonacci(n - 2); }));
   return a + b;
}

// forms: source stripped
extern "C" void groups_and_arenas_clean()
{
   std::printf("%d\n", fibonacci(9));
   tbb::task_group group;
   tbb::task_arena arena(1);
   arena.enqueue(group.defer(Job([] { shared = 1; })));
   arena.execute(Job([&] { group.wait(); }));
   loop([&](int i) {
      data[i] = shared;
      arena.execute(Job([i] { data[i]++, std::this_thread::yield(); }));
      data[i]++;
   });
   std::atomic<bool> done{false};
   arena.enqueue(Job([&] { other = data[7], done = true; }));
   while (!done)
      std::this_thread::yield();
   std::printf("%d\n", other);
}

// The first task has ended when the second is run, but nothing made it so.
static void run_after_another_ended(tbb::task_group &group, const Job &set)
{
   group.run(Job([] { std::this_thread::sleep_for(std::chrono::milliseconds(60)); }));
   group.run(set);
   std::this_thread::sleep_for(std::chrono::milliseconds(30));
   group.run(set);
   group.wait();
}

extern "C" void groups_race()
{
   tbb::task_group_context context;
   tbb::task_group group, with_context(context);
   run_after_another_ended(group, [] {
      shared = 1; // RACE
   });
   run_after_another_ended(with_context, [] {
      other = 1; // RACE
   });
   group.run(Job([] {
      data[0] = 1; // RACE
   }));
   with_context.wait();
   std::printf("%d\n", data[0]); // RACE
   group.wait();
}

extern "C" void groups_with_one_context_race()
{
   tbb::task_group_context context;
   tbb::task_group sibling(context), waited_for(context);
   sibling.run(Job([] {
      shared = 1; // RACE
   }));
   waited_for.run(Job([] { other = 1; }));
   std::this_thread::sleep_for(std::chrono::milliseconds(30));
   waited_for.wait();
   std::printf("%d %d\n", shared, other); // RACE
   sibling.wait();
}

extern "C" void pipelines_clean()
{
   pipeline(4, Mode::parallel, [](int i) { data[i % 4] += i; });
   pipeline(4, Mode::serial_in_order, [](int i) { shared = shared * 2 % 7 + i; });
   pipeline(4, Mode::serial_out_of_order, [](int i) { other += i; });
   std::printf("%d %d %d\n", data[0], shared, other);
}

// forms: source stripped
extern "C" void pipeline_with_too_few_buffers_race()
{
   pipeline(4, Mode::parallel, [](int i) {
      data[i % 3] = i; // RACE
   });
}

static void catching(const Job &job)
{
   try {
      job();
   } catch (const std::runtime_error &error) {
      std::printf("%s %d\n", error.what(), shared++);
   }
}

static int throw_at(int i, int when)
{
   std::string text(40, 'x');
   if (i != when)
      return 1;
   shared++;
   throw std::runtime_error(text);
}

extern "C" void exceptions_clean()
{
   catching([] { loop([](int i) { data[i] = throw_at(i, 150); }); });
   catching([] { reduce([](int i) { return data[i] += throw_at(i, 150); }); });
   catching([] { pipeline(4, Mode::parallel, [](int i) { data[i] = throw_at(i, 9); }); });
   catching([] {
      tbb::task_group group;
      group.run(Job([text = std::string(40, 'y')] { throw_at(text[0], 'y'); }));
      group.wait();
   });
   loop([](int i) { data[i] = shared; });
}

template <typename Mutex> static void count_under()
{
   Mutex mutex;
   loop([&](int) {
      typename Mutex::scoped_lock held(mutex);
      shared++;
   });
}

extern "C" void mutexes_clean()
{
   count_under<tbb::spin_mutex>();
   count_under<tbb::mutex>();
   count_under<tbb::queuing_mutex>();
   count_under<tbb::spin_rw_mutex>();
   count_under<tbb::rw_mutex>();
   count_under<tbb::queuing_rw_mutex>();
   count_under<tbb::speculative_spin_mutex>();
   count_under<tbb::speculative_spin_rw_mutex>();
   tbb::queuing_rw_mutex mutex;
   loop([&](int i) {
      tbb::queuing_rw_mutex::scoped_lock held(mutex, false);
      if (shared && i % 8 == 0) {
         held.upgrade_to_writer();
         shared++;
      }
   });
   std::printf("%d\n", shared);
}

extern "C" void writing_under_a_read_lock_race()
{
   tbb::queuing_rw_mutex mutex;
   loop([&](int i) {
      tbb::queuing_rw_mutex::scoped_lock held(mutex, false);
      shared = i; // RACE
   });
}

// forms: source stripped
extern "C" void containers_clean()
{
   tbb::concurrent_vector<int> vector;
   tbb::concurrent_queue<int> queue;
   tbb::concurrent_priority_queue<int> heap;
   tbb::concurrent_hash_map<int, int> counts;
   tbb::concurrent_unordered_set<int> set;
   loop([&](int i) {
      vector.push_back(i);
      data[i] = i;
      queue.push(i);
      heap.push(i);
      set.insert(i % 50);
      if (int taken; queue.try_pop(taken))
         data[taken]++;
      decltype(counts)::accessor entry;
      counts.insert(entry, i % 10);
      entry->second++;
   });
   std::printf("%zu %zu %zu %zu\n", vector.size(), heap.size(), counts.size(), set.size());
}

// forms: source stripped
extern "C" void thread_bound_storage_clean()
{
   tbb::enumerable_thread_specific<std::vector<int>> lists;
   tbb::combinable<int> total;
   std::vector<int> slots(tbb::this_task_arena::max_concurrency());
   loop([&](int i) { lists.local().push_back(i); });
   reduce([&](int i) { return total.local() += i; });
   loop([&](int i) { slots[tbb::this_task_arena::current_thread_index()] += i; });
   size_t length = 0;
   for (const auto &list : lists)
      length += list.size();
   std::printf("%zu %d %d\n", length, total.combine(std::plus<>()),
               std::accumulate(slots.begin(), slots.end(), 0));
}

extern "C" void beside_thread_bound_storage_race()
{
   tbb::combinable<int> total;
   loop([&](int i) {
      total.local() += i;
      shared = i; // RACE
   });
}

extern "C" void memory_pool_clean()
{
   tbb::memory_pool<std::allocator<char>> pool;
   loop([&](int i) {
      auto *block = static_cast<volatile int *>(pool.malloc(sizeof i));
      *block = i;
      pool.free(const_cast<int *>(block));
   });
}

using Node = flow::function_node<int, int>;
using Step = std::function<int(int)>;

static void diamond(size_t concurrency, const Step &left_step, const Step &right_step)
{
   flow::graph graph;
   Node source(graph, flow::unlimited, Step([](int i) { return data[i] = i; }));
   Node left(graph, concurrency, left_step), right(graph, concurrency, right_step);
   flow::make_edge(source, left);
   flow::make_edge(source, right);
   for (int i = 0; i < 20; i++)
      source.try_put(i);
   graph.wait_for_all();
}

// forms: source stripped
extern "C" void flow_graph_clean()
{
   diamond(
      flow::serial, [](int i) { return shared += data[i]; },
      [](int i) { return other += data[i]; });
   std::printf("%d %d\n", shared, other);
}

extern "C" void flow_graph_race()
{
   Step left = [](int i) {
      return sums[i] = 1; // RACE
   };
   Step right = [](int i) {
      return sums[i] = 2; // RACE
   };
   diamond(flow::unlimited, left, right);
}

// forms: source stripped
extern "C" void flow_graph_fed_from_elsewhere_clean()
{
   tbb::task_group_context context;
   flow::graph graph(context);
   Node node(graph, flow::unlimited, Step([](int i) { return data[i] += i; }));
   Node urgent(graph, flow::unlimited, Step([](int i) { return sums[i] += i; }), 1);
   auto put = [&](int i) { urgent.try_put(i), node.try_put(i); };
   std::thread([&] { put(1), put(2); }).join();
   graph.wait_for_all();
   loop(put);
   graph.wait_for_all();
   std::printf("%d\n", std::inner_product(data, data + COUNT, sums, 0));
}

// The first body has ended when the second message is put, but nothing made it so.
extern "C" void flow_graph_before_its_wait_race()
{
   flow::graph graph;
   Step set = [](int i) {
      return last[i] = 1; // RACE
   };
   Node node(graph, flow::unlimited, set);
   node.try_put(0);
   std::this_thread::sleep_for(std::chrono::milliseconds(30));
   node.try_put(1);
   std::printf("%d\n", last[0]); // RACE
   graph.wait_for_all();
}

extern "C" void suspended_task_unchecked()
{
   tbb::task_group group;
   std::thread resumer;
   group.run_and_wait(Job([&] {
      tbb::task::suspend([&](tbb::task::suspend_point point) {
         resumer = std::thread([point] { tbb::task::resume(point); });
      });
   }));
   resumer.join();
}
