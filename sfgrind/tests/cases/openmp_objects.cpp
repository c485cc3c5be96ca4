/* OpenMP with C++ objects.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
// builds: gcc-O0 gcc-O2 clang-O2 gcc-libomp-O2
#include <cstdio>
#include <iostream>
#include <map>
#include <omp.h>
#include <sstream>
#include <string>
#include <vector>

static size_t sizes[1500];

extern "C" void firstprivate_constructors_clean()
{
#pragma omp parallel
#pragma omp single
   {
      std::string text(40, 'x');
      for (size_t i = 0; i < sizeof sizes / sizeof *sizes; i++) {
#pragma omp task firstprivate(text)
         sizes[i] = text.append("y").size();
         text[i % 40] = 'z';
      }
#pragma omp taskwait
#pragma omp taskloop firstprivate(text) num_tasks(6)
      for (int i = 0; i < 6; i++)
         sizes[i] += text.append("y").size();
   }
   std::printf("%zu\n", sizes[5]);
}

extern "C" void private_containers_and_streams_clean()
{
   std::map<int, std::string> all;
#pragma omp parallel
   {
      std::map<int, std::string> mine;
#pragma omp for schedule(dynamic) nowait
      for (int i = 0; i < 60; i++) {
         std::ostringstream text;
         text << i * 0.5;
         mine[i] = text.str();
         std::cout << "" << std::flush;
      }
#pragma omp critical
      all.insert(mine.begin(), mine.end());
   }
   std::cout << all[7] << '\n';
}

extern "C" void thread_local_container_in_tasks_clean()
{
#pragma omp parallel
#pragma omp single
   for (int i = 0; i < 60; i++)
#pragma omp task
   {
      thread_local std::map<int, int> cache;
      sizes[i] = ++cache[i % 7];
   }
}

extern "C" void shared_vector_race()
{
   std::vector<int> found;
   found.reserve(100);
#pragma omp parallel for schedule(dynamic)
   for (int i = 0; i < 4; i++)
      found.push_back(i); // RACE
}

extern "C" void locale_caches_clean()
{
#pragma omp parallel num_threads(3)
   {
      const auto &types = std::use_facet<std::ctype<char>>(std::locale());
      volatile char same = types.narrow(types.widen('a'), '?');
      (void)same;
   }
}

// Growing a string and turning a tree are rare paths, which only one thread may take twice.
extern "C" void containers_by_thread_number_clean()
{
   std::vector<std::string> logs(omp_get_max_threads());
   std::vector<std::map<int, int>> counts(omp_get_max_threads());
#pragma omp parallel
#pragma omp single
   for (int i = 0; i < 80; i++) {
#pragma omp task shared(logs, counts)
      {
         logs[omp_get_thread_num()] += "ab";
         counts[omp_get_thread_num()][i * 7 % 11]++;
      }
   }
   size_t length = 0;
   for (const std::string &log : logs)
      length += log.size();
   std::printf("%zu\n", length);
}
