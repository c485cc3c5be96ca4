/* Pipes, sockets and counters, and waiting for them to be ready.
   SPDX-License-Identifier: GPL-2.0-or-later */
// races-in: *_then_* receive_then_read
// builds: gcc-O0
#define _GNU_SOURCE // NOLINT(bugprone-reserved-identifier)
#include "hand_over.h"
#include <fcntl.h>
#include <netinet/in.h>
#include <poll.h>
#include <pty.h>
#include <sys/epoll.h>
#include <sys/eventfd.h>
#include <sys/ioctl.h>
#include <sys/select.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/timerfd.h>
#include <sys/un.h>

enum { IN, OUT };
static int ends[2], others[2], epoll, listener;

static void open_pipes(void)
{
   REQUIRE(!pipe(ends) && !pipe(others));
}

static void open_pairs(void)
{
   REQUIRE(!socketpair(AF_UNIX, SOCK_STREAM, 0, ends));
   REQUIRE(!socketpair(AF_UNIX, SOCK_STREAM, 0, others));
}

static void open_counters(void)
{
   ends[IN] = eventfd(0, 0);
   ends[OUT] = dup(ends[IN]);
   others[IN] = others[OUT] = eventfd(0, 0);
}

static void put_on(int descriptor)
{
   REQUIRE(write(descriptor, &(uint64_t){1}, 8) == 8);
}

static void get_from(int descriptor)
{
   REQUIRE(read(descriptor, &(uint64_t){0}, 8) == 8);
}

static void put(void)
{
   put_on(ends[OUT]);
}

static void get(void)
{
   get_from(ends[IN]);
}

static void put_elsewhere(void)
{
   put_on(others[OUT]);
}

static void put_back(void)
{
   put_on(ends[IN]);
}

void pipe_clean(void)
{
   open_pipes();
   hand_over(put, get);
   open_pipes();
   hand_over_early(put, get);
}

void pipe_too_soon_race(void)
{
   open_pipes();
   write_after_sending(put, get);
}

void traffic_on_another_pipe_race(void)
{
   open_pipes();
   put();
   hand_over_early(put_elsewhere, get);
}

void socket_pair_clean(void)
{
   open_pairs();
   hand_over(put, get);
   open_pairs();
   hand_over_early(put, get);
}

void socket_pair_too_soon_race(void)
{
   open_pairs();
   write_after_sending(put, get);
}

void traffic_on_another_pair_race(void)
{
   open_pairs();
   put();
   hand_over_early(put_elsewhere, get);
}

void duplicated_counter_clean(void)
{
   open_counters();
   hand_over(put, get);
   open_counters();
   hand_over_early(put, get);
}

void duplicated_counter_too_soon_race(void)
{
   open_counters();
   write_after_sending(put, get);
}

void traffic_on_another_counter_race(void)
{
   open_counters();
   put();
   hand_over_early(put_elsewhere, get);
}

void traffic_the_other_way_race(void)
{
   open_pairs();
   put();
   hand_over_early(put_back, get);
}

static void close_out(void)
{
   close(ends[OUT]);
}

static void shut_out(void)
{
   shutdown(ends[OUT], SHUT_WR);
}

static void replace_out(void)
{
   dup2(others[OUT], ends[OUT]);
}

static void get_end(void)
{
   REQUIRE(read(ends[IN], &(char){0}, 1) == 0);
}

void end_of_pipe_clean(void)
{
   open_pipes();
   hand_over(close_out, get_end);
   open_pipes();
   hand_over_early(close_out, get_end);
}

void end_of_pipe_too_soon_race(void)
{
   open_pipes();
   write_after_sending(close_out, get_end);
}

void end_by_dup2_clean(void)
{
   open_pipes();
   hand_over(replace_out, get_end);
   open_pipes();
   hand_over_early(replace_out, get_end);
}

void end_of_socket_clean(void)
{
   open_pairs();
   hand_over(close_out, get_end);
   open_pairs();
   hand_over_early(close_out, get_end);
}

void shutdown_clean(void)
{
   open_pairs();
   hand_over(shut_out, get_end);
   open_pairs();
   hand_over_early(shut_out, get_end);
}

void shutdown_too_soon_race(void)
{
   open_pairs();
   write_after_sending(shut_out, get_end);
}

