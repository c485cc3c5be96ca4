/* LLVM's C++ library and unwinder.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
// builds: clang-O0 clang-O2
// needs: libc++-dev libc++abi-dev
// flags: -stdlib=libc++
#include <atomic>
#include <cstdio>
#include <future>
#include <iostream>
#include <memory>
#include <thread>
#include <unistd.h>

static int data;

template <class Body> static void on_two_threads(Body body)
{
   std::thread one(body), other(body);
   one.join();
   other.join();
}

extern "C" void exceptions_clean()
{
   on_two_threads([] {
      try {
         throw std::runtime_error("thrown");
      } catch (const std::exception &error) {
         std::puts(error.what());
      }
   });
}

extern "C" void streams_and_shared_pointers_clean()
{
   auto shared = std::make_shared<int>(3);
   on_two_threads([shared] {
      std::weak_ptr<int> weak = shared;
      std::cout << *weak.lock();
   });
}

extern "C" void flag_and_future_clean()
{
   std::atomic<bool> ready{false};
   auto future = std::async(std::launch::async, [&] {
      data = 1;
      ready.store(true, std::memory_order_release);
      return 2;
   });
   while (!ready.load(std::memory_order_acquire))
      std::this_thread::yield();
   std::printf("%d ", data);
   std::printf("%d\n", future.get());
}

extern "C" void read_before_get_race()
{
   auto future = std::async(std::launch::async, [] { data = 1; });
   usleep(50000);
   std::printf("%d\n", data);
   future.get();
}
