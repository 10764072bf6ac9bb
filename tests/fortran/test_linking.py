"""The ways into a model, each by building and running a host elsewhere."""

import platform
import re
import shutil
import subprocess
import sysconfig
from pathlib import Path

import every_function
import gsw
import numpy as np
import pytest
import xarray as xr
from building import COMPILERS, copy_source, need, run
from samples import assert_same_bits

import pyeos

pytestmark = pytest.mark.slow

SELFCHECK = Path(__file__).resolve().parent / "programs" / "selfcheck.f90"
SCRIPTS = Path(sysconfig.get_path("scripts"))


@pytest.fixture
def example(root, tmp_path):
    need("nf-config")
    return shutil.copytree(root / "fortran" / "examples", tmp_path / "example")


def meson(*arguments, cwd, **environment):
    ninja = shutil.which("ninja", path=SCRIPTS) or need("ninja")
    return run(
        shutil.which("meson", path=SCRIPTS) or need("meson"),
        *arguments,
        cwd=cwd,
        NINJA=ninja,
        **environment,
    )


@pytest.fixture(scope="module")
def prefix(root, tmp_path_factory):
    """Give the prefix of an installation whose source and build folders have been removed."""
    source = copy_source(root, tmp_path_factory.mktemp("install") / "source")
    log = meson(
        "setup", "build", "--prefix", source.parent / "prefix", "--libdir", "lib", cwd=source
    )
    assert "python" not in log.lower().replace(str(source).lower(), "")
    meson("install", "-C", "build", cwd=source)
    shutil.rmtree(source)
    return source.parent / "prefix"


def check_host(host, folder, root):
    """Run the example host with each fit, and check what it prints and writes."""
    for name in ("teos48", "teos75"):
        output = run(host, root / "configs" / f"{name}.nml", "out.nc", cwd=folder)
        assert output.startswith(name)
        level, sloping = map(float, re.findall(r"(\S+) m/s", output))
        # In uniform water, the pressure force is g times the surface's slope at every depth.
        assert level < 1e-10
        assert sloping == pytest.approx(9.81 * 1e-6 * 20, rel=1e-8)
        report = pyeos.validate(folder / "out.nc")
        assert (report.verdict, report.eos, len(report.fields)) == ("match", name, 5)
        assert [field.max_abs_error for field in report.fields] == [0] * 5
        out = xr.load_dataset(folder / "out.nc")
        assert_same_bits(
            out.geopotential, pyeos.EOS(name).geopotential(out.SA, out.CT, out.p_interface)
        )
    mixed = xr.load_dataset(folder / "out.nc").isel(layer=0).dropna("x")
    freezing = gsw.CT_freezing_poly(mixed.SA.values, 0, 1)
    assert (mixed.CT.values - freezing).min() == pytest.approx(0, abs=1e-11)
    assert (mixed.CT.values > freezing + 1).any()
    assert "'teos48', 'teos75'" in run(host, "misspelt.nml", "out.nc", cwd=folder, code=2)


def netcdf_flags():
    return [
        subprocess.check_output(["nf-config", x], text=True).split()
        for x in ("--fflags", "--flibs")
    ]


def test_a_host_builds_with_one_exported_file(example, root, tmp_path, cli):
    source = copy_source(root, tmp_path / "source")
    run("make", "export", "PYTHON=false", cwd=source)
    assert cli("fortran", "--export", example / "pyeos.f90")[0] == 0
    assert (source / "pyeos.f90").read_text() == (example / "pyeos.f90").read_text()
    includes, libraries = netcdf_flags()
    run(
        "gfortran",
        "-O3",
        "-ffp-contract=off",
        *includes,
        "pyeos.f90",
        "host.f90",
        *libraries,
        "-o",
        "host",
        cwd=example,
    )
    check_host("./host", example, root)


def test_a_host_finds_the_installation_with_pkg_config(example, prefix, root):
    need("pkg-config")
    meson("setup", "build", cwd=example, PKG_CONFIG_PATH=prefix / "lib" / "pkgconfig")
    meson("compile", "-C", "build", cwd=example)
    check_host("build/host", example, root)


def test_a_host_finds_the_installation_with_cmake(example, prefix, root):
    need("pkg-config")
    run(need("cmake"), "-B", "build", f"-DCMAKE_PREFIX_PATH={prefix}", cwd=example)
    run("cmake", "--build", "build", cwd=example)
    check_host("build/host", example, root)


@pytest.mark.parametrize(
    ("compiler", "file", "standard"), [("cc", "every.c", "c99"), ("g++", "every.cpp", "c++11")]
)
def test_c_and_cpp_get_pythons_bits(prefix, tmp_path, compiler, file, standard, eos):
    arrays = every_function.inputs(float)
    source, expected = every_function.c(eos, arrays)
    (tmp_path / file).write_text(source)
    every_function.save(tmp_path, arrays, float)
    settings = {"cwd": tmp_path, "PKG_CONFIG_PATH": prefix / "lib" / "pkgconfig"}
    flags = run(need("pkg-config"), "--cflags", "--libs", "pyeos", **settings).split()
    flags += ["-static"] * (compiler == "cc")
    run(
        need(compiler),
        f"-std={standard}",
        "-pedantic",
        "-Wall",
        "-Werror",
        file,
        *flags,
        **settings,
    )
    run("./a.out", **settings)
    assert_same_bits(np.fromfile(tmp_path / "output.bin"), expected)


