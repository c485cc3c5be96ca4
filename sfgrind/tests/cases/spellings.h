/* Macros for spellings.c, which the tool must find through its #include.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_TESTS_SPELLINGS_H
#define SFGRIND_TESTS_SPELLINGS_H

#include <stdatomic.h>

#define RELEASE(variable, value) atomic_store_explicit(&(variable), value, memory_order_release)
#define PUBLISH(variable) RELEASE(variable, 1)
#define ATOMICALLY _Pragma("omp atomic write")

#endif