void data_does_not_follow_the_close_race(void)
{
   open_pipes();
   put();
   hand_over_early(close_out, get);
}

static void close_in(void)
{
   close(ends[IN]);
}

static void put_until_broken(void)
{
   while (send(ends[OUT], "", 1, MSG_NOSIGNAL) == 1)
      linger();
}

void broken_socket_clean(void)
{
   open_pairs();
   hand_over(close_in, put_until_broken);
   open_pairs();
   hand_over_early(close_in, put_until_broken);
}

static char buffer[8];

static void put_buffer(void)
{
   buffer[0] = 1;
   REQUIRE(write(ends[OUT], buffer, 8) == 8);
}

static void get_buffer(void)
{
   REQUIRE(read(ends[IN], buffer, 8) == 8);
}

void receiving_into_the_senders_buffer_clean(void)
{
   open_pipes();
   hand_over(put_buffer, get_buffer);
   open_pipes();
   hand_over_early(put_buffer, get_buffer);
}

#define ONE_MESSAGE \
   &(struct mmsghdr) \
   { \
      .msg_hdr = {.msg_iov = &(struct iovec){&byte, 1}, .msg_iovlen = 1 } \
   }

static void put_many(void)
{
   char byte = 0;
   REQUIRE(sendmmsg(ends[OUT], ONE_MESSAGE, 1, 0) == 1);
}

static void get_many(void)
{
   char byte;
   REQUIRE(recvmmsg(ends[IN], ONE_MESSAGE, 1, 0, NULL) == 1);
}

void many_messages_clean(void)
{
   open_pairs();
   hand_over(put_many, get_many);
   open_pairs();
   hand_over_early(put_many, get_many);
}

void many_messages_too_soon_race(void)
{
   open_pairs();
   write_after_sending(put_many, get_many);
}

static void poll_in(void)
{
   REQUIRE(poll(&(struct pollfd){ends[IN], POLLIN, 0}, 1, -1) == 1);
}

static void ppoll_both(void)
{
   struct pollfd both[] = {{others[IN], POLLIN, 0}, {ends[IN], POLLIN, 0}};
   REQUIRE(ppoll(both, 2, NULL, NULL) == 1);
}

static void select_in(void)
{
   fd_set set;
   FD_ZERO(&set);
   FD_SET(ends[IN], &set);
   REQUIRE(select(ends[IN] + 1, &set, NULL, NULL, NULL) == 1);
}

static void pselect_in(void)
{
   fd_set set;
   FD_ZERO(&set);
   FD_SET(ends[IN], &set);
   REQUIRE(pselect(ends[IN] + 1, &set, NULL, NULL, NULL, NULL) == 1);
}

static void ask_how_much(void)
{
   for (int size = 0; !size; linger())
      ioctl(ends[IN], FIONREAD, &size);
}

void poll_clean(void)
{
   open_counters();
   hand_over(put, poll_in);
   open_counters();
   hand_over_early(put, poll_in);
}

void poll_too_soon_race(void)
{
   open_counters();
   write_after_sending(put, poll_in);
}

void poll_for_hang_up_clean(void)
{
   open_pipes();
   hand_over(close_out, ppoll_both);
   open_pipes();
   hand_over_early(close_out, ppoll_both);
}

void select_clean(void)
{
   open_pipes();
   hand_over(put, select_in);
   open_pipes();
   hand_over_early(put, select_in);
}

void select_too_soon_race(void)
{
   open_pipes();
   write_after_sending(put, select_in);
}

void pselect_clean(void)
{
   open_pairs();
   hand_over(put, pselect_in);
   open_pairs();
   hand_over_early(put, pselect_in);
}

void bytes_waiting_clean(void)
{
   open_pipes();
   hand_over(put, ask_how_much);
   open_pipes();
   hand_over_early(put, ask_how_much);
}

static void poll_for_room(void)
{
   REQUIRE(poll(&(struct pollfd){ends[IN], POLLOUT, 0}, 1, -1) == 1);
}

void room_to_write_says_nothing_race(void)
{
   open_pairs();
   hand_over_early(put, poll_for_room);
}

