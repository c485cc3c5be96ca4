// Threaded programs that know nothing of the tool.
// SPDX-License-Identifier: GPL-2.0-or-later
#include <atomic>
#include <condition_variable>
#include <cstdio>
#include <deque>
#include <future>
#include <iostream>
#include <memory>
#include <mutex>
#include <string>
#include <thread>
#include <vector>

static volatile int shared;

extern "C" void read_before_join_race()
{
   std::thread worker([] {
      shared = 1; // RACE
   });
   std::printf("%d\n", shared); // RACE
   worker.join();
}

extern "C" void read_before_get_race()
{
   auto future = std::async(std::launch::async, [] {
      shared = 2; // RACE
   });
   std::printf("%d\n", shared); // RACE
   future.get();
}

extern "C" void futures_and_promises_clean()
{
   std::promise<std::string> promise;
   std::shared_future<std::string> text = promise.get_future().share();
   std::vector<std::future<size_t>> sizes;
   for (int i = 0; i < 4; i++)
      sizes.push_back(std::async(std::launch::async, [text] {
         size_t size = text.get().size();
         return size + shared;
      }));
   shared = 1;
   promise.set_value(std::string(100, 'x'));
   for (auto &size : sizes)
      std::printf("%zu\n", size.get());
}

extern "C" void queue_hand_off_clean()
{
   std::mutex mutex;
   std::condition_variable filled;
   std::deque<std::unique_ptr<int>> queue;
   long sum = 0;
   std::thread consumer([&] {
      for (int i = 0; i < 200; i++) {
         std::unique_lock<std::mutex> hold(mutex);
         filled.wait(hold, [&] { return !queue.empty(); });
         auto item = std::move(queue.front());
         queue.pop_front();
         hold.unlock();
         sum += *item;
      }
   });
   for (int i = 0; i < 200; i++) {
      auto item = std::make_unique<int>(i);
      std::lock_guard<std::mutex> hold(mutex);
      queue.push_back(std::move(item));
      filled.notify_one();
   }
   consumer.join();
   std::printf("%ld\n", sum);
}

extern "C" void unrelated_mutex_does_not_order_race()
{
   std::mutex mutex;
   std::thread early([&] {
      shared = 3; // RACE
      std::lock_guard<std::mutex> hold(mutex);
   });
   std::this_thread::sleep_for(std::chrono::milliseconds(200));
   mutex.lock();
   mutex.unlock();
   shared = 4; // RACE
   early.join();
}

static const std::vector<int> &table()
{
   static const std::vector<int> built_once(100, 7);
   return built_once;
}

extern "C" void local_static_and_shared_ptr_clean()
{
   std::atomic<long> sum{0};
   std::vector<std::thread> threads;
   auto data = std::make_shared<std::vector<int>>(100, 1);
   for (int i = 0; i < 4; i++)
      threads.emplace_back([data, i, &sum] { sum += (*data)[i] + table()[i]; });
   data.reset();
   for (auto &thread : threads)
      thread.join();
   std::printf("%ld\n", sum.load());
}

extern "C" void cout_character_beside_text_clean()
{
   std::thread other([] { std::cout << "\n\n"; });
   std::cout << '\n';
   other.join();
}
