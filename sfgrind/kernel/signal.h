/* Signals, and the timers and requests that cause them. Each number has a channel for the process,
 * and one for each thread. A handler acts for the task that it interrupts, which follows the
 * sender.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_KERNEL_SIGNAL_H
#define SFGRIND_KERNEL_SIGNAL_H

#include "kernel/kernel_call.h"

void signal_call_begins(KernelCall *call);
void signal_call_ended(const KernelCall *call);

/* The running thread has taken this signal, or could take one of these. */
void signal_follow(UWord number);
void signals_follow_mask(ULong mask);
/* `records` is what a read of a signalfd returned. */
void signals_follow_records(UWord records, SizeT size);

/* A handler's accesses are not checked, but what it stores outside its frames is a flag. */
void signal_handler_stores(Addr address, SizeT size);

/* The program has asked for work that one of libc's own threads will do, and announce. */
void signal_note_background_work(void);

#endif
