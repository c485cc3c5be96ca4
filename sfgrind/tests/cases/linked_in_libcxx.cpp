// LLVM's C++ library as a part of the program.
// SPDX-License-Identifier: GPL-2.0-or-later
// builds: clang-O2
// needs: libc++-dev libc++abi-dev
// flags: -stdlib=libc++ -static-libstdc++
#include "two_sides.h"
#include <iostream>

static int slowly()
{
   linger();
   linger();
   return getpid() > 0;
}

static void use_static()
{
   static const int value = slowly();
   printf("%d\n", value);
}

static void print()
{
   std::cout << '\n' << "\n\n";
}

extern "C" void cout_clean()
{
   on_threads(print, print);
}

extern "C" void local_static_clean()
{
   on_threads(use_static, use_static);
}
