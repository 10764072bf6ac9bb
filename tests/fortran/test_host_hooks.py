"""The exported folders, compiled and run under traps against the stand-ins in hosts/."""

import graphlib
import re
import shutil
from functools import cache
from pathlib import Path

import numpy as np
import pytest
from building import need, run
from mpmath import mpf
from oracle import Oracle, derivative
from samples import assert_same_bits, funnel

import pyeos

pytestmark = pytest.mark.slow

STAND_INS = Path(__file__).resolve().parent / "hosts"
CHECKS = "-ffp-contract=off", "-ffpe-trap=invalid,zero,overflow", "-fcheck=all", "-finit-real=snan"
FLAGS = {
    "mitgcm": (*CHECKS, "-fimplicit-none", "-fopenmp", f"-I{STAND_INS}/mitgcm/model/inc"),
    "mom6": (*CHECKS, "-fdefault-real-8", "-fdefault-double-8"),
}
# A model's own flags at their worst for pyeos's bits, which its makefile must overrule.
MODEL_FLAGS = {"gfortran-current": "-O1 -ffast-math", "ifx": "-O3 -fp-model fast=2"}
REAL_8 = {"gfortran-current": "-fdefault-real-8 -fdefault-double-8", "ifx": "-r8"}
FITS = ["teos48", "teos75"]

OCEAN = [(35.0, 10.0, 1000.0), (34.7, 1.5, 5000.0), (20.0, 28.0, 0.0), (0.01, 4.0, 100.0)]
FRESH = [(sa, 4.0, 100.0) for sa in (0.0, 1e-300, 1e-9, -1e-9, -3.0, -23.999, -24.0, -999.0)]
LAND = [(0.0, 0.0, 0.0), (0.0, 0.0, 5000.0), (-1e20, -1e20, 0.0), (1e20, 1e20, 0.0)]
# Repeated at the end, so that they fall in a second block, and in a loop's remainder
SPECIAL = np.array(OCEAN + FRESH + LAND).T
LEVEL = (10, 25)  # Of the stand-in for MITgcm, with its overlap
FILLER = np.array(funnel(np.prod(LEVEL) - 2 * SPECIAL.shape[1]))
SA, CT, DBAR = np.hstack([SPECIAL, FILLER, SPECIAL])
PA = np.round(1e4 * DBAR)  # Whole numbers, which a shift and its reverse leave as they are
P = 1e-4 * PA
USABLE_SA = np.where(SA <= -24, 0, SA)


def in_order(folder):
    """Return the folder's free-form files, each after those of the modules that it uses."""
    uses = {
        path.stem: re.findall(r"^ *use (\w+)", path.read_text(), re.MULTILINE)
        for path in folder.glob("*.F90")
    }
    return [f"{x}.F90" for x in graphlib.TopologicalSorter(uses).static_order() if x in uses]


def export(root, folder, host):
    run("make", "host", f"HOST={host}", f"FOLDER={folder}", cwd=root,
        MITGCM_ROOTDIR=STAND_INS / "mitgcm")  # fmt: skip
    for path in (STAND_INS / host).glob("*.F*"):
        shutil.copy(path, folder)


def build(root, folder, host, *flags):
    export(root, folder, host)
    hooks = {path.name for path in (root / "fortran/hosts").rglob("*.F90")}
    for name in in_order(folder):
        # An optimiser may move or drop the hooks' one impure call, so they are compiled with one.
        level = "-O2" if name in hooks else "-O0"
        run(need("gfortran"), *FLAGS[host], *flags, level, "-c", name, cwd=folder)
    link(folder, host, "forward")
    return folder


def link(folder, host, name, *flags, code=0):
    sources = *folder.glob("*.F"), *folder.glob("*.o")
    return run(need("gfortran"), *FLAGS[host], *flags, *sources, "-o", name, cwd=folder, code=code)


@pytest.fixture(scope="module")
def mitgcm(root, tmp_path_factory):
    return build(root, tmp_path_factory.mktemp("mitgcm"), "mitgcm")


