/* The entry points that gcc calls from libgomp's version node GOMP_5.1.3 on.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_TESTS_NEXT_LIBGOMP_H
#define SFGRIND_TESTS_NEXT_LIBGOMP_H

#include <stdbool.h>

/* Returned in one register, as gcc's complex int is. */
typedef struct {
   int count, number;
} Share;
typedef long Unused;

Share GOMP_loop_static_worksharing(unsigned long long iterations);
Share GOMP_loop_static_worksharing_start(unsigned long long iterations);
void GOMP_loop_static_worksharing_dispatch(long first, long count);
void GOMP_loop_static_worksharing_end(void);
Share GOMP_distribute_static_worksharing(unsigned long long iterations);
Share GOMP_distribute_static_worksharing_start(unsigned long long iterations);
void GOMP_distribute_static_worksharing_dispatch(long first, long count);
void GOMP_distribute_static_worksharing_end(void);
bool GOMP_has_masked_thread_num(int filter);
bool GOMP_has_masked_thread_num_with_end(int filter);
void GOMP_masked_end(void);
void GOMP_barrier_ext(int kind);
bool GOMP_barrier_cancel_ext(int kind);
void GOMP_reduction_start(void);
void GOMP_reduction_end(void);
bool GOMP_single_start_with_end(void);
void GOMP_single_end(void);
void GOMP_scope_start_with_end(void *reductions);
void GOMP_scope_end(void);
void GOMP_interop(int device, Unused b, Unused c, Unused d, Unused e, Unused f, Unused g, Unused h,
                  Unused i, unsigned flags, void **dependences);

#endif
