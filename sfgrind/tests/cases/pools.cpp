// A pool that the program makes of threads, a mutex and a queue.
// SPDX-License-Identifier: GPL-2.0-or-later
#include <array>
#include <atomic>
#include <condition_variable>
#include <cstdio>
#include <deque>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

namespace
{

using Job = std::function<void()>;

__attribute__((noinline)) void run_job(const Job &job)
{
   job();
   asm volatile("");
}

class Pool
{
 public:
   explicit Pool(int size)
   {
      workers.reserve(size);
      for (int i = 0; i < size; i++)
         workers.emplace_back([this] { work(); });
   }
   Pool(const Pool &) = delete;
   Pool &operator=(const Pool &) = delete;

   ~Pool()
   {
      {
         const std::lock_guard<std::mutex> hold(mutex);
         closing = true;
      }
      changed.notify_all();
      for (std::thread &worker : workers)
         worker.join();
   }

   void submit(Job job)
   {
      const std::lock_guard<std::mutex> hold(mutex);
      jobs.push_back(std::move(job));
      changed.notify_one();
   }

 private:
   void work()
   {
      for (;;) {
         std::unique_lock<std::mutex> hold(mutex);
         changed.wait(hold, [this] { return closing || !jobs.empty(); });
         if (jobs.empty())
            return;
         const Job job = std::move(jobs.front());
         jobs.pop_front();
         hold.unlock();
         run_job(job);
      }
   }

   std::mutex mutex;
   std::condition_variable changed;
   std::deque<Job> jobs;
   std::vector<std::thread> workers;
   bool closing = false;
};

constexpr int JOBS = 24;
long total;
std::array<long, JOBS> results;

void add_to_total()
{
   total++; // RACE
}

void submit_additions(int workers)
{
   Pool pool(workers);
   for (int i = 0; i < JOBS; i++)
      pool.submit(add_to_total);
}

} // namespace

extern "C" void jobs_are_spread_over_workers_race()
{
   submit_additions(4);
}

// vgopts: --task-fn=*run_job
// forms: source moved
// races-in: add_to_total
extern "C" void named_jobs_of_one_worker_race()
{
   submit_additions(1);
}

// vgopts: --task-fn=*run_job
// forms: source moved
extern "C" void named_jobs_with_scratch_clean()
{
   {
      Pool pool(2);
      for (int i = 0; i < JOBS; i++)
         pool.submit([i] {
            thread_local std::vector<long> scratch;
            scratch.assign(4, i);
            results.at(i) = scratch.back();
         });
   }
   printf("%ld\n", results.back());
}

// vgopts: --task-fn=*run_job
// forms: source moved
extern "C" void named_job_follows_what_its_submitter_awaited_clean()
{
   std::atomic<bool> done{false};
   Pool pool(1);
   pool.submit([&] {
      total = 1;
      done = true;
   });
   while (!done)
      std::this_thread::yield();
   pool.submit([] { printf("%ld\n", total); });
}
