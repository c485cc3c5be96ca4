// C++ lines that are understood, and OpenMP's attributes, which are not.
// SPDX-License-Identifier: GPL-2.0-or-later
// builds: gcc-O0 gcc-O2
// forms: source
#include <algorithm>
#include <cmath>
#include <vector>

using namespace std;

static volatile int x;

extern "C" void attribute_possible()
{
#pragma omp parallel num_threads(2)
   {
      // clang-format off
      [[omp::directive(atomic write)]] // NOLINT(clang-diagnostic-unknown-attributes)
      x = 1;
      // clang-format on
   }
}

extern "C" void vector_and_functor_race()
{
   vector<int> values(3);
   auto twice = [](int value) { return 2 * value; };
#pragma omp parallel num_threads(2)
   values[1] = max(twice(x), static_cast<int>(sqrt(double(values.size())))); // RACE
   x = values[1];
}
