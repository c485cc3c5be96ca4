! Everyday mistakes: shared scratch, a carried dependence, a temporary that is not private.
! The files in released/ go by the names of its procedures.
! SPDX-License-Identifier: GPL-2.0-or-later
module grid
  implicit none
  integer, parameter :: n = 64
  real(8) :: u(n,n), work(n)
  real(8), allocatable :: flux(:)
  real(8) :: resid
contains
  subroutine sweep()
    integer :: i, j
    !$omp parallel do private(i)
    do j = 1, n
      do i = 1, n
        work(i) = u(i,j) * 2
      end do
      do i = 1, n
        u(i,j) = work(n+1-i)
      end do
    end do
  end subroutine
  subroutine accumulate()
    integer :: i
    !$omp parallel do
    do i = 2, n
      flux(i) = flux(i-1) + 1
    end do
  end subroutine
  subroutine scal()
    integer :: i
    real(8) :: tmp
    !$omp parallel do
    do i = 1, n
      tmp = u(i,1) * 2
      call twice(tmp)
      u(i,2) = tmp
    end do
  end subroutine
  subroutine twice(x)
    real(8) :: x
    x = 2*x
  end subroutine
end module
program heat
  use grid
  u = 1; allocate(flux(n)); flux = 0
  call sweep(); call accumulate(); call scal()
  print *, sum(u), flux(n)
end program