def test_the_c_example_builds_with_cmake_and_no_fortran(prefix, root, tmp_path):
    page = (root / "docs" / "fortran.md").read_text()
    (tmp_path / "host.c").write_text(page.partition("```c\n")[2].partition("```")[0])
    (tmp_path / "CMakeLists.txt").write_text(
        "cmake_minimum_required(VERSION 3.13)\nproject(host C)\nfind_package(pyeos REQUIRED)\n"
        "add_executable(host host.c)\ntarget_link_libraries(host pyeos::pyeos)\n"
    )
    run(need("cmake"), "-B", "build", f"-DCMAKE_PREFIX_PATH={prefix}", cwd=tmp_path)
    run("cmake", "--build", "build", cwd=tmp_path)
    densities = [float(x) for x in run("build/host", cwd=tmp_path).split()]
    assert densities == pytest.approx(gsw.rho(35, gsw.CT_from_pt(35, [20, 2]), [0, 4000]), abs=1e-6)


@pytest.mark.parametrize(("cpu", "copy"), [("Nehalem", ""), ("Haswell", "avx2_")])
def test_the_installed_library_chooses_its_vectors_as_it_runs(prefix, tmp_path, cpu, copy, eos):
    if platform.machine() != "x86_64":
        pytest.skip("only x86-64 has several copies of the kernels")
    arrays = every_function.inputs(float)
    source, expected = every_function.fortran("pyeos", eos, arrays)
    (tmp_path / "every.f90").write_text(source)
    every_function.save(tmp_path, arrays, float)
    settings = {"cwd": tmp_path, "PKG_CONFIG_PATH": prefix / "lib" / "pkgconfig"}
    flags = run(need("pkg-config"), "--cflags", "--libs", "pyeos", **settings).split()
    run(need("gfortran"), "-static", "every.f90", *flags, **settings)
    run(need("qemu-x86_64"), "-cpu", cpu, "-d", "in_asm", "-D", "log", "./a.out", **settings)
    assert_same_bits(np.fromfile(tmp_path / "output.bin"), expected)
    copies = re.findall(r"IN: __pyeos_(\w*)(?:fit|points)_MOD", (tmp_path / "log").read_text())
    assert set(copies) == {copy}


def test_an_installation_by_ifx_passes_the_selfcheck(root, tmp_path):
    source, prefix = copy_source(root, tmp_path / "source"), tmp_path / "prefix"
    meson("setup", "build", "--prefix", prefix, "--libdir", "lib", cwd=source, FC=need("ifx"))
    meson("install", "-C", "build", cwd=source)
    settings = {"cwd": tmp_path, "PKG_CONFIG_PATH": prefix / "lib" / "pkgconfig"}
    run(
        "ifx",
        SELFCHECK,
        *run("pkg-config", "--cflags", "--libs", "pyeos", **settings).split(),
        **settings,
    )
    assert run("./a.out", **settings).split() == ["success"] * 2


def documented(root, language):
    """Return the first block of code in some language from docs/linking.md."""
    return (root / "docs" / "linking.md").read_text().split(f"```{language}\n")[1].split("```")[0]


@pytest.mark.parametrize(
    ("compiler", "flags"), [("gfortran", "-Ofast -march=native"), ("ifx", "-O3 -march=native")]
)
def test_fetched_by_cmake_it_keeps_its_bits_under_the_hosts_flags(root, tmp_path, compiler, flags):
    shutil.copy(SELFCHECK, tmp_path / "host.f90")
    (tmp_path / "CMakeLists.txt").write_text(
        "cmake_minimum_required(VERSION 3.18)\nproject(host Fortran)\n"
        "add_executable(model host.f90)\n" + documented(root, "cmake")
    )
    copy_source(root, tmp_path / "pyeos")
    run(
        need("cmake"),
        "-B",
        "build",
        cwd=tmp_path,
        FC=need(*COMPILERS[compiler].names),
        FFLAGS=flags,
    )
    run("cmake", "--build", "build", cwd=tmp_path)
    assert run("build/model", cwd=tmp_path).split() == ["success"] * 2


def test_as_a_dependency_in_fpm_it_passes_the_selfcheck(root, tmp_path):
    copy_source(root, tmp_path / "pyeos")
    (model := tmp_path / "model" / "app").mkdir(parents=True)
    shutil.copy(SELFCHECK, model / "main.f90")
    (model.parent / "fpm.toml").write_text('name = "model"\n' + documented(root, "toml"))
    flags = "--flag", "-O3 -march=native -ffp-contract=off"
    assert run(need("fpm"), "run", *flags, cwd=model.parent).split().count("success") == 2


def test_a_host_builds_with_pyeos_as_a_meson_subproject(example, root):
    need("pkg-config")
    copy_source(root, example / "subprojects" / "pyeos")
    meson("setup", "build", "--force-fallback-for=pyeos", cwd=example)
    meson("compile", "-C", "build", cwd=example)
    check_host("build/host", example, root)
