!> Finds a choice of fit that the namelist reader would pass over, because its group is misspelt.
module pyeos_host_spelling
  use pyeos_selection, only: lower_case
  implicit none
  private
  public :: stray_choice

  integer, parameter, public :: line_length = 1024

contains

  !> In a file without &pyeos_nml, the first line that seems meant for pyeos, or else blanks.
  function stray_choice(file, for_pyeos_alone) result(line)
    character(len=*), intent(in) :: file
    logical, intent(in) :: for_pyeos_alone  !< Then any line but a comment is meant for it
    character(len=line_length) :: line, text
    integer :: unit, io
    logical :: opened

    line = ""
    do unit = 999, 11, -1
      inquire (unit=unit, opened=opened)
      if (.not. opened) exit
    end do
    open (unit=unit, file=file, status="old", action="read", iostat=io)
    if (io /= 0) return
    do
      read (unit, "(a)", iostat=io) line
      if (io /= 0) line = ""
      if (io /= 0) exit
      text = squeezed(line)
      if (for_pyeos_alone .and. text /= "") exit
      if (text(2:6) == "pyeos" .and. scan(text(1:1), "&$") == 1) exit
      if (index(text, "eos=teos48") > 0 .or. index(text, "eos=teos75") > 0) exit
    end do
    close (unit)
  end function stray_choice

  !> A line in lower case, without its comment, blanks and quotes. An = within quotes goes too, so
  !> that the name of a run or a folder is never taken for a setting.
  pure function squeezed(line) result(text)
    character(len=*), intent(in) :: line
    character(len=len(line)) :: text
    character(len=1) :: c, quote
    integer :: i, n

    text = ""
    quote = " "
    n = 0
    do i = 1, len_trim(line)
      c = line(i:i)
      if (quote == " " .and. (c == "!" .or. c == "#")) exit
      if (quote == " " .and. (c == "'" .or. c == '"')) then
        quote = c
      else if (c == quote) then
        quote = " "
      else if (lgt(c, " ") .and. (c /= "=" .or. quote == " ")) then
        n = n + 1
        text(n:n) = lower_case(c)
      end if
    end do
  end function squeezed
end module pyeos_host_spelling
