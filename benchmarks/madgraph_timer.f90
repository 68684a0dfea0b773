! Prints MadGraph's |M|^2 at the first point of momenta.txt, and the CPU seconds that one call takes.
program timer
  implicit none
  integer :: legs, i, calls
  character(16) :: argument
  real(8), allocatable :: p(:, :)
  real(8) :: me2, start, now

  call get_command_argument(1, argument)
  read (argument, *) legs
  allocate (p(0:3, legs))
  call setpara('param_card.dat')
  open (17, file='momenta.txt', status='old')
  read (17, *) p

  ! The filter of vanishing helicities settles after 20 calls.
  do i = 1, 21
    call smatrix(p, me2)
  end do

  calls = 0
  call cpu_time(start)
  now = start
  do while (now - start < 3)
    call smatrix(p, me2)
    calls = calls + 1
    call cpu_time(now)
  end do
  print *, me2, (now - start) / calls
end program
