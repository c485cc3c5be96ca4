// Race-free workloads shaped like real programs: atomics, locks, allocation, scattered reads,
// unrolled code and short regions. Each prints a checksum that no schedule changes.
// SPDX-License-Identifier: GPL-2.0-or-later
#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <deque>
#include <map>
#include <memory>
#include <mutex>
#include <numeric>
#include <string>
#include <thread>
#include <vector>

namespace
{

constexpr int THREADS = 4;

uint64_t mix(uint64_t x)
{
   x = (x ^ x >> 31) * 0x9E3779B97F4A7C15U + 1;
   return x ^ x >> 29;
}

template <class Body> void on_threads(Body body)
{
   std::vector<std::thread> threads;
   for (int t = 0; t < THREADS; t++)
      threads.emplace_back(body, t);
   for (auto &thread : threads)
      thread.join();
}

// Builds adjacency lists with atomic counters, sorts them, and spreads a weight along the edges.
double graph(int scale)
{
   const int vertices = 20000 * scale, edges = 30 * vertices;
   std::vector<int> start(vertices + 1), target(edges);
#pragma omp parallel for
   for (int e = 0; e < edges; e++)
      __sync_fetch_and_add(&start[mix(e) % vertices + 1], 1);
   std::partial_sum(start.begin(), start.end(), start.begin());
   std::vector<int> next(start);
#pragma omp parallel for
   for (int e = 0; e < edges; e++)
      target[__sync_fetch_and_add(&next[mix(e) % vertices], 1)] = int(mix(mix(e)) % vertices);
   std::vector<double> weight(vertices, 1), spread(vertices);
   for (int round = 0; round < 4; round++) {
#pragma omp parallel for schedule(dynamic, 64)
      for (int v = 0; v < vertices; v++) {
         std::sort(&target[start[v]], &target[start[v]] + (start[v + 1] - start[v]));
         spread[v] = 0;
         for (int e = start[v]; e < start[v + 1]; e++)
            spread[v] += weight[target[e]] / 32;
      }
      weight.swap(spread);
   }
   return std::accumulate(weight.begin(), weight.end(), 0.0);
}

double histogram(int scale)
{
   std::vector<unsigned> samples(1 << 18), bins(4096);
   for (size_t i = 0; i < samples.size(); i++)
      samples[i] = unsigned(mix(i));
   for (int round = 0; round < 12 * scale; round++) {
#pragma omp parallel for
      for (size_t i = 0; i < samples.size(); i++) {
#pragma omp atomic
         bins[(samples[i] >> round % 12) % 4096]++;
      }
   }
   return bins[7] + 2.0 * bins[4000];
}

// Unrolled 5 x 5 blocks, as in an implicit flow solver: hundreds of instructions share a few lines.
struct Block {
   double at[5][5];
};

template <int Copy> __attribute__((noinline)) void subtract_product(Block &c, Block &a, Block &b)
{
#pragma GCC unroll 5
   for (int i = 0; i < 5; i++)
#pragma GCC unroll 5
      for (int j = 0; j < 5; j++)
#pragma GCC unroll 5
         for (int k = 0; k < 5; k++)
            c.at[i][j] -= a.at[i][k] * b.at[k][j] / (64 << Copy);
}

double blocks(int scale)
{
   constexpr int LINES = 64, LENGTH = 24;
   std::vector<double> result(LINES);
   for (int step = 0; step < 30 * scale; step++) {
#pragma omp parallel for
      for (int line = 0; line < LINES; line++) {
         Block row[LENGTH][3];
         for (int n = 0; n < LENGTH * 75; n++)
            row[n / 75][n / 25 % 3].at[n / 5 % 5][n % 5] = (n + line + step) % 7 * 0.1;
         for (int n = 1; n < LENGTH; n++) {
            subtract_product<0>(row[n][1], row[n][0], row[n - 1][2]);
            subtract_product<1>(row[n][2], row[n][1], row[n - 1][1]);
         }
         result[line] += row[LENGTH - 1][2].at[2][3];
      }
   }
   return std::accumulate(result.begin(), result.end(), 0.0);
}

// Searches and interpolates in tables that serial code filled, as in Monte Carlo transport.
double lookup(int scale)
{
   constexpr int TABLES = 64, POINTS = 8192;
   struct Point {
      double key, value[5];
   };
   std::vector<Point> points(TABLES * POINTS);
   for (size_t i = 0; i < points.size(); i++)
      points[i] = {double(i % POINTS), {1, 2, double(i % 5), 4, double(i % 9)}};
   long total = 0;
#pragma omp parallel for schedule(dynamic, 100) reduction(+ : total)
   for (int particle = 0; particle < 60000 * scale; particle++)
      for (int n = 0; n < 12; n++) {
         uint64_t random = mix(particle * 12UL + n);
         const Point *table = &points[random % TABLES * POINTS];
         const Point *at = std::lower_bound(table, table + POINTS - 2, double(random >> 51),
                                            [](const Point &p, double key) { return p.key < key; });
         for (int v = 0; v < 5; v++)
            total += long(at[0].value[v] + at[1].value[v]);
      }
   return double(total);
}

double stencil27(int scale)
{
   constexpr int N = 96;
   std::vector<double> from(N * N * N), to(N * N * N);
   for (size_t i = 0; i < from.size(); i++)
      from[i] = double(i % 11);
   for (int step = 0; step < 8 * scale; step++) {
#pragma omp parallel for
      for (int z = 1; z < N - 1; z++)
         for (int y = 1; y < N - 1; y++)
            for (int x = 1; x < N - 1; x++) {
               double sum = 0;
#pragma GCC unroll 27
               for (int n = 0; n < 27; n++)
                  sum += from[((z + n / 9 - 1) * N + y + n / 3 % 3 - 1) * N + x + n % 3 - 1];
               to[(z * N + y) * N + x] = sum / 27;
            }
      from.swap(to);
   }
   return from[(N / 2 * N + N / 2) * N + N / 2];
}

// One long region of short loops and barriers over a mesh, as in a hydrodynamics code.
double mesh(int scale)
{
   constexpr int CELLS = 8000;
   std::vector<int> corner(8 * CELLS);
   for (int i = 0; i < 8 * CELLS; i++)
      corner[i] = (i / 8 + i % 2 + i / 2 % 2 * 20 + i / 4 % 2 * 400) % CELLS;
   std::vector<double> node(CELLS, 1), cell(CELLS);
#pragma omp parallel
   for (int step = 0; step < 600 * scale; step++) {
#pragma omp for
      for (int c = 0; c < CELLS; c++) {
         double sum = c % 3;
#pragma GCC unroll 8
         for (int k = 0; k < 8; k++)
            sum += node[corner[8 * c + k]];
         cell[c] = sum / 9;
      }
#pragma omp for
      for (int n = 0; n < CELLS; n++)
         node[n] = (node[n] + cell[n]) / 2;
   }
   return node[CELLS / 2];
}

double buckets(int scale)
{
   struct Bucket {
      std::mutex lock;
      long count = 0, sum = 0;
   };
   std::vector<Bucket> table(1024);
   on_threads([&](int t) {
      for (long i = t; i < 1000000L * scale; i += THREADS) {
         Bucket &bucket = table[mix(i) % table.size()];
         std::lock_guard<std::mutex> guard(bucket.lock);
         bucket.count++;
         bucket.sum += i % 100;
      }
   });
   return double(table[5].count + table[900].sum);
}

double words(int scale)
{
   std::vector<size_t> distinct(THREADS);
   on_threads([&](int t) {
      for (int text = 0; text < 10 * scale; text++) {
         std::map<std::string, int> counts;
         for (int i = 0; i < 6000; i++)
            counts["a word too long to fit " + std::to_string(mix(i + text + t) % 3000)]++;
         distinct[t] += counts.size();
      }
   });
   return double(std::accumulate(distinct.begin(), distinct.end(), size_t{0}));
}

// Messages that share one owner of their settings go through a queue to three workers.
double messages(int scale)
{
   struct Message {
      std::shared_ptr<const std::vector<int>> settings;
      std::vector<int> payload;
   };
   auto settings = std::make_shared<const std::vector<int>>(64, 3);
   std::mutex lock;
   std::condition_variable changed;
   std::deque<Message> queue;
   bool closed = false;
   std::atomic<long> total{0};
   on_threads([&](int t) {
      for (int i = 0; t == 0 && i < 60000 * scale; i++) {
         Message message{settings, std::vector<int>(64, i % 5)};
         std::unique_lock<std::mutex> guard(lock);
         changed.wait(guard, [&] { return queue.size() < 1024; });
         queue.push_back(std::move(message));
         closed = i + 1 == 60000 * scale;
         if (queue.size() == 512 || closed)
            changed.notify_all();
      }
      while (t != 0) {
         std::unique_lock<std::mutex> guard(lock);
         if (queue.empty())
            changed.notify_all();
         changed.wait(guard, [&] { return closed || queue.size() >= 512; });
         if (queue.empty())
            return;
         Message message = std::move(queue.front());
         queue.pop_front();
         if (queue.size() == 511)
            changed.notify_all();
         guard.unlock();
         total += std::inner_product(message.payload.begin(), message.payload.end(),
                                     message.settings->begin(), 0L);
      }
   });
   return double(total);
}

// Each thread updates a large table of its own at random places, as a compressor does.
double tables(int scale)
{
   std::vector<uint64_t> sums(THREADS);
   on_threads([&](int t) {
      std::vector<unsigned> table(1 << 20);
      uint64_t state = t, sum = 0;
#pragma GCC unroll 4
      for (unsigned i = 0; i < 4000000U * scale; i++) {
         state = mix(state);
         sum += table[state >> 44];
         table[state >> 44] = i;
      }
      sums[t] = sum % 1000;
   });
   return double(std::accumulate(sums.begin(), sums.end(), uint64_t{0}));
}

// One connection whose many fields are read under its lock at every step, as in a database.
double fields(int scale)
{
   static struct {
      std::mutex lock;
      volatile int setting[24];
      long steps;
   } connection;
   on_threads([&](int) {
      for (int step = 0; step < 100000 * scale; step++) {
         std::lock_guard<std::mutex> guard(connection.lock);
         long cost = 1;
#pragma GCC unroll 24
         for (int setting : connection.setting)
            cost += setting;
         connection.steps += cost;
      }
   });
   return double(connection.steps);
}

const struct {
   const char *name;
   double (*run)(int scale);
} workloads[] = {{"graph", graph},     {"histogram", histogram}, {"blocks", blocks},
                 {"lookup", lookup},   {"stencil27", stencil27}, {"mesh", mesh},
                 {"buckets", buckets}, {"words", words},         {"messages", messages},
                 {"tables", tables},   {"fields", fields}};

} // namespace

int main(int argc, char **argv)
{
   for (const auto &workload : workloads)
      if (argc > 1 && !std::strcmp(argv[1], workload.name)) {
         std::printf("%.6f\n", workload.run(argc > 2 ? std::atoi(argv[2]) : 1));
         return 0;
      }
   std::fprintf(stderr, "usage: workloads NAME [SCALE]\n");
   return 2;
}
