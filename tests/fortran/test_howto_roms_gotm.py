"""The Fortran of docs/hosts/roms.md and gotm.md, compiled into stand-ins for the two models."""

import re
from pathlib import Path

import gsw
import numpy as np
import pytest
from building import need, run

import pyeos

pytestmark = pytest.mark.slow

PAGES = Path(__file__).resolve().parents[2] / "docs/hosts"
CHECKS = "-O0", "-ffp-contract=off", "-fcheck=all", "-ffpe-trap=invalid,zero,overflow"
CPP = "-P", "-traditional", "-w", "-I."  # As ROMS calls it
COVERED = "-DNONLIN_EOS", "-DSALINITY", "-DLMD_DDMIX"

# Four columns of five layers, from the bottom up. One undershoots to negative SA, and one is land.
Z_W = -np.outer([4500, 900, 12, 10], np.linspace(1, 0, 6) ** 2) + 0.3
Z_R = 0.4 * Z_W[:, 1:] + 0.6 * Z_W[:, :-1]
SA = np.linspace([34.7, 34.9, 8, 0], [36.5, 33.8, -0.001, 0], 5, axis=1)
CT = np.linspace([1.2, -2.4, 18, 0], [27, -1.5, 25, 0], 5, axis=1)

ROMS_MODULES = """
module mod_iounits
  integer :: stdout = 6
end module
module mod_parallel
  logical :: Master = .true.
end module
module mod_scalars
  integer :: exit_flag = 0
end module
module mod_strings
  character(len=80) :: Coptions = 'SALINITY,'
end module
"""

# The tile is narrower than its arrays, and starts at 0, so that a slip of an index shows.
ROMS = """
program stand_in
  use mod_scalars
  use mod_strings
  use mod_pyeos, only: start_pyeos
  use pyeos, only: eos_pt_from_ct
{uses}
  implicit none
  integer, parameter :: r8 = kind(1d0), ng = 1, N(1) = 5, IstrT = 0, IendT = 3, j = 2
  integer, parameter :: nrhs = 2, itemp = 1, isalt = 2
  real(r8) :: t(-2:5,2,5,3,2) = -99, z_r(-2:5,2,5) = 0, z_w(-2:5,2,0:5) = 0, g = 9.81_r8
  real(r8) :: den(-3:6,5), den1(-3:6,5), TseaC(-3:6), alpha(-2:5,2), beta(-2:5,2)
  real(r8) :: bvf(-2:5,2,0:5), alfaobeta(-2:5,2,0:5)
  integer :: i, k
{declarations}
  call start_pyeos
  if (exit_flag /= 0) stop 5
  print '(a)', trim(Coptions)
  open (10, file='water.txt')
  read (10, *) t(0:3,j,:,nrhs,isalt), t(0:3,j,:,nrhs,itemp), z_r(0:3,j,:), z_w(0:3,j,:)
{density}
{bvf}
{expansion}
  do i = IstrT, IendT
{sst}
  end do
  open (11, file='found.txt')
  write (11, '(4es26.17)') den(0:3,:), den1(0:3,:), alfaobeta(0:3,j,1:), bvf(0:3,j,:)
  write (11, '(4es26.17)') alpha(0:3,j), beta(0:3,j), TseaC(0:3)
end program
"""

GOTM = """
module density
{uses}
  implicit none
{declarations}
contains
  subroutine init_density
    integer :: rc
{start}
  end subroutine
  elemental subroutine properties(S, T, p, rho, sigma, alpha, beta)
    double precision, intent(in) :: S, T, p
    double precision, intent(out) :: rho, sigma, alpha, beta
    rho = {gsw_rho}S, T, p)
    sigma = {gsw_sigma0}S, T)
    alpha = {gsw_alpha}S, T, p)
    beta = {gsw_beta}S, T, p)
  end subroutine
end module

module settings
  type section
    character(len=20) :: given
  contains
    procedure :: get
  end type
contains
  subroutine get(self, target, key, description, default)
    class(section), intent(in) :: self
    character(len=*), intent(out) :: target
    character(len=*), intent(in) :: key, description, default
    target = default
    if (index(self%given, key//': ') == 1) target = self%given(len(key) + 3:)
  end subroutine
end module

program stand_in
  use density
  use settings
  implicit none
  type(section) :: branch
  double precision, dimension(4, 5) :: S, T, z, rho, sigma, alpha, beta
  call get_command_argument(1, branch%given)
  if (branch%given /= 'as a library') then
{setting}
  end if
  call init_density
  open (10, file='water.txt')
  read (10, *) S, T, z
  call properties(S, T, -z, rho, sigma, alpha, beta)
  open (11, file='found.txt')
  write (11, '(4es26.17)') rho, sigma, alpha, beta
end program
"""


def blocks(page, language="fortran"):
    return re.findall(rf"```{language}\n(.*?)```", (PAGES / page).read_text(), re.DOTALL)


@pytest.fixture(scope="module")
def library(root, tmp_path_factory):
    """Return a folder with the export, compiled after the preprocessing that ROMS gives it."""
    folder = tmp_path_factory.mktemp("howto")
    (folder / "pyeos.F").write_text(run("sh", root / "tools/export.sh", cwd=root))
    run(need("cpp"), *CPP, "pyeos.F", "pyeos.f90", cwd=folder)
    run(need("gfortran"), *CHECKS, "-c", "pyeos.f90", cwd=folder)
    return folder


