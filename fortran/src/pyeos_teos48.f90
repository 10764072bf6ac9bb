!> The 48-term fit: v = a(p)/b(p) (A.30.2), its derivatives, and their pressure integrals.
!>
!> Arrays c hold the coefficients of p, or one derivative of them: columns 0 to 3 those of the cubic
!> a, and 4 to 6 those of the quadratic b. Units are as in pyeos_fit; n is at most max_block.
module pyeos_teos48
  use pyeos_constants, only: wp, max_block, pa_per_dbar, dbar_per_pa, &
      nan, infinity, zeros, standard_sa
  use pyeos_teos48_polynomials, only: teos48_coefficients, &
      teos48_first_coefficients, teos48_second_coefficients
  implicit none
  private
  public :: teos48_specvol_second, teos48_standard_enthalpy
  public :: teos48_enthalpy_diff, teos48_enthalpy_first, teos48_enthalpy_second
  public :: teos48_enthalpy_diff_from

  ! The positive half of the 10-point Gauss-Legendre rule on (-1/2, 1/2). The nearest pole of v is
  ! beyond 15000 dbar, so the rule is exact to round-off down to the deepest trench.
  real(wp), parameter :: half_nodes(5) = (/ &
    0.0744371694908156054_wp, 0.216697697064623595_wp, &
    0.339704784149512203_wp, 0.432531683344492255_wp, 0.486953264258585860_wp/)
  real(wp), parameter :: half_weights(5) = (/ &
    0.147762112357376435_wp, 0.134633359654998178_wp, &
    0.109543181257991022_wp, 0.0747256745752902966_wp, 0.0333356721543440688_wp/)
  real(wp), parameter :: nodes(10) = (/0.5_wp - half_nodes, 0.5_wp + half_nodes/)
  real(wp), parameter :: weights(10) = pa_per_dbar*(/half_weights, half_weights/)

  !> The largest argument for which atanh_series reaches round-off
  real(wp), parameter :: series_limit = 0.35_wp

