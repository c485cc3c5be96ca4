/* fork, exec, signals, pipes and raw futexes among threads and tasks.
   SPDX-License-Identifier: GPL-2.0-or-later */
// builds: gcc-O0
#define _GNU_SOURCE // NOLINT(bugprone-reserved-identifier)
#include "two_sides.h"
#include <setjmp.h>
#include <signal.h>
#include <sys/syscall.h>
#include <sys/wait.h>

static volatile int shared, other;

static void increment(void)
{
   shared++;
}

static int status_of(pid_t child)
{
   int status;
   REQUIRE(waitpid(child, &status, 0) == child && WIFEXITED(status));
   return WEXITSTATUS(status);
}

static void fork_and_use_threads(void)
{
   pid_t child = fork();
   if (!child) {
      increment();
      pthread_join(start_thread(increment), NULL);
      _exit(0);
   }
   REQUIRE(status_of(child) == 0);
}

void forked_child_has_its_own_memory_clean(void)
{
   on_threads(increment, fork_and_use_threads);
   in_tasks(increment, fork_and_use_threads);
}

static void write_in_child(void)
{
   shared = 1; // RACE
}

void forked_child_race(void)
{
   pid_t child = fork();
   if (!child)
      on_threads(write_in_child, write_in_child);
   exit(child ? status_of(child) : 0);
}

static void run_commands(void)
{
   REQUIRE(system("exit 0") == 0);          // NOLINT(cert-env33-c)
   FILE *output = popen("echo hello", "r"); // NOLINT(cert-env33-c)
   char line[20];
   fputs(fgets(line, sizeof line, output), stdout);
   pclose(output);
}

void commands_from_threads_clean(void)
{
   on_threads(run_commands, run_commands);
}

void exec_unchecked(void)
{
   on_threads(increment, linger);
   execl("/bin/true", "true", NULL);
}

static volatile sig_atomic_t signals;
static sigjmp_buf recovery;

static void count_signal(int number)
{
   volatile char frame[500];
   frame[number] = 1;
   signals += frame[number];
}

static void raise_signal(void)
{
   raise(SIGUSR1);
}

static void handle_on_own_stack(int number, void (*handler)(int))
{
   static char stack[1 << 16];
   sigaltstack(&(stack_t){.ss_sp = stack, .ss_size = sizeof stack}, NULL);
   sigaction(number, &(struct sigaction){.sa_handler = handler, .sa_flags = SA_ONSTACK}, NULL);
}

void handlers_are_no_tasks_clean(void)
{
   signal(SIGUSR1, count_signal);
   in_tasks(raise_signal, raise_signal);
   handle_on_own_stack(SIGUSR1, count_signal);
   in_tasks(raise_signal, raise_signal);
   on_threads(raise_signal, linger);
   printf("%d\n", signals);
}

static void jump_out(int number)
{
   siglongjmp(recovery, number);
}

static void write_after_handlers(void)
{
   raise(SIGUSR1);
   if (!sigsetjmp(recovery, 1))
      raise(SIGUSR2);
   shared = 1; // RACE
}

static void read_shared(void)
{
   other = shared; // RACE
}

void checking_resumes_after_handlers_race(void)
{
   signal(SIGUSR1, count_signal);
   handle_on_own_stack(SIGUSR2, jump_out);
   in_tasks(write_after_handlers, read_shared);
}

static sigset_t user_signal;

static void await_signal(void)
{
   int number;
   sigwait(&user_signal, &number);
   printf("%d\n", shared);
}

void signal_to_a_waiting_thread_orders_clean(void)
{
   sigemptyset(&user_signal);
   sigaddset(&user_signal, SIGUSR1);
   pthread_sigmask(SIG_BLOCK, &user_signal, NULL);
   pthread_t thread = start_thread(await_signal);
   shared = 1;
   pthread_kill(thread, SIGUSR1);
   pthread_join(thread, NULL);
}

static int pipe_ends[2];

static void send_byte(void)
{
   shared = 1;
   REQUIRE(write(pipe_ends[1], "", 1) == 1);
}

static void receive_byte(void)
{
   char byte;
   REQUIRE(read(pipe_ends[0], &byte, 1) == 1);
   printf("%d\n", shared);
}

void pipe_orders_clean(void)
{
   REQUIRE(!pipe(pipe_ends));
   on_threads(receive_byte, send_byte);
}

static void outlive_main(void)
{
   linger();
   printf("%d\n", shared);
}

void main_thread_leaves_first_clean(void)
{
   shared = 1;
   start_thread(outlive_main);
   pthread_exit(NULL);
}

void exit_while_threads_run_clean(void)
{
   start_thread((Side *)(void *)pause);
   linger();
}