@pytest.fixture(scope="module")
def mom6(root, tmp_path_factory):
    return build(root, tmp_path_factory.mktemp("mom6"), "mom6")


def start(program, folder, files, eos_type="TEOS10", code=0):
    """Run a stand-in in a folder with these files, and return what it prints."""
    for name, text in files.items():
        (folder / name).write_text(text)
    np.savetxt(folder / "points.txt", np.c_[SA, CT, PA], header=str(SA.size), comments="")
    return run(program, eos_type, cwd=folder, code=code)


def results(folder):
    """Return the results of both ways of calling, each by column and point."""
    return np.loadtxt(folder / "found.txt").reshape(2, SA.size, -1).transpose(0, 2, 1)


@cache
def exact(fit, point):
    """Return MOM6's columns by the oracle: rho, v, and their derivatives."""
    oracle, x = Oracle(fit), tuple(map(mpf, point))
    rho, v = oracle.rho(*x), oracle.specvol(*x)
    first = [derivative(oracle.rho, x, order) for order in "STP"]
    volume = [derivative(oracle.specvol, x, order) for order in "ST"]
    second = [derivative(oracle.rho, x, order) for order in ("SS", "ST", "TT", "SP", "TP")]
    return np.array([rho, rho, v, v, *first, rho, *volume, *second], float)


@pytest.mark.parametrize("fit", FITS)
def test_mom6_gets_the_fit_and_nothing_infinite(mom6, tmp_path, fit):
    said = start(mom6 / "forward", tmp_path, {"input.nml": f"&pyeos_nml eos='{fit}' /\n"})
    assert said == f"pyeos: the equation of state is {fit}\n"
    points, rows = results(tmp_path)
    assert np.isfinite(points).all()
    assert_same_bits(points, rows)

    eos = pyeos.EOS(fit)
    rho, v = eos.rho(USABLE_SA, CT, P), eos.specvol(USABLE_SA, CT, P)
    first = eos.rho_first_derivatives(USABLE_SA, CT, P)
    volume = eos.specvol_first_derivatives(USABLE_SA, CT, P)[:2]
    assert_same_bits(rows[:10], [rho, rho - 1035, v, v - 1e-3, *first, rho, *volume])

    rows[[1, 3]] += [[1035], [1e-3]]
    for k, point in enumerate(OCEAN):
        np.testing.assert_allclose(rows[:, k], exact(fit, point), rtol=1e-10)
    for k, (sa, ct, p) in enumerate(FRESH, len(OCEAN)):
        if fit == "teos48":
            np.testing.assert_allclose(rows[10:, k], exact(fit, (1e-3, ct, p))[10:], rtol=1e-10)
        else:
            point = (sa if sa > -24 else 0.0, ct, p)
            np.testing.assert_allclose(rows[:, k], exact(fit, point), rtol=1e-10)


@pytest.mark.parametrize("fit", FITS)
def test_mitgcm_gets_the_fit_and_nothing_infinite(mitgcm, tmp_path, fit):
    said = start(mitgcm / "forward", tmp_path, {"data.pyeos": f"&pyeos_nml eos='{fit}' /"})
    assert said == f"pyeos: the equation of state is {fit}\n"
    level, inside = results(tmp_path)
    assert np.isfinite(level).all()
    within = np.pad(np.ones(np.subtract(LEVEL, (2, 4)), bool), [(1, 1), (2, 2)]).ravel()
    assert_same_bits(inside, np.where(within, level, -7))

    eos = pyeos.EOS(fit)
    rho, first = eos.rho(USABLE_SA, CT, P), eos.rho_first_derivatives(USABLE_SA, CT, P)
    assert_same_bits(level, [rho - 1035, *first[:2], rho])
    level[0] += 1035
    for k, point in enumerate(OCEAN):
        np.testing.assert_allclose(level[:, k], exact(fit, point)[[0, 4, 5, 0]], rtol=1e-10)