contains

  pure subroutine teos48_specvol_second(n, sa, ct, p, v_sa_sa, v_sa_ct, v_ct_ct, v_sa_p, v_ct_p)
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(out) :: v_sa_sa(n), v_sa_ct(n), v_ct_ct(n), v_sa_p(n), v_ct_p(n)
    real(wp), dimension(max_block, 0:6) :: c, c_sa, c_ct, c_sa_ct, c_ct_ct
    real(wp), dimension(max_block) :: per_b, v, v_sa, v_ct, singular
    real(wp) :: c_sa_sa(max_block, 4), v_p, b_p
    integer :: i

    call teos48_coefficients(n, sa, ct, c)
    call teos48_first_coefficients(n, sa, ct, c_sa, c_ct)
    call teos48_second_coefficients(n, sa, ct, c_sa_sa, c_sa_ct, c_ct_ct)
    call first_quotients(n, c, c_sa, c_ct, p, per_b, v, v_sa, v_ct)
    call second_quotients(n, c_sa, c_ct, c_sa_sa, c_sa_ct, c_ct_ct, p, &
        per_b, v, v_sa, v_ct, v_sa_sa, singular, v_sa_ct, v_ct_ct)
    call add_singular(n, sa, singular, v_sa_sa)
    do i = 1, n
      v_p = slope(c, i, v(i), p(i))*per_b(i)
      b_p = c(i, 5) + 2*c(i, 6)*p(i)
      v_sa_p(i) = (dbar_per_pa*per_b(i))*( &
          (slope(c_sa, i, v(i), p(i)) - v_sa(i)*b_p) &
          - v_p*quadratic(c_sa(i, 4), c_sa(i, 5), c_sa(i, 6), p(i)))
      v_ct_p(i) = (dbar_per_pa*per_b(i))*( &
          (slope(c_ct, i, v(i), p(i)) - v_ct(i)*b_p) &
          - v_p*quadratic(c_ct(i, 4), c_ct(i, 5), c_ct(i, 6), p(i)))
    end do
  end subroutine teos48_specvol_second

  pure subroutine teos48_enthalpy_diff(n, sa, ct, p1, p2, dh)
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p1(n), p2(n)
    real(wp), intent(out) :: dh(n)
    real(wp) :: c(max_block, 0:6)

    call teos48_coefficients(n, sa, ct, c)
    call teos48_enthalpy_diff_from(n, c, p1, p2, dh)
  end subroutine teos48_enthalpy_diff

  !> The closed form A.30.6 between two pressures, with its two logarithms.
  !>
  !> As printed it divides by b2, which is zero near CT = -15.4, and cancels in a thin layer. So it
  !> is expanded about the middle of the layer, y = -1 to 1, where b = b(0) (1 + u y) (1 + w y).
  !> The logarithms become atanh(u) and atanh(w), whose leading terms cancel the polynomial part
  !> of A.30.6 on paper. What is left is v at the middle and a correction of second order.
  pure subroutine teos48_enthalpy_diff_from(n, c, p1, p2, dh)
    integer, intent(in) :: n
    real(wp), intent(in) :: c(max_block, 0:6), p1(n), p2(n)
    real(wp), intent(out) :: dh(n)
    real(wp), dimension(max_block) :: a0, a1, a2, a3, u, w, tail_u, tail_w, share_w, factor
    real(wp) :: mid, half, b, b_slope, root, per_both, step, rise_u, rise_w
    integer :: i

    do i = 1, n
      mid = 0.5_wp*(p1(i) + p2(i))
      half = 0.5_wp*(p2(i) - p1(i))
      a0(i) = cubic(c(i, 0), c(i, 1), c(i, 2), c(i, 3), mid)  ! a as a cubic in y
      a1(i) = half*quadratic(c(i, 1), 2*c(i, 2), 3*c(i, 3), mid)
      a2(i) = (half*half)*(c(i, 2) + (3*c(i, 3))*mid)
      a3(i) = (half*half)*(half*c(i, 3))

      b = quadratic(c(i, 4), c(i, 5), c(i, 6), mid)
      b_slope = c(i, 5) + (2*c(i, 6))*mid
      root = sqrt(c(i, 5)*c(i, 5) - (4*c(i, 4))*c(i, 6))
      per_both = 0.5_wp/(b*root)
      step = (half*root)*per_both
      u(i) = (b_slope - root)*step
      w(i) = (b_slope + root)*step
      share_w(i) = ((b_slope + root)*b)*per_both  ! Of the partial fraction in w
      factor(i) = (4*pa_per_dbar)*step
    end do
    call atanh_tail(n, u, tail_u)
    call atanh_tail(n, w, tail_w)
    do i = 1, n
      rise_u = mean_rise(a0(i), a1(i), a2(i), a3(i), u(i), tail_u(i))
      rise_w = mean_rise(a0(i), a1(i), a2(i), a3(i), w(i), tail_w(i))
      dh(i) = factor(i)*(a0(i) + (rise_u + share_w(i)*(rise_w - rise_u)))
    end do
  end subroutine teos48_enthalpy_diff_from

  !> The integral of v from 0 to p, for the Standard Ocean.
  !>
  !> Its b2 is far from zero, so A.30.6 serves as printed: a straight line and two partial
  !> fractions, which are found once for all the points. log(1 - p/pole) is -2 atanh(u).
  pure subroutine teos48_standard_enthalpy(n, p, h)
    integer, intent(in) :: n
    real(wp), intent(in) :: p(n)
    real(wp), intent(out) :: h(n)
    real(wp), dimension(max_block) :: u, tail_u
    real(wp) :: c(max_block, 0:6), root, near, far, weight_u, weight_w, q0, q1, w, z, atanh_w
    integer :: i

    call teos48_coefficients(1, standard_sa, zeros, c)
    root = sqrt(c(1, 5)*c(1, 5) - (4*c(1, 4))*c(1, 6))
    near = (2*c(1, 4))/(root - c(1, 5))  ! The poles of v [dbar]
    far = (root - c(1, 5))/(2*c(1, 6))
    weight_u = (2*cubic(c(1, 0), c(1, 1), c(1, 2), c(1, 3), near))/root
    weight_w = (-2*cubic(c(1, 0), c(1, 1), c(1, 2), c(1, 3), far))/root
    q1 = c(1, 3)/c(1, 6)
    q0 = (c(1, 2) - q1*c(1, 5))/c(1, 6)
    u(:n) = p/(2*near - p)
    call atanh_tail(n, u, tail_u)
    do i = 1, n
      w = p(i)/(2*far - p(i))  ! Under 0.09 as far as the near pole, so eight terms reach round-off
      z = w*w
      atanh_w = w*(cubic(1.0_wp, 1/3.0_wp, 1/5.0_wp, 1/7.0_wp, z) &
                + ((z*z)*(z*z))*cubic(1/9.0_wp, 1/11.0_wp, 1/13.0_wp, 1/15.0_wp, z))
      h(i) = pa_per_dbar*(p(i)*(q0 + (0.5_wp*q1)*p(i)) &
          + (weight_w*atanh_w &
          + (weight_u*u(i))*quadratic(1.0_wp, 1/3.0_wp, tail_u(i), u(i)*u(i))))
    end do
  end subroutine teos48_standard_enthalpy

  pure subroutine teos48_enthalpy_first(n, sa, ct, p, h_sa, h_ct)
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(out) :: h_sa(n), h_ct(n)
    real(wp), dimension(max_block, 0:6) :: c, c_sa, c_ct
    real(wp), dimension(max_block) :: p_node, per_b, v, v_sa, v_ct
    integer :: node

    call teos48_coefficients(n, sa, ct, c)
    call teos48_first_coefficients(n, sa, ct, c_sa, c_ct)
    h_sa = 0
    h_ct = 0
    do node = 1, size(nodes)
      p_node(:n) = nodes(node)*p
      call first_quotients(n, c, c_sa, c_ct, p_node, per_b, v, v_sa, v_ct)
      h_sa = h_sa + (weights(node)*p)*v_sa(:n)
      h_ct = h_ct + (weights(node)*p)*v_ct(:n)
    end do
  end subroutine teos48_enthalpy_first

  pure subroutine teos48_enthalpy_second(n, sa, ct, p, h_sa_sa, h_sa_ct, h_ct_ct)
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(out) :: h_sa_sa(n), h_sa_ct(n), h_ct_ct(n)
    real(wp), dimension(max_block, 0:6) :: c, c_sa, c_ct, c_sa_ct, c_ct_ct
    real(wp), dimension(max_block) :: p_node, per_b, v, v_sa, v_ct, v_sa_sa, v_sa_ct, v_ct_ct
    real(wp), dimension(max_block) :: v_singular, h_singular
    real(wp) :: c_sa_sa(max_block, 4), weight
    integer :: i, node

    call teos48_coefficients(n, sa, ct, c)
    call teos48_first_coefficients(n, sa, ct, c_sa, c_ct)
    call teos48_second_coefficients(n, sa, ct, c_sa_sa, c_sa_ct, c_ct_ct)
    h_sa_sa = 0
    h_sa_ct = 0
    h_ct_ct = 0
    h_singular(:n) = 0
    do node = 1, size(nodes)
      p_node(:n) = nodes(node)*p
      call first_quotients(n, c, c_sa, c_ct, p_node, per_b, v, v_sa, v_ct)
      call second_quotients(n, c_sa, c_ct, c_sa_sa, c_sa_ct, c_ct_ct, &
          p_node, per_b, v, v_sa, v_ct, v_sa_sa, v_singular, v_sa_ct, v_ct_ct)
      do i = 1, n
        weight = weights(node)*p(i)
        h_sa_sa(i) = h_sa_sa(i) + weight*v_sa_sa(i)
        h_sa_ct(i) = h_sa_ct(i) + weight*v_sa_ct(i)
        h_ct_ct(i) = h_ct_ct(i) + weight*v_ct_ct(i)
        h_singular(i) = h_singular(i) + weight*v_singular(i)
      end do
    end do
    call add_singular(n, sa, h_singular, h_sa_sa)
  end subroutine teos48_enthalpy_second

  !> v and its first derivatives, from v b = a.
  pure subroutine first_quotients(n, c, c_sa, c_ct, p, per_b, v, v_sa, v_ct)
    integer, intent(in) :: n
    real(wp), intent(in), dimension(max_block, 0:6) :: c, c_sa, c_ct
    real(wp), intent(in) :: p(n)
    real(wp), intent(out) :: per_b(n), v(n), v_sa(n), v_ct(n)
    integer :: i

    do i = 1, n
      per_b(i) = 1/quadratic(c(i, 4), c(i, 5), c(i, 6), p(i))
      v(i) = cubic(c(i, 0), c(i, 1), c(i, 2), c(i, 3), p(i))*per_b(i)
      v_sa(i) = excess(c_sa, i, v(i), p(i))*per_b(i)
      v_ct(i) = excess(c_ct, i, v(i), p(i))*per_b(i)
    end do
  end subroutine first_quotients

  !> The second derivatives of v, from v b = a. The whole of v_SA_SA is regular + singular/sqrt(SA).
  pure subroutine second_quotients(n, c_sa, c_ct, c_sa_sa, c_sa_ct, &
      c_ct_ct, p, per_b, v, v_sa, v_ct, regular, singular, v_sa_ct, v_ct_ct)
    integer, intent(in) :: n
    real(wp), intent(in), dimension(max_block, 0:6) :: c_sa, c_ct, c_sa_ct, c_ct_ct
    real(wp), intent(in) :: c_sa_sa(max_block, 4)  !< Regular a and b, then singular a and b
    real(wp), intent(in) :: p(n), per_b(n), v(n), v_sa(n), v_ct(n)
    real(wp), intent(out) :: regular(n), singular(n), v_sa_ct(n), v_ct_ct(n)
    real(wp) :: b_sa, b_ct
    integer :: i

    do i = 1, n
      b_sa = quadratic(c_sa(i, 4), c_sa(i, 5), c_sa(i, 6), p(i))
      b_ct = quadratic(c_ct(i, 4), c_ct(i, 5), c_ct(i, 6), p(i))
      regular(i) = ((c_sa_sa(i, 1) - v(i)*c_sa_sa(i, 2)) - (2*v_sa(i))*b_sa)*per_b(i)
      singular(i) = (c_sa_sa(i, 3) - v(i)*c_sa_sa(i, 4))*per_b(i)
      v_sa_ct(i) = (excess(c_sa_ct, i, v(i), p(i)) - (v_sa(i)*b_ct + v_ct(i)*b_sa))*per_b(i)
      v_ct_ct(i) = (excess(c_ct_ct, i, v(i), p(i)) - (2*v_ct(i))*b_ct)*per_b(i)
    end do
  end subroutine second_quotients

  !> Add singular/sqrt(SA). In fresh water that is infinite, and is stored without an exception.
  pure subroutine add_singular(n, sa, singular, total)
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), singular(n)
    real(wp), intent(inout) :: total(n)
    integer :: i

    do i = 1, n
      if (sa(i) > 0) then
        total(i) = total(i) + singular(i)/sqrt(sa(i))
      else if (abs(singular(i)) > 0) then
        total(i) = sign(infinity, singular(i))
      end if
    end do
  end subroutine add_singular

  !> The tail t in atanh(u) = u + u**3/3 + t u**5.
  !>
  !> No library logarithm is called: its last bit depends on the library and on vectorisation.
  pure subroutine atanh_tail(n, u, tail)
    integer, intent(in) :: n
    real(wp), intent(in) :: u(n)
    real(wp), intent(out) :: tail(n)
    real(wp) :: x, ratio
    integer :: i

    do i = 1, n
      tail(i) = atanh_series(u(i)*u(i))
    end do
    if (count(abs(u) > series_limit) == 0) return

    do i = 1, n  ! Layers more than 8000 dbar thick
      if (abs(u(i)) >= 1) then
        tail(i) = nan  ! The layer holds a pole of the fit
      else if (abs(u(i)) > series_limit) then
        x = u(i)
        ratio = 1/u(i)
        do while (abs(x) > series_limit)  ! Halve atanh(x)
          x = x/(1 + sqrt((1 - x)*(1 + x)))
          ratio = 2*ratio
        end do
        ratio = (ratio*x)*quadratic(1.0_wp, 1/3.0_wp, atanh_series(x*x), x*x)
        tail(i) = ((ratio - 1)/(u(i)*u(i)) - 1/3.0_wp)/(u(i)*u(i))
      end if
    end do
  end subroutine atanh_tail

  !> The sum of z**k/(2 k + 5), in four independent parts.
  pure function atanh_series(z) result(total)
    real(wp), intent(in) :: z
    real(wp) :: total

    total = cubic(cubic(1/5.0_wp, 1/7.0_wp, 1/9.0_wp, 1/11.0_wp, z), &
                  cubic(1/13.0_wp, 1/15.0_wp, 1/17.0_wp, 1/19.0_wp, z), &
                  cubic(1/21.0_wp, 1/23.0_wp, 1/25.0_wp, 1/27.0_wp, z), &
                  quadratic(1/29.0_wp, 1/31.0_wp, 1/33.0_wp, z), (z*z)*(z*z))
  end function atanh_series

  !> The mean of (a0 + a1 y + a2 y**2 + a3 y**3)/(1 + u y) over y = -1 to 1, less a0.
  pure function mean_rise(a0, a1, a2, a3, u, tail) result(rise)
    real(wp), intent(in) :: a0, a1, a2, a3, u
    real(wp), intent(in) :: tail  !< Of atanh(u)
    real(wp) :: rise

    rise = (1/3.0_wp + (u*u)*tail)*(a2 + u*(u*a0 - a1)) - (a3*u)*tail
  end function mean_rise

  !> a - v b at point i, for the coefficients c.
  pure function excess(c, i, v, p) result(y)
    real(wp), intent(in) :: c(max_block, 0:6), v, p
    integer, intent(in) :: i
    real(wp) :: y

    y = cubic(c(i, 0), c(i, 1), c(i, 2), c(i, 3), p) - v*quadratic(c(i, 4), c(i, 5), c(i, 6), p)
  end function excess

  !> da/dp - v db/dp at point i, for the coefficients c.
  pure function slope(c, i, v, p) result(y)
    real(wp), intent(in) :: c(max_block, 0:6), v, p
    integer, intent(in) :: i
    real(wp) :: y

    y = quadratic(c(i, 1) - v*c(i, 5), 2*(c(i, 2) - v*c(i, 6)), 3*c(i, 3), p)
  end function slope

  pure function quadratic(c0, c1, c2, x) result(y)
    real(wp), intent(in) :: c0, c1, c2, x
    real(wp) :: y

    y = c0 + x*(c1 + x*c2)
  end function quadratic

  pure function cubic(c0, c1, c2, c3, x) result(y)
    real(wp), intent(in) :: c0, c1, c2, c3, x
    real(wp) :: y

    y = c0 + x*(c1 + x*(c2 + x*c3))
  end function cubic
end module pyeos_teos48
