! OpenMP from Fortran.
! SPDX-License-Identifier: GPL-2.0-or-later
! builds: gcc-O0 gcc-O2 gcc-libomp-O2

subroutine loop_carried_race() bind(c)
   integer :: a(100), i
   a = 1
   !$omp parallel do
   do i = 1, 99
      a(i) = a(i + 1) + 1 ! RACE
   end do
   print *, a(1) > 0
end subroutine

subroutine workshare_and_reduction_clean() bind(c)
   real :: a(100), b(100), total
   integer :: i
   total = 0
   !$omp parallel
   !$omp workshare
   a = 2
   b = a * 3
   !$omp end workshare
   !$omp do reduction(+:total) schedule(dynamic, 7)
   do i = 1, 100
      total = total + b(101 - i)
   end do
   !$omp end parallel
   print *, total
end subroutine

subroutine locks_clean() bind(c)
   use omp_lib
   integer(omp_lock_kind) :: plain
   integer(omp_nest_lock_kind) :: nested
   integer :: first, second
   first = 0
   second = 0
   call omp_init_lock(plain)
   call omp_init_nest_lock(nested)
   !$omp parallel num_threads(4)
   call omp_set_lock(plain)
   first = first + 1
   call omp_unset_lock(plain)
   call omp_set_nest_lock(nested)
   second = second + 1
   call omp_unset_nest_lock(nested)
   !$omp end parallel
   call omp_destroy_lock(plain)
   call omp_destroy_nest_lock(nested)
   print *, first, second
end subroutine

subroutine units_and_private_arrays_clean() bind(c)
   character(len=12) :: names(40)
   real, allocatable :: work(:)
   integer :: i
   !$omp parallel private(work)
   allocate (work(8))
   !$omp do schedule(dynamic)
   do i = 1, 40
      work = i
      write (names(i), '(F8.2)') sum(work)
      write (*, '(A)') 'line'
   end do
   deallocate (work)
   !$omp end parallel
   print *, names(40)
end subroutine

subroutine shared_text_race() bind(c)
   character(len=12) :: name
   integer :: i
   !$omp parallel do
   do i = 1, 8
      write (name, '(I4)') i ! RACE
   end do
end subroutine
