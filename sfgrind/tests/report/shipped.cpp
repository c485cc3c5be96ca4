// One race in an inlined function, beside a hand-over that only an atomic flag orders.
// SPDX-License-Identifier: GPL-2.0-or-later
#include <atomic>
#include <cstdio>
#include <thread>

struct Cell {
   long mass;
   double speed[3];
};

struct Grid {
   int size;
   Cell cell[4];
} grid;

std::atomic<int> ready;
long handed;

static inline __attribute__((always_inline)) void push(Cell &cell)
{
   cell.speed[1] += 1;
}

int main()
{
   std::thread other([] {
      push(grid.cell[2]);
      handed = 1;
      ready.store(1, std::memory_order_release);
   });
   push(grid.cell[2]);
   while (!ready.load(std::memory_order_acquire))
      std::this_thread::yield();
   std::printf("%ld\n", handed);
   other.join();
}