@pytest.mark.parametrize("host", ["mitgcm", "mom6"])
@pytest.mark.parametrize("compiler", MODEL_FLAGS)
def test_the_folders_makefile_gives_every_compiler_the_same_bits(
    request, root, tmp_path, compiler, host
):
    folder, build_folder = tmp_path / "pyeos", tmp_path / "build"
    export(root, folder, host)
    build_folder.mkdir()
    # The stand-ins are not pyeos's, so they must not lie in its folder.
    objects = [name.replace(".F90", ".o") for name in in_order(folder)]
    for path in (STAND_INS / host).glob("*.F*"):
        shutil.move(folder / path.name, build_folder)
    compiler_name, flags_name = {"mitgcm": ("F90C", "F90OPTIM"), "mom6": ("FC", "FCFLAGS")}[host]
    fixed_form = " ".join(map(str, [*folder.glob("*.F"), *build_folder.glob("*.F")]))
    reals = REAL_8[compiler] if host == "mom6" else ""
    # MITgcm compiles in a second make, which its default target starts.
    second_make = "MAKEFILE = Makefile\nfwd_exe_target:\n\t$(MAKE) -f $(MAKEFILE) model\n"
    (build_folder / "Makefile").write_text(
        (second_make if host == "mitgcm" else "")
        + f"{compiler_name} = {need(compiler)}\n{flags_name} = {MODEL_FLAGS[compiler]} {reals}\n"
        f"VPATH = {folder}\n"
        f"model: {' '.join(objects)}\n"
        f"\t{compiler} -O0 {reals} -I{STAND_INS}/mitgcm/model/inc -o $@ {fixed_form} $^\n"
        f"%.o: %.F90\n\t$({compiler_name}) $({flags_name}) -c $<\n"
    )
    said = run("make", "-f", "Makefile", "-f", "../pyeos/pyeos.mk", cwd=build_folder, MAKEFLAGS="")
    tuned = {Path(line.split()[-1]).name for line in said.splitlines() if "-march=native" in line}
    assert tuned == {path.name for path in folder.glob("*.F90")}

    file = "input.nml" if host == "mom6" else "data.pyeos"
    for fit in FITS:
        found = []
        for program in (build_folder / "model", request.getfixturevalue(host) / "forward"):
            said = start(program, tmp_path, {file: f"&pyeos_nml eos='{fit}' /\n"})
            assert said == f"pyeos: the equation of state is {fit}\n"
            found.append(results(tmp_path))
        assert_same_bits(*found)


def test_a_build_that_ignores_nan_still_runs_with_the_same_bits(root, mom6, tmp_path):
    finite = build(root, tmp_path / "finite", "mom6", "-ffinite-math-only")
    found = []
    for folder in (finite, mom6):
        assert start(folder / "forward", tmp_path, {}) == "pyeos: the equation of state is teos75\n"
        found.append(results(tmp_path))
    assert_same_bits(*found)


def test_the_makefile_asks_for_the_flags_of_an_unknown_compiler(root, tmp_path):
    export(root, tmp_path, "mom6")
    (tmp_path / "Makefile").write_text("FC = true\npyeos.o:\n\t@echo $(FCFLAGS)\n")
    command = "make", "-s", "-f", "Makefile", "-f", "pyeos.mk"
    assert "Give PYEOS_FLAGS" in run(*command, cwd=tmp_path, code=2, MAKEFLAGS="")
    said = run(*command, "FCFLAGS=-O1", "PYEOS_FLAGS=-exact", cwd=tmp_path, MAKEFLAGS="")
    assert said.split() == ["-O1", "-exact"]


def assert_the_model_answers(program, folder, eos_type):
    assert start(program, folder, {}, eos_type) == ""
    assert (results(folder)[0].T == [1, 2, 3, 4]).all()


def test_mitgcm_keeps_its_other_equations(mitgcm, tmp_path):
    assert_the_model_answers(mitgcm / "forward", tmp_path, "JMD95Z")


