/* Verdicts that rest on what the code does with a value, and on whose call it is.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include <atomic>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <mutex>
#include <omp.h>
#include <string>
#include <thread>
#include <unistd.h>

int done, late[8], limit, scaled[64];

namespace
{
std::atomic<bool> busy;
volatile long total;
char label[64], *volatile block;
std::string journal(300, 'x');
void *(*volatile copy_function)(void *, const void *, size_t) = std::memcpy;

template <class Job> void twice(Job job)
{
   std::thread one([job] { job(); });
   usleep(30000);
   std::thread other([job] { job(); });
   one.join();
   other.join();
}
} // namespace

/* 135 is also the opcode of an exchange. */
extern "C" void constant_like_an_opcode_race()
{
#pragma omp parallel for num_threads(8)
   for (int i = 0; i < 8; i++) {
#pragma omp atomic // RACE
      done++;
      if (done > 135) // RACE
         late[i] = 1;
   }
}

extern "C" void stored_flag_is_no_lock_race()
{
   twice([] {
      busy = true;
      total = total + 1; // RACE
      busy.store(false);
   });
}

extern "C" void tested_exchange_is_a_lock_clean()
{
   twice([] {
      while (busy.exchange(true))
         std::this_thread::yield();
      total = total + 1;
      busy = false;
   });
}

// doubt: never
extern "C" void thread_ends_in_memcpy_race()
{
   size_t size = 40 + done;
   twice([size] { std::memcpy(label, journal.data(), size); }); // RACE
}

// doubt: never
extern "C" void thread_ends_in_a_call_through_a_pointer_race()
{
   twice([] { copy_function(label, journal.data(), 40); }); // RACE
}

extern "C" void thread_ends_in_append_race()
{
   twice([] { journal.append(label); }); // RACE
}

// doubt: never
extern "C" void thread_ends_in_free_race()
{
   block = static_cast<char *>(std::malloc(8));
   std::thread one([] { *block = 1; }); // RACE
   usleep(30000);
   std::thread other([] { std::free(block); }); // RACE
   one.join();
   other.join();
}

// doubt: never
extern "C" void once_ends_in_memcpy_race()
{
   twice([] {
      std::once_flag own;
      std::call_once(own, [] { copy_function(label, journal.data(), 40); }); // RACE
   });
}
