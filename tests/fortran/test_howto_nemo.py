"""The Fortran of docs/hosts/nemo.md, compiled into a stand-in for NEMO."""

import re
from pathlib import Path

import gsw
import numpy as np
import pytest
from building import need, run

import pyeos
from pyeos._core.model_eos import rho_without_profile

pytestmark = pytest.mark.slow

PAGE = Path(__file__).resolve().parents[2] / "docs/hosts/nemo.md"
FLAGS = (
    "-O0", "-ffp-contract=off", "-fcheck=bounds", "-ffpe-trap=invalid,zero,overflow",
    "-fdefault-real-8", "-ffree-line-length-none",
)  # fmt: skip
RHO0, UNTOUCHED = 1026.0, -7.0

# The arrays are indexed by level, row and column. Land is 0, and one cell has negative SA.
SHAPE = 4, 5, 6
_random = np.random.default_rng(0).uniform
WET = _random(size=SHAPE) < 0.8
WET[-1], WET[0, 2, 2] = False, True
SA, CT = WET * _random(5, 40, SHAPE), WET * _random(-1.5, 30, SHAPE)
SA[0, 2, 2] = -0.01
LEVELS = np.array([5.0, 800, 5500, 6000])[:, None, None]
# With key_vco_1d and key_linssh, the macro gdept gives one number for a whole level.
DEPTHS = {"depth(i,j,k)": LEVELS * _random(0.9, 1, SHAPE), "depth(1,1,k)": LEVELS + np.zeros(SHAPE)}
# The tile and its one point of halo leave out a column, so that a slip of an index shows.
TILE = np.s_[..., :-1, :, 1:]

MODULES = """
module par_oce
  integer, parameter :: wp = kind(1.0), jp_tem = 1, jp_sal = 2, jpts = 2
  integer, parameter :: jpi = 6, jpj = 5, jpk = 4, jpkm1 = 3, ntsi = 3, ntei = 5, ntsj = 2, ntej = 4
end module
module phycst
  real :: r1_rho0 = 1/1026.0
end module
module in_out_manager
  logical :: lwp = .true.
  integer :: numout = 6
end module
module lib_mpp
contains
  subroutine ctl_stop(urgency, text)
    character(*) :: urgency, text
    print '(a)', text
    if (urgency == 'STOP') stop 3
  end subroutine
  subroutine ctl_warn(text)
    character(*) :: text
    print '(a)', text
  end subroutine
end module
"""

ROUTINE = """
  subroutine {name}(pts)
    real, intent(in) :: pts({shape})
    real :: prd({field}), prhop({field}), pab({field},2), pdep({field})
    integer :: jk
    prd = -7; prhop = -7; pab = -7; pdep = {depth}
    select case (np_teos10)
{case}
    end select
    open (11, file='{name}', access='stream', position='append')
    write (11) prd, prhop, pab
    close (11)
  end subroutine
"""

