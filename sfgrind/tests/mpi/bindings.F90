! The three Fortran bindings, on one rank. The races are those on the lines marked RACE.
! SPDX-License-Identifier: GPL-2.0-or-later
subroutine with_header()
   implicit none
   include 'mpif.h'
   integer, volatile :: received(4), sent(4)
   integer :: requests(2), error
   sent = 1
   call MPI_Irecv(received, 2, MPI_INTEGER, 0, 0, MPI_COMM_SELF, requests(1), error)
   call MPI_Isend(sent, 2, MPI_INTEGER, 0, 0, MPI_COMM_SELF, requests(2), error)
   received(3) = sent(1)
   sent(2) = 2 ! RACE
   call MPI_Waitall(2, requests, MPI_STATUSES_IGNORE, error)
   sent = received
   call MPI_Iallreduce(MPI_IN_PLACE, sent, 1, MPI_INTEGER, MPI_SUM, MPI_COMM_SELF, requests(1), error)
   received(1) = sent(1) ! RACE
   call MPI_Wait(requests(1), MPI_STATUS_IGNORE, error)
   sent = 0
end subroutine

subroutine with_module()
   use mpi
   implicit none
   integer, volatile :: received(4), sent(4)
   integer :: requests(2), which, round, error
   call MPI_Recv_init(received, 2, MPI_INTEGER, 0, 0, MPI_COMM_SELF, requests(1), error)
   call MPI_Send_init(sent, 2, MPI_INTEGER, 0, 0, MPI_COMM_SELF, requests(2), error)
   do round = 1, 2
      sent = round
      call MPI_Startall(2, requests, error)
      sent(3) = received(2) ! RACE
      call MPI_Waitany(2, requests, which, MPI_STATUS_IGNORE, error)
      call MPI_Waitany(2, requests, which, MPI_STATUS_IGNORE, error)
      received = 0
   end do
end subroutine

subroutine with_f08()
   use mpi_f08
   implicit none
   integer, volatile :: grid(3, 3), sent(3)
   type(MPI_Request) :: request
   type(MPI_Datatype) :: row
   logical :: complete
   sent = 1
   call MPI_Type_vector(3, 1, 3, MPI_INTEGER, row)
   call MPI_Type_commit(row)
   call MPI_Irecv(grid, 1, row, 0, 0, MPI_COMM_SELF, request)
   call MPI_Type_free(row)
   grid(2, 2) = 0
   grid(1, 2) = 0 ! RACE
   call MPI_Send(sent, 3, MPI_INTEGER, 0, 0, MPI_COMM_SELF)
   complete = .false.
   do while (.not. complete)
      call MPI_Test(request, complete, MPI_STATUS_IGNORE)
   end do
   grid = 0
end subroutine

program bindings
   use mpi_f08
   implicit none
   call MPI_Init()
   call with_header()
   call with_module()
   call with_f08()
   call MPI_Finalize()
end program
