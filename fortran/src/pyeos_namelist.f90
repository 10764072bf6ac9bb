!> Reads the group &pyeos_nml from a namelist file.
!>
!> The text is scanned here because a namelist READ differs between compilers (on a byte-order mark,
!> a commented-out group, a last line without its end) and its iostat does not say what is wrong.
module pyeos_namelist
  use pyeos_selection, only: eos_t, eos_select, lower_case, &
      eos_success, eos_missing_file, eos_unreadable_file, &
      eos_missing_group, eos_missing_name, eos_bad_group, eos_repeated_name
  implicit none
  private
  public :: eos_read_namelist

  !> Choose the fit that a namelist names, given its path or the host's open unit.
  interface eos_read_namelist
    module procedure read_path, read_unit
  end interface eos_read_namelist

  ! Where the scanner is
  integer, parameter :: between_groups = 0, other_group = 1, at_key = 2, at_equals = 3, at_value = 4

  type :: scanner_t
    integer :: place = between_groups
    integer :: status = eos_missing_group  !< The verdict, were the file to end here
    integer :: length = 0                  !< Of the word being read
    character(len=32) :: word = ""
    character(len=32) :: name = ""         !< The value of eos
    character(len=1) :: quote = " "        !< That opened the current string; blank outside one
    logical :: in_comment = .false.
  end type scanner_t

contains

  subroutine read_path(eos, path, status)
    type(eos_t), intent(out) :: eos
    character(len=*), intent(in) :: path
    integer, intent(out) :: status
    integer :: unit, io
    logical :: exists, opened

    status = eos_missing_file
    inquire (file=path, exist=exists, opened=opened, number=unit, iostat=io)
    if (io /= 0) return
    if (.not. exists) return
    if (opened) then  ! By the host, and a file cannot be open twice
      call read_unit(eos, unit, status)
      return
    end if

    status = eos_unreadable_file
    do unit = 999, 10, -1
      inquire (unit=unit, exist=exists, opened=opened, iostat=io)
      if (io /= 0 .or. opened .or. .not. exists) cycle
      open (unit=unit, file=path, status="old", action="read", iostat=io)
      if (io /= 0) return
      call read_unit(eos, unit, status)
      close (unit, iostat=io)
      if (io /= 0) status = eos_unreadable_file
      return
    end do
  end subroutine read_path

  !> Searches the whole file, and leaves the unit open at the line where it was.
  subroutine read_unit(eos, unit, status)
    type(eos_t), intent(out) :: eos
    integer, intent(in) :: unit
    integer, intent(out) :: status
    type(scanner_t) :: rest, whole
    character(len=16) :: form, action
    integer :: io, line, lines_left, lines
    logical :: opened

    status = eos_unreadable_file
    inquire (unit=unit, opened=opened, form=form, action=action, iostat=io)
    if (io /= 0) return
    if (.not. opened .or. form /= "FORMATTED" .or. action == "WRITE") return

    call scan_file(unit, rest, lines_left)
    rewind (unit, iostat=io)
    if (io /= 0) return
    call scan_file(unit, whole, lines)
    rewind (unit, iostat=io)
    if (io /= 0) return
    do line = 1, lines - lines_left
      read (unit, "(a)", iostat=io)
      if (io > 0) return
    end do

    status = whole%status
    if (whole%place >= at_key) status = eos_bad_group
    if (status == eos_success) call eos_select(eos, whole%name, status)
  end subroutine read_unit

  !> Scan from the unit's position to its end. Lines may have any length.
  subroutine scan_file(unit, s, lines)
    integer, intent(in) :: unit
    type(scanner_t), intent(out) :: s
    integer, intent(out) :: lines
    character(len=256) :: piece
    integer, parameter :: end_of_file = -1  ! Fortran 95 has no name for it
    integer :: i, io, got
    logical :: line_begun

    lines = 0
    line_begun = .false.
    do
      got = 0
      read (unit, "(a)", advance="no", size=got, iostat=io) piece
      if (io > 0) call fail(s, eos_unreadable_file)
      do i = 1, got
        call scan_character(s, piece(i:i))
      end do
      line_begun = line_begun .or. got > 0
      if (io == 0) cycle
      if (s%place == other_group) s%quote = " "  ! It may be prose, with a lone apostrophe
      if (s%quote == " ") call end_word(s)
      s%in_comment = .false.
      if (line_begun .or. (io < 0 .and. io /= end_of_file)) lines = lines + 1
      line_begun = .false.
      if (io > 0 .or. io == end_of_file) return
    end do
  end subroutine scan_file

  pure subroutine scan_character(s, c)
    type(scanner_t), intent(inout) :: s
    character(len=1), intent(in) :: c

    if (c == achar(0)) call fail(s, eos_unreadable_file)  ! UTF-16, or not text
    if (s%in_comment) return
    if (s%quote /= " ") then
      if (c == s%quote) then
        s%quote = " "
      else
        call append(s, c)
      end if
    else if (c == "!" .or. c == "#") then
      call end_word(s)
      s%in_comment = .true.
    else if (c == "&" .or. c == "$") then
      call end_word(s)
      call append(s, "&")
    else if ((c == "'" .or. c == '"') .and. opens_string(s)) then
      s%quote = c
    else if (c == "=" .or. c == "/") then
      call end_word(s)
      call append(s, c)
      call end_word(s)
    else if (c == "," .or. lle(c, " ")) then
      call end_word(s)
    else
      call append(s, c)
    end if
  end subroutine scan_character

  !> Whether a quote here starts a string, and is not the apostrophe of a word in prose.
  pure function opens_string(s) result(opens)
    type(scanner_t), intent(in) :: s
    logical :: opens

    opens = s%place /= between_groups
    if (s%place == other_group .and. s%length > 0) then
      opens = s%word(1:1) == "'" .or. s%word(s%length:s%length) == "*"
    end if
  end function opens_string

  pure subroutine append(s, c)
    type(scanner_t), intent(inout) :: s
    character(len=1), intent(in) :: c

    s%length = min(s%length + 1, len(s%word))
    s%word(s%length:s%length) = c
    if (s%quote /= " " .and. s%place == other_group) s%word(1:1) = "'"  ! Text, whatever it holds
  end subroutine append

  !> The grammar: &pyeos_nml eos = NAME, closed by /, &end or &.
  pure subroutine end_word(s)
    type(scanner_t), intent(inout) :: s
    character(len=len(s%word)) :: word

    if (s%length == 0) return
    word = lower_case(s%word(1:s%length))
    s%length = 0

    if (word == "/" .or. word == "&end" .or. word == "&") then
      if (s%place == at_equals) call fail(s, eos_bad_group)
      s%place = between_groups
    else if (s%place < at_key) then
      if (word(1:1) == "&") s%place = other_group
      if (word == "&pyeos_nml") then
        s%place = at_key
        if (s%status == eos_missing_group) s%status = eos_missing_name
      end if
    else if (s%place == at_key .and. word == "eos") then
      s%place = at_equals
    else if (s%place == at_equals .and. word == "=") then
      s%place = at_value
    else if (s%place == at_value) then
      s%place = at_key
      s%name = word
      if (word(1:2) == "1*") s%name = word(3:)  ! A repeat count
      if (s%status == eos_success) s%status = eos_repeated_name
      if (s%status == eos_missing_name) s%status = eos_success
    else
      call fail(s, eos_bad_group)
    end if
  end subroutine end_word

  pure subroutine fail(s, status)
    type(scanner_t), intent(inout) :: s
    integer, intent(in) :: status

    if (s%status /= eos_unreadable_file) s%status = status
  end subroutine fail
end module pyeos_namelist