@pytest.mark.parametrize("kind", ["ALLOW_ADJOINT_RUN", "ALLOW_TANGENTLINEAR_RUN"])
def test_a_differentiated_mitgcm_keeps_its_own_routines_and_says_so(mitgcm, tmp_path, kind):
    assert "keeps MITgcm's own equation of state" in link(mitgcm, "mitgcm", kind, f"-D{kind}")
    assert_the_model_answers(mitgcm / kind, tmp_path, "TEOS10")


def test_openad_is_refused(mitgcm):
    assert "an OpenAD build cannot" in link(mitgcm, "mitgcm", "none", "-DALLOW_OPENAD", code=1)


@pytest.mark.parametrize("name", ["find_rho.F", "find_alpha.F"])
def test_a_file_left_in_mitgcms_build_folder_is_named(mitgcm, tmp_path, name):
    used = shutil.copytree(mitgcm, tmp_path / "used")
    shutil.copy(STAND_INS / "mitgcm/model/src" / name, used)
    assert "run make Clean" in link(used, "mitgcm", "none", code=1)


def test_a_build_that_takes_mom6s_own_module_stops(mom6, tmp_path):
    (tmp_path / "own.F90").write_text("module MOM_EOS_TEOS10\nend module\n")
    guard = shutil.copy(mom6 / "pyeos_mom6_guard.F90", tmp_path)
    said = run(need("gfortran"), "-c", "own.F90", guard, cwd=tmp_path, code=1)
    assert "pyeos_must_replace_mom_eos_teos10" in said.lower()


def test_the_documented_marks_are_in_the_programs(root, mitgcm, mom6):
    page = (root / "docs/linking.md").read_text()
    for folder, symbol in [(mitgcm, "pyeos_find_slope_"), (mom6, "pyeos_mom6_guard_")]:
        assert f"--require-defined={symbol}" in page
        assert f" T {symbol}\n" in run(need("nm"), "forward", cwd=folder)


@pytest.mark.parametrize(
    ("files", "fit"),
    [
        ({}, "teos48"),
        ({"data": " &PARM01\n eosType='TEOS10',\n the_run_name='pyeos teos75',\n &\n"}, "teos48"),
        ({"data": " &PARM01\n &\n &pyeos_nml eos='teos75'\n &\n"}, "teos75"),
        ({"data": "# &pyeos_nml eos='teos75' /\n"}, "teos48"),
        ({"data.pyeos": "\n! &pyeos_nml eos='teos75' /\n"}, "teos48"),
        ({"data.pyeos": "", "data": "&PYEOS_NML eos='teos75' /"}, "teos75"),
    ],
)
def test_mitgcm_takes_its_own_fit_unless_the_run_names_one(mitgcm, tmp_path, files, fit):
    assert start(mitgcm / "forward", tmp_path, files).split()[-1] == fit


def test_mom6_takes_its_own_fit_unless_the_run_names_one(mom6, tmp_path):
    files = {"input.nml": "&mom_input_nml output_directory = 'pyeos/eos=teos48' /\n"}
    assert start(mom6 / "forward", tmp_path, files).split()[-1] == "teos75"


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("data", "&pyeos_nml eos='teos57' /", "unknown equation of state"),
        ("data.pyeos", "&pyeos_nlm eos='teos75' /", "cannot use the line: &pyeos_nlm"),
        ("data.pyeos", "teos75", "cannot use the line: teos75"),
        ("data", " &PARM01\n &\n &PYEOS_PARM01\n fit=75\n &\n", "cannot use the line: &PYEOS"),
        ("input.nml", '&pyoes_nml\n  EOS = "teos48"\n/\n', "cannot use the line: EOS ="),
        ("input.nml", "pyeos_nml eos = 'teos48' /", "cannot use the line: pyeos_nml"),
    ],
)
def test_a_misspelt_choice_stops_the_run(mitgcm, mom6, tmp_path, name, text, cause):
    program = (mom6 if name == "input.nml" else mitgcm) / "forward"
    assert f"pyeos: {name}: {cause}" in start(program, tmp_path, {name: text}, code=1)
