! Prints MadGraph's |M|^2 at every point of momenta.txt.
program points
  implicit none
  integer :: legs, status
  character(16) :: argument
  real(8), allocatable :: p(:, :)
  real(8) :: me2

  call get_command_argument(1, argument)
  read (argument, *) legs
  allocate (p(0:3, legs))
  call setpara('param_card.dat')
  open (17, file='momenta.txt', status='old')
  do
    read (17, *, iostat=status) p
    if (status /= 0) exit
    call smatrix(p, me2)
    print *, 'me2', me2
  end do
end program