static void watch(int descriptor)
{
   struct epoll_event event = {EPOLLIN | EPOLLET, {.fd = descriptor}};
   REQUIRE(!epoll_ctl(epoll, EPOLL_CTL_ADD, descriptor, &event));
}

static void open_epoll(void)
{
   open_counters();
   epoll = epoll_create1(0);
}

static void watch_in(void)
{
   watch(ends[IN]);
}

static void await_event(void)
{
   struct epoll_event event;
   REQUIRE(epoll_pwait(epoll, &event, 1, -1, NULL) == 1 && event.data.fd == ends[IN]);
}

static void poll_epoll(void)
{
   REQUIRE(poll(&(struct pollfd){epoll, POLLIN, 0}, 1, -1) == 1);
}

void epoll_clean(void)
{
   open_epoll();
   watch_in();
   hand_over(put, await_event);
   open_epoll();
   watch_in();
   hand_over_early(put, await_event);
}

void epoll_too_soon_race(void)
{
   open_epoll();
   watch_in();
   write_after_sending(put, await_event);
}

void epoll_ctl_clean(void)
{
   open_epoll();
   put();
   hand_over(watch_in, await_event);
   open_epoll();
   put();
   hand_over_early(watch_in, await_event);
}

void epoll_ctl_too_soon_race(void)
{
   open_epoll();
   put();
   write_after_sending(watch_in, await_event);
}

void nested_epoll_clean(void)
{
   open_epoll();
   watch_in();
   hand_over(put, poll_epoll);
   open_epoll();
   watch_in();
   hand_over_early(put, poll_epoll);
}

void event_of_another_descriptor_race(void)
{
   open_epoll();
   put();
   watch_in();
   watch(others[IN]);
   hand_over_early(put_elsewhere, await_event);
}

static void pass_on(void)
{
   REQUIRE(splice(others[IN], NULL, ends[OUT], NULL, 8, 0) == 8);
}

static void copy_on(void)
{
   REQUIRE(tee(others[IN], ends[OUT], 8, 0) == 8);
}

static void put_pages(void)
{
   static uint64_t word;
   REQUIRE(vmsplice(ends[OUT], &(struct iovec){&word, 8}, 1, 0) == 8);
}

void splice_clean(void)
{
   open_pipes();
   start_thread(pass_on);
   hand_over(put_elsewhere, get);
   open_pipes();
   start_thread(pass_on);
   hand_over_early(put_elsewhere, get);
}

void splice_too_soon_race(void)
{
   open_pipes();
   start_thread(pass_on);
   write_after_sending(put_elsewhere, get);
}

void tee_clean(void)
{
   open_pipes();
   start_thread(copy_on);
   hand_over(put_elsewhere, get);
   open_pipes();
   start_thread(copy_on);
   hand_over_early(put_elsewhere, get);
}

void vmsplice_clean(void)
{
   open_pipes();
   hand_over(put_pages, get);
   open_pipes();
   hand_over_early(put_pages, get);
}

void pseudo_terminal_clean(void)
{
   REQUIRE(!openpty(&ends[IN], &ends[OUT], NULL, NULL, NULL));
   hand_over(put, poll_in);
}

void named_pipe_clean(void)
{
   char folder[] = "/tmp/sfgrind-XXXXXX";
   REQUIRE(mkdtemp(folder) && !chdir(folder) && !mkfifo("name", 0600));
   ends[IN] = open("name", O_RDWR);
   ends[OUT] = open("name", O_WRONLY);
   REQUIRE(!unlink("name") && !rmdir(folder));
   hand_over(put, get);
}

static void open_timer(void)
{
   ends[IN] = timerfd_create(CLOCK_MONOTONIC, 0);
}

static void arm_timer(void)
{
   timerfd_settime(ends[IN], 0, &(struct itimerspec){.it_value.tv_nsec = 1000}, NULL);
}

void timerfd_clean(void)
{
   open_timer();
   hand_over(arm_timer, get);
   open_timer();
   hand_over_early(arm_timer, get);
}

void timerfd_too_soon_race(void)
{
   open_timer();
   write_after_sending(arm_timer, get);
}

