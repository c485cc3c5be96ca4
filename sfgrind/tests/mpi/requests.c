/* What completes a request, and requests among threads, on one rank. The races are exactly those
 * whose later access is on a line marked RACE.
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include <assert.h>
#include <mpi.h>
#include <omp.h>
#include <stdlib.h>

#define SELF MPI_COMM_SELF
#define IGNORE MPI_STATUS_IGNORE

static int in[2], out[2];
static volatile int sink;
static MPI_Request requests[2];
static MPI_Status statuses[2];

static void receive(int tag)
{
   MPI_Irecv(&in[tag], 1, MPI_INT, 0, tag, SELF, &requests[tag]);
}

static void send(int tag)
{
   MPI_Send(&out[tag], 1, MPI_INT, 0, tag, SELF);
}

static void only_the_second_arrives(void)
{
   receive(0);
   receive(1);
   send(1);
}

static void the_first_arrives(void)
{
   send(0);
   MPI_Waitall(2, requests, statuses);
   in[0] = in[1] = 0;
}

static void any_and_some(void)
{
   int index, indices[2], count = 0, flag = 0;
   only_the_second_arrives();
   MPI_Waitany(2, requests, &index, IGNORE);
   in[1] = 1;
   in[0] = 1; // RACE
   the_first_arrives();

   only_the_second_arrives();
   MPI_Waitsome(2, requests, &count, indices, statuses);
   in[1] = 1;
   in[0] = 1; // RACE
   the_first_arrives();

   only_the_second_arrives();
   while (!flag)
      MPI_Testany(2, requests, &index, &flag, IGNORE);
   in[1] = 1;
   in[0] = 1; // RACE
   the_first_arrives();

   only_the_second_arrives();
   for (count = 0; !count;)
      MPI_Testsome(2, requests, &count, indices, statuses);
   in[1] = 1;
   in[0] = 1; // RACE
   the_first_arrives();
}

static void tests(void)
{
   int flag;
   only_the_second_arrives();
   MPI_Testall(2, requests, &flag, statuses);
   sink = in[1]; // RACE
   MPI_Test(&requests[0], &flag, IGNORE);
   sink = in[0]; // RACE
   while (!flag)
      MPI_Request_get_status(requests[1], &flag, IGNORE);
   in[1] = 1;
   send(0);
   for (flag = 0; !flag;)
      MPI_Testall(2, requests, &flag, statuses);
   in[0] = 1;

   receive(0);
   MPI_Cancel(&requests[0]);
   for (flag = 0; !flag;)
      MPI_Test(&requests[0], &flag, IGNORE);
   in[0] = 1;
}

static void failed_wait(void)
{
   MPI_Comm_set_errhandler(SELF, MPI_ERRORS_RETURN);
   MPI_Comm_set_errhandler(MPI_COMM_WORLD, MPI_ERRORS_RETURN);
   receive(0);
   MPI_Send(out, 2, MPI_INT, 0, 0, SELF);
   MPI_Wait(&requests[0], IGNORE);
   in[0] = 1;
   int error = MPI_Irecv(in, 1, MPI_DATATYPE_NULL, 0, 0, SELF, requests);
   assert(error != MPI_SUCCESS);
   in[0] = 1;
}

/* Short sends, and receives from nobody, may all get one handle. */
static void requests_that_complete_at_once(void)
{
   MPI_Request sends[2], nothing[2];
   receive(0);
   receive(1);
   for (int i = 0; i < 2; i++) {
      MPI_Isend(&out[i], 1, MPI_INT, 0, i, SELF, &sends[i]);
      MPI_Irecv(&in[i], 1, MPI_INT, MPI_PROC_NULL, 0, SELF, &nothing[i]);
   }
   MPI_Waitall(2, requests, statuses);
   MPI_Waitall(2, nothing, statuses);
   assert(statuses[1].MPI_SOURCE == statuses[0].MPI_SOURCE);
   assert(statuses[1].MPI_TAG == statuses[0].MPI_TAG);
   MPI_Wait(&sends[1], IGNORE);
   assert(sends[1] == MPI_REQUEST_NULL);
   sink = out[0];
   out[1] = 1;
   out[0] = 1; // RACE
   MPI_Wait(&sends[0], IGNORE);
}

static void persistent(void)
{
   MPI_Recv_init(in, 1, MPI_INT, 0, 0, SELF, &requests[0]);
   MPI_Send_init(out, 1, MPI_INT, 0, 0, SELF, &requests[1]);
   for (int round = 0; round < 3; round++) {
      in[0] = out[0] = round;
      MPI_Startall(2, requests);
      if (round == 2)
         sink = in[0]; // RACE
      MPI_Waitall(2, requests, statuses);
   }
   MPI_Request_free(&requests[0]);
   MPI_Request_free(&requests[1]);
}

