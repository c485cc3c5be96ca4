/* One thread hands a value to another, by a given pair of functions.
   SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_TESTS_HAND_OVER_H
#define SFGRIND_TESTS_HAND_OVER_H

#include "two_sides.h"

static volatile int payload;
static Side *sending, *receiving;

static inline void write_then_send(void)
{
   payload = 1;
   sending();
}

static inline void send_then_write(void)
{
   sending();
   payload = 1;
}

static inline void receive_then_read(void)
{
   receiving();
   printf("%d\n", payload);
}

/* The receiver is waiting when the value is sent. */
static inline void hand_over(Side *send, Side *receive)
{
   sending = send, receiving = receive;
   on_threads(receive_then_read, write_then_send);
}

/* The sender has finished when the receiver starts. */
static inline void hand_over_early(Side *send, Side *receive)
{
   sending = send, receiving = receive;
   on_threads(write_then_send, receive_then_read);
}

/* A race: the value is written too late, though before it is received. */
static inline void write_after_sending(Side *send, Side *receive)
{
   sending = send, receiving = receive;
   on_threads(send_then_write, receive_then_read);
}

#endif
