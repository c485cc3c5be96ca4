! Atomic stores as Fortran spells them.
! SPDX-License-Identifier: GPL-2.0-or-later
! forms: source
module spellings
   implicit none
   integer, volatile :: x
end module

subroutine directives_clean() bind(c)
   use spellings
   !$omp parallel num_threads(2)
   !$OMP ATOMIC &
   !$OMP& WRITE
   ! The statement need not be on the next line.
   x = &
      1
   !$omp end parallel
end subroutine

subroutine commented_directive_race() bind(c)
   use spellings
   !$omp parallel num_threads(2)
   ! !$omp atomic write
   x = 1 ! RACE
   !$omp end parallel
end subroutine