PROGRAM = """
#define gdept(i,j,k,t) {gdept}
program stand_in
  use par_oce
  use lib_mpp
{uses}
  implicit none
  integer, parameter :: np_teos10 = -1, kbnd = 1, Knn = 2, Kmm = 2, inum = 0
  real :: ts(jpi,jpj,jpk,2,3) = -99, tmask(jpi,jpj,jpk), depth(jpi,jpj,jpk)
  logical :: ln_teos10, ln_sto_eos
  character(30) :: option
  integer :: i, j, k
  call get_command_argument(1, option)
  ln_teos10 = option /= 'ln_eos80'
  ln_sto_eos = option(:3) == 'sto'
{start}
  if (.not. ln_teos10) stop
  open (10, file='water', access='stream')
  read (10) ts(:,:,:,:,Knn), tmask, depth
  if (option == 'sto_with_depth') call eos_insitu_pot_t(ts(:,:,:,:,Knn))
  if (option == 'trends') call eos_pen(ts(:,:,:,:,Knn))
  call eos_insitu_New_t(ts)
  call eos_insitu_pot_New_t(ts)
  if (ln_sto_eos) stop
  call eos_insitu_t(ts(:,:,:,:,Knn))
  call eos_insitu_pot_t(ts(:,:,:,:,Knn))
  call rab_3d_t(ts(:,:,:,:,Knn))
  open (12, file='scalars', access='stream')
  do k = 1, jpk
    call eos_insitu_2d_t(ts(:,:,k,:,Knn))
    call eos_insitu_pot_2d_t(ts(:,:,k,:,Knn))
    call rab_2d_t(ts(:,:,k,:,Knn))
    do j = 1, jpj
      do i = 1, jpi
        call rab_0d(ts(i,j,k,:,Knn), depth(i,j,k))
      end do
    end do
  end do
{output}
contains
{routines}
  subroutine rab_0d(pts, pdep)
    real, intent(in) :: pts(2), pdep
    real :: pab(2)
    select case (np_teos10)
{scalar}
    end select
    write (12) pab
  end subroutine
  subroutine eos(pts, level, prd, prhop)
    real :: pts(:,:,:,:,:), prd(:,:,:), prhop(:,:,:)
    integer :: level, jk
    if (level /= Knn) stop 4
    select case (np_teos10)
{both}
    end select
  end subroutine
  subroutine iom_rstput(step, last, file, name, field)
    integer :: step, last, file
    character(*) :: name
    real :: field(:,:,:)
    open (13, file=name, access='stream')
    write (13) field
  end subroutine
end program
"""


def routine(name, case):
    """Return a case of the page in a routine that has the ranks of NEMO's arguments."""
    flat = "2d" in name
    field, depth = ("jpi,jpj", "depth(:,:,k)") if flat else ("jpi,jpj,jpk", "depth")
    shape = f"{field},2,3" if "New" in name else f"{field},2"
    return ROUTINE.format(name=name, case=case, shape=shape, field=field, depth=depth)


@pytest.fixture(scope="module")
def programs(root, tmp_path_factory):
    folder, compiler = tmp_path_factory.mktemp("nemo"), need("gfortran")
    module, uses, start, block, output = re.findall(r"```fortran\n(.*?)```", PAGE.read_text(), re.S)
    cases = dict(re.findall(r"! In (\w+)\n(.*?)(?=! In |\Z)", block, re.S))
    scalar = cases.pop("rab_0d")
    parts = {
        "uses": uses, "start": start, "output": output, "scalar": scalar,
        "both": cases["eos_insitu_pot_New_t"],
        "routines": "".join(routine(*case) for case in cases.items()),
    }  # fmt: skip
    (folder / "pyeos.f90").write_text(run("sh", root / "tools/export.sh", cwd=root))
    (folder / "eospyeos.f90").write_text(MODULES + module)
    run(compiler, "-O0", "-ffp-contract=off", "-c", "pyeos.f90", cwd=folder)
    built = {gdept: folder / f"nemo{k}" for k, gdept in enumerate(DEPTHS)}
    for gdept, program in built.items():
        (folder / "main.F90").write_text(PROGRAM.format(gdept=gdept, **parts))
        run(compiler, *FLAGS, "eospyeos.f90", "main.F90", "pyeos.o", "-o", program, cwd=folder)
    return built


def start(programs, folder, namelist, option="none", gdept="depth(i,j,k)", code=0):
    (folder / "namelist_cfg").write_text(f"&nameos ! T & S\n ln_teos10 = .true.\n/\n{namelist}")
    np.array([CT, SA, WET, DEPTHS[gdept]]).tofile(folder / "water")
    return run(programs[gdept], option, cwd=folder, code=code)


def group(fit):
    """Return the page's namelist group, with this fit."""
    return re.search(r"&pyeos_nml .*", PAGE.read_text())[0].replace("teos75", fit)


def results(folder, name):
    """Return a routine's prd, prhop, alpha and beta within the tile."""
    found = np.fromfile(folder / name)
    flat = "2d" in name
    found = found.reshape(SHAPE[0], 4, *SHAPE[1:]).swapaxes(0, 1) if flat else found
    found = found.reshape(4, *SHAPE)
    assert (found[..., 0] == UNTOUCHED).all()
    return found[TILE]