@pytest.fixture(scope="module")
def roms(library):
    module, *edits = blocks("roms.md")
    places = "uses", "declarations", "density", "bvf", "expansion", "sst"
    program = ROMS.format_map(dict(zip(places, edits, strict=True)))
    (library / "cppdefs.h").touch()
    (library / "roms.F").write_text(ROMS_MODULES + module + program)
    run("cpp", *CPP, *COVERED, "roms.F", "roms.f90", cwd=library)
    run("gfortran", *CHECKS, "roms.f90", "pyeos.o", "-o", "roms", cwd=library)
    return library / "roms"


@pytest.fixture(scope="module")
def gotm(library):
    places = "uses", "declarations", "start", "setting"
    edits = dict(zip(places, blocks("gotm.md"), strict=True))
    calls = re.findall(r"\| `(gsw_\w+)\(` \| `(.*)` \|", (PAGES / "gotm.md").read_text())
    (library / "gotm.f90").write_text(GOTM.format_map(edits | dict(calls)))
    run("gfortran", *CHECKS, "gotm.f90", "pyeos.o", "-o", "gotm", cwd=library)
    return library / "gotm"


def results(folder, *command):
    """Return what a stand-in prints, and its results side by side, with a row for each column."""
    np.savetxt(folder / "water.txt", np.hstack([SA, CT, Z_R, Z_W]).T)
    return run(*command, cwd=folder), np.loadtxt(folder / "found.txt").T


def test_roms_gets_every_property_from_the_fit(roms, tmp_path, eos):
    (tmp_path / "pyeos.nml").write_text(f"&pyeos_nml eos = '{eos.name.upper()}' /\n")
    said, found = results(tmp_path, roms)
    assert said == f"SALINITY, PYEOS_{eos.name},\n"
    rho, potential, ratio, n2, surface = np.split(found, [5, 10, 15, 21], axis=1)
    np.testing.assert_array_equal(rho, eos.rho(SA, CT, -Z_R))
    np.testing.assert_array_equal(potential, eos.rho(SA, CT, 0))
    np.testing.assert_array_equal(ratio, eos.alpha_on_beta(SA, CT, -Z_R))
    top = SA[:, -1], CT[:, -1], -Z_R[:, -1]
    np.testing.assert_array_equal(surface[:, :2].T, [eos.alpha(*top), eos.beta(*top)])
    sst = gsw.pt_from_CT(SA[:, -1].clip(0), CT[:, -1])
    np.testing.assert_allclose(surface[:, 2], sst, rtol=0, atol=1e-12)

    # GSW's coefficients at the mean of two layers give N2 by another route, good to second order.
    middle = (SA[:, 1:] + SA[:, :-1]) / 2, (CT[:, 1:] + CT[:, :-1]) / 2, -Z_W[:, 1:-1]
    lighter = gsw.alpha(*middle) * np.diff(CT) - gsw.beta(*middle) * np.diff(SA)
    np.testing.assert_allclose(n2[:, 1:-1], 9.81 * lighter / np.diff(Z_R), rtol=5e-3)
    assert not n2[:, [0, -1]].any()


def test_roms_stops_unless_the_run_names_a_fit(roms, tmp_path):
    assert "pyeos: " in run(roms, cwd=tmp_path, code=5)
    (tmp_path / "pyeos.nml").write_text("&pyeos_nml eos = 'teos57' /\n")
    assert "unknown equation of state" in run(roms, cwd=tmp_path, code=5)


@pytest.mark.parametrize(
    "option",
    ["-UNONLIN_EOS", "-USALINITY", "-DSINGLE_PRECISION", "-DTANGENT", "-DTL_IOMS", "-DADJOINT",
     "-DICE_MODEL", "-DMODEL_COUPLING"],
)  # fmt: skip
def test_roms_refuses_options_that_are_not_covered(roms, option):
    said = run("cpp", *CPP, *COVERED, option, "roms.F", "refused.f90", cwd=roms.parent, code=1)
    assert "#error" in said


def test_the_page_gives_roms_the_heat_capacity_of_ct():
    (cp,) = re.findall(r"`Cp` to `([\d.]+)_dp`", (PAGES / "roms.md").read_text())
    assert float(cp) == pytest.approx(gsw.enthalpy_CT_exact(35, 10, 0) / 10, rel=1e-13)


@pytest.mark.parametrize(
    ("setting", "fit"),
    [
        (blocks("gotm.md", "yaml")[0].splitlines()[-1].strip(), "teos48"),
        ("pyeos: teos75", "teos75"),
        ("", "teos75"),
        ("as a library", "teos75"),
    ],
)
def test_gotm_gets_the_fit_that_the_run_names_or_else_its_own(gotm, tmp_path, setting, fit):
    said, found = results(tmp_path, gotm, setting)
    eos, water = pyeos.EOS(fit), (SA, CT, -Z_R)
    expected = eos.rho(*water), eos.sigma0(SA, CT), eos.alpha(*water), eos.beta(*water)
    assert said == ""
    np.testing.assert_array_equal(found, np.hstack(expected))


def test_a_misspelt_fit_stops_gotm(gotm, tmp_path):
    assert "unknown equation of state" in run(gotm, "pyeos: teos57", cwd=tmp_path, code=1)