static void other_uses_of_a_pending_buffer(void)
{
   static __thread int own;
   int local = 0, *block = calloc(1, sizeof *block);
   receive(0);
   MPI_Irecv(in, 1, MPI_INT, 0, 1, SELF, &requests[1]);                        // RACE
   MPI_Sendrecv(in, 1, MPI_INT, 0, 2, &local, 1, MPI_INT, 0, 2, SELF, IGNORE); // RACE
   send(1);
   the_first_arrives();

   MPI_Irecv(&own, 1, MPI_INT, 0, 0, SELF, &requests[0]);
   MPI_Irecv(&local, 1, MPI_INT, 0, 1, SELF, &requests[1]);
   sink = own;   // RACE
   sink = local; // RACE
   send(1);
   the_first_arrives();

   receive(0);
   MPI_Isend(block, 1, MPI_INT, 0, 0, SELF, &requests[1]);
   MPI_Wait(&requests[0], IGNORE);
   free(block); // RACE
   MPI_Wait(&requests[1], IGNORE);

   MPI_Alloc_mem(sizeof *block, MPI_INFO_NULL, &block);
   MPI_Irecv(block, 1, MPI_INT, 0, 0, SELF, &requests[0]);
   *block = 1; // RACE
   the_first_arrives();
   MPI_Free_mem(block);
}

static void copy(const int *from, int *to)
{
   MPI_Request request;
   MPI_Irecv(to, 1, MPI_INT, 0, 0, SELF, &request);
   MPI_Send(from, 1, MPI_INT, 0, 0, SELF);
   MPI_Wait(&request, IGNORE);
}

static void among_threads(void)
{
   static __thread int scratch;
#pragma omp parallel num_threads(2)
   {
      for (int round = 0; round < 3; round++) {
#pragma omp critical
         in[0] = round;
#pragma omp critical
         copy(out, in);
      }
#pragma omp barrier
#pragma omp single
      receive(0);
#pragma omp master
      the_first_arrives();
#pragma omp barrier
      assert(in[0] == 0);
   }
#pragma omp parallel num_threads(1)
   for (int i = 0; i < 4; i++) {
#pragma omp task
      {
         scratch = i;
         copy(out, &scratch);
      }
   }
#pragma omp parallel num_threads(1)
   {
#pragma omp task depend(out : requests)
      receive(0);
#pragma omp task depend(inout : requests)
      the_first_arrives();
   }
}

/* Whichever thread is first, nothing orders the wait and the read. */
static void wait_on_another_thread(void)
{
#pragma omp parallel num_threads(2)
   {
#pragma omp master
      receive(0);
#pragma omp barrier
      if (omp_get_thread_num() == 0) {
         send(0);
         MPI_Wait(&requests[0], IGNORE);
      } else {
         sink = in[0]; // RACE
      }
   }
}

static void without_a_model(void)
{
   MPI_Win window;
   int *base;
   MPI_Win_allocate(sizeof *base, 1, MPI_INFO_NULL, SELF, &base, &window);
   MPI_Win_fence(0, window);
   MPI_Win_fence(0, window);
   MPI_Win_free(&window);

   MPI_Aint position = 0;
   MPI_Pack_external("external32", out, 1, MPI_INT, in, sizeof in, &position);

   receive(0);
   MPI_Isend(out, 1, MPI_INT, 0, 0, SELF, &requests[1]);
   MPI_Request_free(&requests[1]);
   MPI_Wait(&requests[0], IGNORE);
   out[0] = 1;
}

static void send_a_local_and_wait(void)
{
   int local = 1;
   MPI_Isend(&local, 1, MPI_INT, 0, 0, SELF, &requests[1]);
   MPI_Waitall(2, requests, statuses);
}

static void send_a_local(void)
{
   int local = 1;
   MPI_Isend(&local, 1, MPI_INT, 0, 0, SELF, &requests[1]);
} // RACE

static void buffers_in_frames(void)
{
   receive(0);
   send_a_local_and_wait();
   receive(0);
   send_a_local();
   MPI_Waitall(2, requests, statuses);
}

int main(int argc, char **argv)
{
   int level;
   MPI_Init_thread(&argc, &argv, MPI_THREAD_SERIALIZED, &level);
   double began = MPI_Wtime();
   any_and_some();
   tests();
   requests_that_complete_at_once();
   persistent();
   other_uses_of_a_pending_buffer();
   buffers_in_frames();
   among_threads();
   wait_on_another_thread();
   without_a_model();
   failed_wait();
   assert(MPI_Wtime() > began && MPI_Wtick() > 0 && MPI_Wtick() < 1);
   MPI_Finalize();
   return 0;
}