/* Gives each end a new number, by way of a socket. */
static void pass_ends_around(void)
{
   int carrier[2];
   union {
      struct cmsghdr header;
      char bytes[CMSG_SPACE(sizeof ends)];
   } control = {{CMSG_LEN(sizeof ends), SOL_SOCKET, SCM_RIGHTS}};
   struct msghdr message = {.msg_iov = &(struct iovec){buffer, 1},
                            .msg_iovlen = 1,
                            .msg_control = &control,
                            .msg_controllen = sizeof control};
   int *passed = (int *)CMSG_DATA(&control.header);
   passed[IN] = ends[IN], passed[OUT] = ends[OUT];
   REQUIRE(!socketpair(AF_UNIX, SOCK_DGRAM, 0, carrier) && sendmsg(carrier[OUT], &message, 0) == 1);
   close_in();
   REQUIRE(recvmsg(carrier[IN], &message, 0) == 1);
   ends[IN] = passed[IN];
}

void passed_socket_clean(void)
{
   open_pairs();
   pass_ends_around();
   hand_over(put, get);
   open_pairs();
   pass_ends_around();
   hand_over_early(put, get);
}

void passed_socket_too_soon_race(void)
{
   open_pairs();
   pass_ends_around();
   write_after_sending(put, get);
}

void passed_counter_clean(void)
{
   open_counters();
   pass_ends_around();
   hand_over(put, get);
   open_counters();
   pass_ends_around();
   hand_over_early(put, get);
}

static struct sockaddr_storage address;
static socklen_t address_size;
static int socket_type;
#define ADDRESS ((struct sockaddr *)&address)

/* The kernel picks the address: a loopback port, or an abstract name. */
static void open_server(int family, int type)
{
   struct sockaddr_in wanted = {.sin_family = family, .sin_addr = {htonl(INADDR_LOOPBACK)}};
   listener = ends[IN] = socket(family, socket_type = type, 0);
   REQUIRE(
      !bind(listener, (void *)&wanted, family == AF_UNIX ? sizeof(sa_family_t) : sizeof wanted));
   address_size = sizeof address;
   REQUIRE(!getsockname(listener, ADDRESS, &address_size));
   REQUIRE(type == SOCK_DGRAM || !listen(listener, 64));
}

static int connected(void)
{
   int client = socket(address.ss_family, socket_type, 0);
   REQUIRE(!connect(client, ADDRESS, address_size));
   return client;
}

static int accepted(void)
{
   int server = accept(listener, NULL, NULL);
   REQUIRE(server >= 0);
   return server;
}

static void knock(void)
{
   connected();
}

static void answer(void)
{
   accepted();
}

static void open_connections(void)
{
   ends[OUT] = connected();
   others[OUT] = connected();
   ends[IN] = accepted();
   others[IN] = accepted();
}

static void put_datagram(void)
{
   int client = socket(address.ss_family, SOCK_DGRAM, 0);
   REQUIRE(sendto(client, "1234567", 8, 0, ADDRESS, address_size) == 8);
}

static void connect_put_and_leave(void)
{
   int client = connected();
   put_on(client);
   close(client);
}

void local_accept_clean(void)
{
   open_server(AF_UNIX, SOCK_STREAM);
   hand_over(knock, answer);
   open_server(AF_UNIX, SOCK_STREAM);
   hand_over_early(knock, answer);
}

void local_accept_too_soon_race(void)
{
   open_server(AF_UNIX, SOCK_STREAM);
   write_after_sending(knock, answer);
}

void local_connection_clean(void)
{
   open_server(AF_UNIX, SOCK_STREAM);
   open_connections();
   hand_over(put, get);
   open_server(AF_UNIX, SOCK_STREAM);
   open_connections();
   hand_over_early(put, get);
}

void traffic_on_another_local_connection_race(void)
{
   open_server(AF_UNIX, SOCK_STREAM);
   open_connections();
   put();
   hand_over_early(put_elsewhere, get);
}

void local_datagram_clean(void)
{
   open_server(AF_UNIX, SOCK_DGRAM);
   hand_over(put_datagram, get);
   open_server(AF_UNIX, SOCK_DGRAM);
   hand_over_early(put_datagram, get);
}

void local_datagram_too_soon_race(void)
{
   open_server(AF_UNIX, SOCK_DGRAM);
   write_after_sending(put_datagram, get);
}

void loopback_accept_clean(void)
{
   open_server(AF_INET, SOCK_STREAM);
   hand_over(knock, answer);
   open_server(AF_INET, SOCK_STREAM);
   hand_over_early(knock, answer);
}

