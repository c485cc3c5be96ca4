// Handlers on Asio's thread pool count in a strand, or with an argument outside it.
// SPDX-License-Identifier: GPL-2.0-or-later
#include <asio/post.hpp>
#include <asio/strand.hpp>
#include <asio/thread_pool.hpp>
#include <cstdio>

static long total;

int main(int argc, char ** /* argv */) // NOLINT(bugprone-exception-escape)
{
   asio::thread_pool pool(3);
   auto strand = asio::make_strand(pool);
   for (int i = 0; i < 24; i++)
      if (argc > 1)
         asio::post(pool, [] { total++; });
      else
         asio::post(strand, [] { total++; });
   pool.join();
   printf("%ld\n", total);
}
