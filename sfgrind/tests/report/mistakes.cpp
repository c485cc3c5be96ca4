// Everyday mistakes, chosen by the first letter of the argument. The files in released/ go by the
// names of its functions.
// SPDX-License-Identifier: GPL-2.0-or-later
#include <vector>
#include <map>
#include <string>
#include <cstdio>
#include <cmath>
namespace sim
{
template <typename T, int N> struct Histogram {
   std::vector<T> bins = std::vector<T>(N);
   long total = 0;
   void add(double x)
   {
      bins[int(x * N) % N] += 1;
   }
};
template <typename T> std::vector<T> select(const std::vector<T> &in, T cut)
{
   std::vector<T> out;
#pragma omp parallel for
   for (size_t i = 0; i < in.size(); i++)
      if (in[i] > cut)
         out.push_back(in[i]);
   return out;
}
template <typename H> void fill(H &h, const std::vector<double> &v)
{
#pragma omp parallel for
   for (size_t i = 0; i < v.size(); i++)
      h.add(v[i]);
}
std::map<std::string, int> counts;
double grand_total;
} // namespace sim
int main(int argc, char **argv)
{
   std::vector<double> v(2000);
   for (size_t i = 0; i < v.size(); i++)
      v[i] = std::fmod(i * 0.618, 1.0);
   switch (argv[argc - 1][0]) {
   case 'h': {
      sim::Histogram<long, 16> h;
      sim::fill(h, v);
      printf("%ld\n", h.bins[0]);
      break;
   }
   case 'p':
      printf("%zu\n", sim::select(v, 0.5).size());
      break;
   case 'm':
#pragma omp parallel for
      for (int i = 0; i < 200; i++)
         sim::counts[std::to_string(i % 20)]++;
      break;
   case 's': {
      double sum = 0;
#pragma omp parallel for
      for (size_t i = 0; i < v.size(); i++)
         sum += v[i];
      printf("%f\n", sum);
      break;
   }
   case 'g':
#pragma omp parallel for
      for (size_t i = 0; i < v.size(); i++)
         sim::grand_total += v[i];
      break;
   case 'd':
#pragma omp parallel for
      for (size_t i = 1; i < v.size(); i++)
         v[i] = v[i - 1] + 1;
      printf("%f\n", v.back());
   }
}