void loopback_accept_too_soon_race(void)
{
   open_server(AF_INET, SOCK_STREAM);
   write_after_sending(knock, answer);
}

void loopback_connection_clean(void)
{
   open_server(AF_INET, SOCK_STREAM);
   open_connections();
   hand_over(put, get);
   open_server(AF_INET, SOCK_STREAM);
   open_connections();
   hand_over_early(put, get);
}

void traffic_on_another_loopback_connection_race(void)
{
   open_server(AF_INET, SOCK_STREAM);
   open_connections();
   put();
   hand_over_early(put_elsewhere, get);
}

void loopback_datagram_clean(void)
{
   open_server(AF_INET, SOCK_DGRAM);
   hand_over(put_datagram, get);
   open_server(AF_INET, SOCK_DGRAM);
   hand_over_early(put_datagram, get);
}

void loopback_datagram_too_soon_race(void)
{
   open_server(AF_INET, SOCK_DGRAM);
   write_after_sending(put_datagram, get);
}

void connected_datagram_clean(void)
{
   open_server(AF_INET, SOCK_DGRAM);
   hand_over(connect_put_and_leave, get);
   open_server(AF_INET, SOCK_DGRAM);
   hand_over_early(connect_put_and_leave, get);
}

void poll_for_a_client_clean(void)
{
   open_server(AF_UNIX, SOCK_STREAM);
   hand_over(knock, poll_in);
   open_server(AF_UNIX, SOCK_STREAM);
   hand_over_early(knock, poll_in);
}

enum { PARTIES = 4, ROUNDS = 25 };

static void ask_for_increments(void)
{
   for (int i = 0; i < ROUNDS; i++) {
      int client = connected(), value = i, *pointer = &value;
      value++;
      REQUIRE(write(client, &pointer, sizeof pointer) == sizeof pointer);
      REQUIRE(read(client, &(char){0}, 1) == 0 && value == i + 2);
      close(client);
   }
}

static void serve_increments(void)
{
   for (int i = 0; i < ROUNDS; i++) {
      int server = accepted(), *pointer;
      REQUIRE(read(server, &pointer, sizeof pointer) == sizeof pointer);
      ++*pointer;
      close(server);
   }
}

static void crowd_a_server(void)
{
   pthread_t threads[2 * PARTIES];
   for (int i = 0; i < 2 * PARTIES; i++)
      threads[i] = start_thread(i % 2 ? ask_for_increments : serve_increments);
   for (int i = 0; i < 2 * PARTIES; i++)
      pthread_join(threads[i], NULL);
}

void overlapping_connects_and_accepts_clean(void)
{
   open_server(AF_UNIX, SOCK_STREAM);
   crowd_a_server();
   open_server(AF_INET, SOCK_STREAM);
   crowd_a_server();
}

void socket_in_the_file_system_clean(void)
{
   char folder[] = "/tmp/sfgrind-XXXXXX";
   REQUIRE(mkdtemp(folder) && !chdir(folder));
   listener = socket(AF_UNIX, socket_type = SOCK_STREAM, 0);
   struct sockaddr_un *local = (void *)&address;
   *local = (struct sockaddr_un){AF_UNIX, "name"};
   REQUIRE(!bind(listener, ADDRESS, address_size = sizeof *local) && !listen(listener, 64));
   sprintf(local->sun_path, "%s/name", folder);
   crowd_a_server();
   REQUIRE(!unlink("name") && !rmdir(folder));
}

static void make_bad_calls(void)
{
   void *volatile nowhere = (void *)8;
   int client = socket(AF_UNIX, SOCK_DGRAM, 0);
   REQUIRE(sendmmsg(client, NULL, 0, 0) == 0 && sendto(client, "", 1, 0, nowhere, 100) < 0);
   REQUIRE(write(-1, "", 1) < 0 && close(-7) < 0 && close(900) < 0 && dup(901) < 0);
   REQUIRE(epoll_ctl(client, EPOLL_CTL_ADD, client, nowhere) < 0 && accept(client, NULL, NULL) < 0);
}

void bad_arguments_clean(void)
{
   on_threads(make_bad_calls, make_bad_calls);
}
