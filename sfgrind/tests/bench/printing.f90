! Prints lines from dynamic chunks, as they come or in order.
! usage: printing rows|ordered SCALE
! SPDX-License-Identifier: GPL-2.0-or-later
program printing
  implicit none
  character(len=16) :: mode, scale_text
  integer :: i, scale
  call get_command_argument(1, mode)
  call get_command_argument(2, scale_text)
  read (scale_text, *) scale
  if (mode == 'ordered') then
    !$omp parallel do ordered schedule(dynamic) num_threads(8)
    do i = 1, 10000 * scale
      !$omp ordered
      print *, 'row', i, 2 * i, 3 * i
      !$omp end ordered
    end do
  else
    !$omp parallel do schedule(dynamic) num_threads(8)
    do i = 1, 10000 * scale
      print *, 'row', i, 2 * i, 3 * i
    end do
  end if
end program
