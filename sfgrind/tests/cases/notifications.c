/* Signals, timers, queues and semaphores of the kernel, and stream locks.
   SPDX-License-Identifier: GPL-2.0-or-later */
// races-in: *_then_* receive_then_read
// builds: gcc-O0
#define _GNU_SOURCE // NOLINT(bugprone-reserved-identifier)
#include "hand_over.h"
#include <aio.h>
#include <fcntl.h>
#include <mqueue.h>
#include <poll.h>
#include <semaphore.h>
#include <signal.h>
#include <sys/msg.h>
#include <sys/sem.h>
#include <sys/signalfd.h>
#include <sys/time.h>
#include <time.h>

static int id;
static mqd_t queue;
static sem_t posted;
static sigset_t awaited;

static void open_queue(void)
{
   char name[40];
   sprintf(name, "/sfgrind-%d", getpid());
   queue =
      mq_open(name, O_RDWR | O_CREAT, 0600, &(struct mq_attr){.mq_maxmsg = 1, .mq_msgsize = 8});
   REQUIRE(queue >= 0 && !mq_unlink(name));
}

static void enqueue(void)
{
   REQUIRE(!mq_send(queue, "", 1, 0));
}

static void dequeue(void)
{
   REQUIRE(mq_receive(queue, (char[8]){0}, 8, NULL) == 1);
}

void posix_queue_clean(void)
{
   open_queue();
   hand_over(enqueue, dequeue);
   hand_over_early(enqueue, dequeue);
}

void posix_queue_too_soon_race(void)
{
   open_queue();
   write_after_sending(enqueue, dequeue);
}

static void remove_messages(void)
{
   msgctl(id, IPC_RMID, NULL);
}

static void open_messages(void)
{
   REQUIRE((id = msgget(IPC_PRIVATE, 0600)) >= 0);
   atexit(remove_messages);
}

static void send_first_type(void)
{
   REQUIRE(!msgsnd(id, (long[]){1, 0}, 1, 0));
}

static void send_second_type(void)
{
   REQUIRE(!msgsnd(id, (long[]){2, 0}, 1, 0));
}

static void receive_first_type(void)
{
   REQUIRE(msgrcv(id, (long[2]){0}, 1, 1, 0) == 1);
}

void system_v_queue_clean(void)
{
   open_messages();
   hand_over(send_first_type, receive_first_type);
   hand_over_early(send_first_type, receive_first_type);
}

void system_v_queue_too_soon_race(void)
{
   open_messages();
   write_after_sending(send_first_type, receive_first_type);
}

void message_of_another_type_race(void)
{
   open_messages();
   send_first_type();
   hand_over_early(send_second_type, receive_first_type);
}

static void remove_set(void)
{
   semctl(id, 0, IPC_RMID);
}

static void open_set(void)
{
   REQUIRE((id = semget(IPC_PRIVATE, 2, 0600)) >= 0);
   atexit(remove_set);
}

static void raise_first(void)
{
   REQUIRE(!semop(id, &(struct sembuf){0, 1, 0}, 1));
}

static void raise_second(void)
{
   REQUIRE(!semop(id, &(struct sembuf){1, 1, 0}, 1));
}

static void lower_first(void)
{
   REQUIRE(!semop(id, &(struct sembuf){0, -1, 0}, 1));
}

static void await_zero(void)
{
   REQUIRE(!semop(id, &(struct sembuf){0, 0, 0}, 1));
}

static void set_first(void)
{
   REQUIRE(!semctl(id, 0, SETVAL, 1));
}

void system_v_semaphore_clean(void)
{
   open_set();
   hand_over(raise_first, lower_first);
   hand_over_early(raise_first, lower_first);
}

void system_v_semaphore_too_soon_race(void)
{
   open_set();
   write_after_sending(raise_first, lower_first);
}

void semaphore_set_or_zero_clean(void)
{
   open_set();
   hand_over(set_first, lower_first);
   raise_first();
   hand_over(lower_first, await_zero);
}

void another_semaphore_race(void)
{
   open_set();
   raise_first();
   hand_over_early(raise_second, lower_first);
}

static void block_signals(void)
{
   sigaddset(&awaited, SIGUSR1);
   sigaddset(&awaited, SIGALRM);
   pthread_sigmask(SIG_BLOCK, &awaited, NULL);
   signal(SIGUSR2, SIG_IGN);
   id = signalfd(-1, &awaited, 0);
}

static void signal_process(void)
{
   kill(getpid(), SIGUSR1);
}

static void send_other_signal(void)
{
   kill(getpid(), SIGUSR2);
}

static void take_signal(void)
{
   REQUIRE(sigwaitinfo(&awaited, NULL) > 0);
}

static void read_signal(void)
{
   struct signalfd_siginfo taken;
   REQUIRE(read(id, &taken, sizeof taken) == sizeof taken);
}

static void poll_signal(void)
{
   REQUIRE(poll(&(struct pollfd){id, POLLIN, 0}, 1, -1) == 1);
}

void signalfd_clean(void)
{
   block_signals();
   hand_over(signal_process, read_signal);
   hand_over_early(signal_process, read_signal);
}

void signalfd_too_soon_race(void)
{
   block_signals();
   write_after_sending(signal_process, read_signal);
}