@pytest.mark.parametrize("gdept", DEPTHS)
def test_every_form_gives_the_fit(programs, tmp_path, eos, gdept):
    said = start(programs, tmp_path, group(eos.name), gdept=gdept)
    assert said == f"pyeos: the equation of state is {eos.name}\n"
    z = DEPTHS[gdept]
    roquet = pyeos.ModelEOS("roquet_rho")
    profile = roquet.rho(35, 4, z) - rho_without_profile("roquet_rho", 35, 4, z)
    by_sa, by_ct, _ = eos.rho_first_derivatives(SA, CT, z)
    rhd, rhop = (eos.rho(SA, CT, z) - profile) / RHO0 - 1, eos.rho(SA, CT, 0)
    alpha, beta, no = -by_ct / RHO0, by_sa / RHO0, np.full(SHAPE, UNTOUCHED)
    expected = {
        "eos_insitu_New_t": (WET * rhd, no, no, no),
        "eos_insitu_t": (WET * rhd, no, no, no),
        "eos_insitu_pot_New_t": (WET * rhd, WET * rhop, no, no),
        "eos_insitu_pot_t": (WET * rhd, WET * rhop, no, no),
        "rab_3d_t": (no, no, WET * alpha, WET * beta),
        "eos_insitu_2d_t": (rhd, no, no, no),
        "eos_insitu_pot_2d_t": (no, WET[0] * rhop, no, no),
        "rab_2d_t": (no, no, alpha, beta),
    }
    for name, fields in expected.items():
        found, wanted = results(tmp_path, name), np.array(fields)[TILE]
        np.testing.assert_allclose(found[0], wanted[0], rtol=0, atol=2e-15, err_msg=name)
        np.testing.assert_allclose(found[1:], wanted[1:], rtol=1e-15, err_msg=name)
    scalars = np.fromfile(tmp_path / "scalars").reshape(*SHAPE, 2)
    np.testing.assert_allclose(scalars, np.stack([alpha, beta], -1), rtol=1e-15)
    written = np.fromfile(tmp_path / "rhop").reshape(SHAPE)
    np.testing.assert_array_equal(written[TILE], (WET * rhop)[TILE])


def test_the_75_term_fit_is_gsws_in_nemos_terms(programs, tmp_path):
    start(programs, tmp_path, group("teos75"))
    z, wet = DEPTHS["depth(i,j,k)"], WET[TILE]
    rhd, rhop, *_ = results(tmp_path, "eos_insitu_pot_New_t")
    np.testing.assert_allclose(rhop[wet], gsw.rho(SA, CT, 0)[TILE][wet], rtol=1e-14)
    rho, alpha, beta = (x[TILE][wet] for x in gsw.rho_alpha_beta(SA, CT, z))
    found = results(tmp_path, "rab_3d_t")[2:, wet]
    np.testing.assert_allclose(found, np.array([alpha, beta]) * rho / RHO0, rtol=0, atol=1e-15)
    # The profile is near the compression of Standard Seawater at 4 degC, up to 24 kg/m3 here.
    compression = (gsw.rho(35.16504, 4, z) - gsw.rho(35.16504, 4, 0))[TILE][wet]
    np.testing.assert_allclose(RHO0 * (1 + rhd[wet]), rho - compression, rtol=0, atol=0.01)


@pytest.mark.parametrize(
    ("namelist", "option", "cause"),
    [
        ("", "none", "no group &pyeos_nml"),
        ("&pyeos_nml eos = 'teos57' /", "none", "unknown equation of state"),
        ("&pyeos_nml eos = 'teos48' /", "sto", "ln_sto_eos is not covered"),
        ("&pyeos_nml eos = 'teos48' /", "sto_with_depth", "ln_sto_eos is not covered"),
        ("&pyeos_nml eos = 'teos48' /", "trends", "ln_PE_trd is not covered"),
    ],
)
def test_what_is_not_covered_stops_the_run(programs, tmp_path, namelist, option, cause):
    assert cause in start(programs, tmp_path, namelist, option, code=3)


def test_the_other_equations_need_no_fit(programs, tmp_path):
    assert start(programs, tmp_path, "", "ln_eos80") == ""
