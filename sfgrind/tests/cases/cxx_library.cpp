// The C++ library's threads, locks, atomics, containers and streams.
// SPDX-License-Identifier: GPL-2.0-or-later
// builds: gcc-O0 clang-O2
// flags: -std=c++20
#include "two_sides.h"
#include <atomic>
#include <barrier>
#include <future>
#include <iostream>
#include <latch>
#include <map>
#include <semaphore>
#include <shared_mutex>
#include <sstream>
#include <thread>
#include <vector>

static volatile int shared, other;

template <class First, class Second> static void both(First first, Second second)
{
   std::thread one(first);
   linger();
   std::thread(second).join();
   one.join();
}

template <class First, class Second> static void either_way(First first, Second second)
{
   both(first, second);
   both(second, first);
}

extern "C" void futures_in_either_order_clean()
{
   for (bool late : {false, true}) {
      std::promise<void> promise;
      std::packaged_task<int()> task([] {
         shared = shared + 1;
         return 7;
      });
      auto result = task.get_future();
      std::thread worker([&, go = promise.get_future()] {
         late ? linger() : void();
         go.wait_for(std::chrono::seconds(100));
         task();
      });
      late ? void() : linger();
      shared = 1;
      promise.set_value();
      late ? void() : linger();
      int value = result.get();
      std::printf("%d %d\n", value, shared);
      worker.join();
   }
   try {
      std::async(std::launch::async, [] { throw std::runtime_error("thrown"); }).get();
   } catch (const std::exception &error) {
      std::puts(error.what());
   }
}

extern "C" void write_after_set_value_race()
{
   std::promise<int> promise;
   auto future = promise.get_future();
   both(
      [&] {
         promise.set_value(1);
         shared = 1; // RACE
      },
      [&] {
         other = future.get();
         other = shared; // RACE
      });
}

extern "C" void once_and_locks_clean()
{
   std::once_flag once;
   std::shared_mutex table_lock;
   std::recursive_timed_mutex counter_lock;
   std::map<int, std::string> table;
   auto work = [&] {
      std::call_once(once, [] { shared = 3; });
      {
         std::unique_lock writing(table_lock);
         table[static_cast<int>(table.size())] = std::string(40, 'x');
      }
      std::shared_lock reading(table_lock);
      std::scoped_lock counting(counter_lock);
      other = other + shared + static_cast<int>(table.at(0).size());
   };
   both(work, work);
   std::printf("%d\n", other);
}

extern "C" void atomic_flags_and_counters_clean()
{
   std::atomic<bool> ready;
   std::atomic<int> count{0};
   auto publish = [&] {
      shared = 1;
      count.fetch_add(1, std::memory_order_relaxed);
      ready.store(true, std::memory_order_release);
   };
   auto await = [&] {
      while (!ready.load(std::memory_order_acquire))
         std::this_thread::yield();
      count.store(shared, std::memory_order_relaxed);
      ready = false;
   };
   either_way(publish, await);
}

extern "C" void latch_barrier_semaphore_and_wait_clean()
{
   std::latch latch(1);
   std::barrier barrier(2);
   std::binary_semaphore semaphore(0);
   std::atomic<int> turn{0};
   both(
      [&] {
         latch.wait();
         shared = shared + 1;
         barrier.arrive_and_wait();
         semaphore.acquire();
         shared = shared + 1;
         turn = 1;
         turn.notify_one();
      },
      [&] {
         shared = 1;
         latch.count_down();
         barrier.arrive_and_wait();
         shared = shared + 1;
         semaphore.release();
         turn.wait(0);
         std::printf("%d\n", shared);
      });
}

extern "C" void last_owner_destroys_clean()
{
   auto owner = std::make_shared<std::vector<int>>(100, 1);
   std::weak_ptr<std::vector<int>> watcher = owner;
   auto use = [watcher](std::shared_ptr<std::vector<int>> mine) {
      linger();
      std::printf("%d %d\n", mine->back(), watcher.lock()->front());
   };
   std::jthread one(use, owner), two(use, owner);
   owner.reset();
}

extern "C" void shared_ptr_guards_not_its_object_race()
{
   auto owner = std::make_shared<int>();
   auto work = [owner] {
      *owner = 1; // RACE
   };
   both(work, work);
}

extern "C" void containers_and_delete_race()
{
   static std::vector<int> numbers;
   static std::string text;
   static int *block = new int[4]();
   in_tasks(
      [] {
         numbers.push_back(1);         // RACE
         text += "longer than inline"; // RACE
         shared = block[2];            // RACE
      },
      [] {
         other = static_cast<int>(numbers.size()); // RACE
         other = static_cast<int>(text.size());    // RACE
         delete[] block;                           // RACE
      });
}

static void throw_through_frames(int depth)
{
   std::string local(50, 'x');
   volatile int frame[20] = {depth};
   if (frame[0])
      throw_through_frames(depth - 1);
   if (!local.empty())
      throw std::runtime_error(local);
}

static void use_the_library()
{
   static const std::string greeting(30, 'g');
   thread_local std::vector<int> scratch;
   scratch.push_back(1);
   try {
      throw_through_frames(3);
   } catch (const std::exception &error) {
      std::ostringstream text;
      text << error.what() << 1.5 << 42;
      std::cout << greeting << text.str() << 7 << std::endl;
   }
   struct alignas(128) Wide {
      int value;
   };
   std::make_unique<Wide>()->value = 1;
}

extern "C" void exceptions_streams_and_statics_clean()
{
   in_tasks(use_the_library, use_the_library);
   on_threads(use_the_library, use_the_library);
}

extern "C" void shared_string_stream_race()
{
   static std::ostringstream text;
   Side *print = [] {
      text << 42; // RACE
   };
   in_tasks(print, print);
}

static void print_word()
{
   std::cout << "word"; // RACE
}

extern "C" void cout_without_stdio_race()
{
   std::ios::sync_with_stdio(false);
   both(print_word, print_word);
}

extern "C" void cout_without_stdio_under_a_lock_clean()
{
   std::ios::sync_with_stdio(false);
   std::mutex mutex;
   auto print = [&] {
      std::lock_guard guard(mutex);
      std::cout << 1.5 << std::endl;
   };
   both(print, print);
}