void polled_signalfd_clean(void)
{
   block_signals();
   hand_over(signal_process, poll_signal);
}

void another_signal_race(void)
{
   block_signals();
   signal_process();
   hand_over_early(send_other_signal, read_signal);
}

static volatile sig_atomic_t flag;
static int wake_up[2];
static pthread_t main_thread;

static void post(int number)
{
   (void)number;
   sem_post(&posted);
}

static void set_flag(int number)
{
   flag = number;
}

static void write_to_pipe(int number)
{
   REQUIRE(write(wake_up[1], &number, 1) == 1);
}

/* The handler runs on the main thread, which neither sends nor receives. */
static void handle(void (*handler)(int))
{
   sem_init(&posted, 0, 0);
   REQUIRE(!pipe(wake_up));
   signal(SIGUSR1, handler);
   main_thread = pthread_self();
}

static void signal_main(void)
{
   pthread_kill(main_thread, SIGUSR1);
}

static void await_post(void)
{
   while (sem_wait(&posted))
      continue;
}

static void await_flag(void)
{
   while (!flag)
      linger();
}

static void await_byte(void)
{
   while (read(wake_up[0], &(char){0}, 1) != 1)
      continue;
}

void handler_posts_clean(void)
{
   handle(post);
   hand_over(signal_main, await_post);
   hand_over_early(signal_main, await_post);
}

void handler_posts_too_soon_race(void)
{
   handle(post);
   write_after_sending(signal_main, await_post);
}

void handler_writes_clean(void)
{
   handle(write_to_pipe);
   hand_over(signal_main, await_byte);
   hand_over_early(signal_main, await_byte);
}

void handler_writes_too_soon_race(void)
{
   handle(write_to_pipe);
   write_after_sending(signal_main, await_byte);
}

void handler_sets_flag_clean(void)
{
   handle(set_flag);
   hand_over(signal_main, await_flag);
}

void handler_sets_flag_too_soon_race(void)
{
   handle(set_flag);
   write_after_sending(signal_main, await_flag);
}

static void post_from_thread(union sigval unused)
{
   (void)unused;
   printf("%d\n", payload);
   sem_post(&posted);
}

static timer_t timer;
static struct sigevent by_thread = {.sigev_notify = SIGEV_THREAD,
                                    .sigev_notify_function = post_from_thread};

static void open_timer(struct sigevent *event)
{
   sem_init(&posted, 0, 0);
   REQUIRE(!timer_create(CLOCK_MONOTONIC, event, &timer));
}

static void arm_timer(void)
{
   timer_settime(timer, 0, &(struct itimerspec){.it_value.tv_nsec = 1000}, NULL);
}

static void arm_interval_timer(void)
{
   setitimer(ITIMER_REAL, &(struct itimerval){.it_value.tv_usec = 1}, NULL);
}

void timer_signal_clean(void)
{
   block_signals();
   open_timer(NULL);
   hand_over(arm_timer, take_signal);
   hand_over_early(arm_timer, take_signal);
}

void timer_signal_too_soon_race(void)
{
   block_signals();
   open_timer(NULL);
   write_after_sending(arm_timer, take_signal);
}

void interval_timer_clean(void)
{
   block_signals();
   hand_over(arm_interval_timer, take_signal);
   hand_over_early(arm_interval_timer, take_signal);
}

void timer_thread_clean(void)
{
   open_timer(&by_thread);
   hand_over(arm_timer, await_post);
   hand_over_early(arm_timer, await_post);
}

// races-in: send_then_write receive_then_read post_from_thread
void timer_thread_too_soon_race(void)
{
   open_timer(&by_thread);
   write_after_sending(arm_timer, await_post);
}

void queue_starts_a_thread_clean(void)
{
   open_queue();
   sem_init(&posted, 0, 0);
   REQUIRE(!mq_notify(queue, &by_thread));
   hand_over(enqueue, await_post);
}

static void read_in_background(void)
{
   static char byte;
   static struct aiocb requests[2], *next = requests;
   *next = (struct aiocb){
      .aio_fildes = id, .aio_buf = &byte, .aio_nbytes = 1, .aio_sigevent = by_thread};
   REQUIRE(!aio_read(next++));
}

void asynchronous_read_clean(void)
{
   id = open("/dev/zero", O_RDONLY);
   sem_init(&posted, 0, 0);
   hand_over(read_in_background, await_post);
   hand_over_early(read_in_background, await_post);
}

static FILE *streams[2];

static void count_under(FILE *stream)
{
   flockfile(stream);
   REQUIRE(!ftrylockfile(stream));
   funlockfile(stream);
   payload++; // RACE
   __putc_unlocked_body('x', stream);
   funlockfile(stream);
   fputs("more", stream);
}

static void count_under_first(void)
{
   count_under(streams[0]);
}

static void count_under_second(void)
{
   count_under(streams[1]);
}

void two_stream_locks_race(void)
{
   streams[0] = tmpfile(), streams[1] = tmpfile();
   on_threads(count_under_first, count_under_second);
}

void stream_lock_clean(void)
{
   streams[0] = tmpfile();
   on_threads(count_under_first, count_under_first);
}
