"""The library as a Fortran host sees it, with each compiler."""

import codecs
import gzip
import platform
import re
from functools import cache
from pathlib import Path

import every_function
import numpy as np
import pytest
from building import COMPILERS, need, run, same_bits
from samples import assert_same_bits, columns, points

import pyeos

pytestmark = pytest.mark.slow

PROGRAMS = Path(__file__).resolve().parent / "programs"
NATIVE = ("-O3", "-march=native")
# The flags that docs/linking.md gives each compiler for speed.
FAST = {"gfortran": NATIVE, "gfortran-current": NATIVE, "flang": ("-O3",)}
FAST["ifx"] = ("-O2", "-march=native")
# The flags of docs/fortran.md, under which a host's loop of elemental calls is vectorised.
INLINED = (*NATIVE, "-flto", "-finline-limit=4000", "--param=max-unswitch-insns=2000")
# The flags of a host's debugging build, which stops at any bad index or floating-point exception
TRAPS = (
    "-O0",
    "-g",
    "-fcheck=all,no-array-temps",
    "-ffpe-trap=invalid,zero,overflow",
    "-finit-real=snan",
    "-fopenmp",
)


@pytest.fixture(scope="module")
def build(tmp_path_factory, root):
    """Give a function that links sources with the exported file, into ./host in some folder."""

    @cache
    def library(command, export):
        folder = tmp_path_factory.mktemp("fortran")
        (folder / "pyeos.f90").write_text(
            run("sh", root / "tools" / "export.sh", *export, cwd=folder)
        )
        run(*command, "-c", "pyeos.f90", cwd=folder)
        return folder

    def link(compiler, flags, *sources, export=()):
        command = (*same_bits(compiler), *flags)
        folder = library(command, export)
        if sources:
            run(*command, *sources, "pyeos.o", "-o", "host", cwd=folder)
        return folder

    return link


def test_the_export_is_strict_fortran_95_and_names_itself(build, cli):
    text = (build("gfortran", ("-std=f95", "-Wall", "-Werror", "-O2")) / "pyeos.f90").read_text()
    assert text == cli("fortran")[1]
    assert text.startswith(f"! pyeos {pyeos.__version__}:")
    assert "MIT License" in text
    code = re.sub(r"!.*", "", text)
    assert not re.search(
        r"^\s*(stop|print|write|save|allocate|#)|\breal\s*(::|,)", code, re.MULTILINE
    )


def test_no_continued_line_passes_column_73_where_roms_cuts_it(cli):
    continued = [line for line in cli("fortran")[1].splitlines() if line.endswith("&")]
    assert max(map(len, continued)) == 73
    # ROMS pads a shorter line with blanks, which would enter a string that was left open.
    assert [line for line in continued if line.count('"') % 2] == []


def test_psyclone_passes_the_export_on_with_its_bits(cli, tmp_path):
    cli("fortran", "--export", tmp_path / "pyeos.f90")
    run(need("psyclone"), "-l", "output", "-o", "passed.f90", "pyeos.f90", cwd=tmp_path)
    run(*same_bits("gfortran"), "passed.f90", PROGRAMS / "selfcheck.f90", cwd=tmp_path)
    assert run("./a.out", cwd=tmp_path).split() == ["success"] * 2


def test_with_ifx_the_selfcheck_names_the_flags_that_mend_it(cli, tmp_path):
    cli("fortran", "--export", tmp_path / "pyeos.f90")
    run(need("ifx"), "-O1", "-march=native", "pyeos.f90", PROGRAMS / "selfcheck.f90", cwd=tmp_path)
    assert " ".join(same_bits("ifx")[1:]) + " (ifx)\n" in run("./a.out", cwd=tmp_path)


@pytest.mark.parametrize("level", ["-O2", "-O3"])
def test_no_multiply_is_fused_with_an_add(build, level):
    if platform.machine() != "x86_64":
        pytest.skip("the fault is in gfortran 12.2's code for x86-64")
    folder = build("gfortran", (level, "-march=haswell", "-save-temps"))
    assert re.findall(r"\bvfn?m(?:add|sub)\w+", (folder / "pyeos.s").read_text()) == []


def public_names(module):
    """Return the names in the index at the end of one of gfortran's .mod files."""
    index = gzip.decompress(module.read_bytes()).decode().rpartition("\n\n(")[2]
    return {name for name in re.findall(r"'(\w+)'", index.lower()) if name[:2] != "__"}


def test_public_names_cannot_collide(build):
    folder = build("gfortran", ("-O0",))
    assert all(path.name.startswith("pyeos") for path in folder.glob("*.mod"))
    names = {name for name in public_names(folder / "pyeos.mod") if not name.startswith("pyeos")}
    assert len(names) > 80  # This shows that the module's index was really read.
    assert [name for name in names if not name.startswith("eos_")] == []
    assert public_names(folder / "pyeos_single.mod") == names


def check_every_function(build, tmp_path, compiler, flags, module, eos, loop=None):
    """Build and run a program that calls every function, and compare its bits with Python's."""
    dtype = np.float32 if module == "pyeos_single" else np.float64
    arrays = every_function.inputs(dtype)
    source, expected = every_function.fortran(module, eos, arrays, loop)
    (tmp_path / "every.f90").write_text(source)
    folder = build(compiler, flags, tmp_path / "every.f90", export=("--offload",) * bool(loop))
    every_function.save(folder, arrays, dtype)
    run("./host", cwd=folder)
    assert_same_bits(np.fromfile(folder / "output.bin", dtype), expected.astype(dtype))
    return folder


@pytest.mark.parametrize("module", ["pyeos", "pyeos_single"])
@pytest.mark.parametrize(("compiler", "flags"), FAST.items())
def test_every_function_has_pythons_bits_rounded_once(
    build, tmp_path, compiler, flags, module, eos
):
    check_every_function(build, tmp_path, compiler, flags, module, eos)


@pytest.mark.parametrize(
    "flags", [TRAPS, (*NATIVE, "-ffpe-trap=invalid,zero,overflow", "-fopenmp")]
)
def test_single_precision_reads_no_land(build, flags):
    folder = build("gfortran", flags, PROGRAMS / "single_on_land.f90")
    assert run("./host", cwd=folder).split() == ["ok"]


@pytest.mark.parametrize(
    ("flag", "loop"),
    [
        ("-fopenmp", "!$omp target teams distribute parallel do"),
        ("-fopenacc", "!$acc parallel loop"),
    ],
)
def test_a_device_loop_links_and_runs_on_the_host(build, tmp_path, flag, loop, eos):
    need("x86_64-linux-gnu-accel-nvptx-none-gcc-12")
    flags = ("-O1", flag, "-foffload=nvptx-none", "-foffload-options=-misa=sm_80")
    module = "pyeos_single" if eos.name == "teos48" else "pyeos"
    folder = check_every_function(build, tmp_path, "gfortran", flags, module, eos, loop)
    in_ptx = rb"\.func [^;]*__pyeos_elemental_MOD_eos_ct_from_t"
    assert re.search(in_ptx, (folder / "host").read_bytes())


def test_only_the_offload_export_has_directives(cli, root, tmp_path):
    plain, offload = cli("fortran")[1], cli("fortran", "--offload")[1]
    assert offload == run("sh", root / "tools" / "export.sh", "--offload", cwd=tmp_path)
    assert "!$" not in plain
    assert re.sub(r" *!\$(omp declare target|acc routine seq)\n", "", offload) == plain
    code, _, error = cli("fortran", "--offload", "--host", "mom6", "--export", tmp_path / "host")
    assert (code, "leave out --offload" in error) == (2, True)


@pytest.mark.parametrize(
    ("compiler", "flags"),
    [
        *((name, ("-O0",)) for name in COMPILERS),
        *FAST.items(),
        ("gfortran", ("-O3",)),
        ("gfortran", INLINED),
        ("ifx", ("-O2",)),
        ("gfortran", ("-O1", "-fdefault-real-8")),
        ("aarch64-linux-gnu-gfortran", ("-O3", "-static")),
    ],
)
def test_a_host_gets_the_bits_of_python(build, compiler, flags):
    folder = build(compiler, flags, PROGRAMS / "bits.f90")
    sa, ct, p, p_deep, lat = (points(1000)[key] for key in ("SA", "CT", "p", "p_deep", "lat"))
    faces, layers = columns((4, 250))[2], (sa.reshape(4, -1), ct.reshape(4, -1))
    np.concatenate([sa, ct, p, p_deep, lat, faces.ravel()]).tofile(folder / "input.bin")
    run(*([need("qemu-aarch64")] if "aarch64" in compiler else []), "./host", cwd=folder)
    actual = np.fromfile(folder / "output.bin").reshape(2, -1, 1000)
    for results, eos in zip(actual, (pyeos.EOS(48), pyeos.EOS(75)), strict=True):
        rho, dh = eos.rho(sa, ct, p), eos.enthalpy_diff(sa, ct, p, p_deep)
        expected = [
            rho, rho, dh, dh, eos.rho(sa, ct, p[0]), eos.z_from_p(p, lat),
            eos.p_from_z(-p, lat, 2, constant_gravity=True), eos.sound_speed(sa, ct, p),
            eos.cabbeling(sa, ct, p), *eos.enthalpy_second_derivatives(sa, ct, p),
            eos.geopotential(*layers, faces)[1:].ravel(),
            eos.geo_strf_dyn_height_pc(*layers, p.reshape(4, -1))[0].ravel(),
            eos.interface_pressure(*layers, -9.8 * faces)[1:].ravel(),
            eos.geo_strf_dyn_height(*layers, faces[1:]).ravel(), *eos.CT_from_rho(rho, sa, p),
            eos.SA_from_rho(rho, ct, p), eos.CT_maxdensity(sa, p),
        ]  # fmt: skip
        assert_same_bits(results, expected)


@pytest.mark.parametrize(
    ("compiler", "flags"),
    [
        ("gfortran", TRAPS),
        ("gfortran", ("-O3", "-ffpe-trap=invalid,zero,overflow", "-fopenmp")),
        ("gfortran", (*NATIVE, "-ffpe-trap=invalid,zero,overflow", "-fopenmp")),
        ("gfortran-current", NATIVE),
        ("flang", ("-O3",)),
        ("ifx", (*FAST["ifx"], "-fpe0", "-qopenmp")),
    ],
)
def test_a_host_with_traps_threads_and_a_small_stack_runs(build, compiler, flags):
    folder = build(compiler, flags, PROGRAMS / "as_hosts_are.f90")
    assert run("./host", cwd=folder, OMP_NUM_THREADS=3, OMP_STACKSIZE="256K").split() == ["ok"]


@pytest.mark.parametrize("compiler", COMPILERS)
def test_a_host_in_fixed_form_gets_the_check_value(build, compiler):
    folder = build(compiler, ("-O0",), PROGRAMS / "fixed_form.f")
    actual = [float(word) for word in run("./host", cwd=folder).split()]
    assert actual == pytest.approx([1017.775176234136] * 2, abs=2e-12)  # From MOM5's source


GROUP = "&pyeos_nml eos = 'teos48' /\n"
OTHER_GROUP = "&other a = 'it''s &pyeos_nml eos = \"teos75\" / !', b = '/'\n c = 2 /\n"
GOOD_NAMELISTS = [
    GROUP,
    GROUP.rstrip(),
    '&PYEOS_NML\r\n  EOS="TEOS48",\r\n/\r\n',
    "$pyeos_nml eos='teos48' $end",
    " &pyeos_nml\n\teos=teos48\n &\n",
    "! &pyeos_nml eos = 'teos75' /\n# &pyeos_nml /\n"
    "&pyeos_nml ! eos = 'teos75'\n eos\n =\n ' teos48 ' ! it's\n/",
    "Don't edit\n" + OTHER_GROUP + GROUP + OTHER_GROUP,
    "&pyeos_nml_old eos = 'teos75' / " + GROUP,
    "&other x = " + "1.0, " * 500 + "/ " + GROUP,
    "&pyeos_nml eos = 1*'teos48' /",
    "R&D's settings\n" + GROUP,
    "R&D's settings " + GROUP,
    "Costs in $US, as in the '90s\n" + GROUP,
    codecs.BOM_UTF8 + GROUP.encode(),
    ("! d'été\n" + GROUP).encode("latin-1"),
]
# Each has a file's text or None for no file, Fortran's status, and words of Python's message.
BAD_NAMELISTS = [
    (None, 2, "no such file"),
    ("", 4, "no group"),
    (OTHER_GROUP, 4, "no group"),
    ("&pyeos_nml /", 5, "does not set eos"),
    ("&pyeos_nml eos = /", 5, "does not set eos"),
    (GROUP.replace("48", "10"), 1, "unknown equation of state 'teos10'"),
    ("&pyeos_nml eos = 48 /", 1, "unknown equation of state"),
    (GROUP.replace("eos =", "fit ="), 6, "eos = NAME alone"),
    (GROUP.replace("/", ", verbose = 1 /"), 6, "eos = NAME alone"),
    (GROUP.replace("/", ""), 6, "does not end"),
    (GROUP + GROUP.replace("48", "75"), 7, "more than once"),
]


def saved(folder, contents):
    """Write a namelist file for each content, and return their paths."""
    paths = [folder / f"{k}.nml" for k in range(len(contents))]
    for path, content in zip(paths, contents, strict=True):
        if content is not None:
            path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return paths


@pytest.mark.parametrize("compiler", COMPILERS)
def test_fortran_reads_namelists(build, compiler, tmp_path, root):
    folder = build(compiler, ("-O0",), PROGRAMS / "read_namelists.f90")
    paths = saved(
        tmp_path,
        GOOD_NAMELISTS + [content for content, _, _ in BAD_NAMELISTS] + [GROUP.encode("utf-16")],
    )
    lines = run("./host", root / "configs" / "teos75.nml", *paths, cwd=folder).splitlines()
    expected = (
        [["teos75", "0"]]
        + [["teos48", "0"]] * len(GOOD_NAMELISTS)
        + [["none", str(status)] for _, status, _ in BAD_NAMELISTS]
        + [["none", "3"]]  # Fortran cannot read the last file, which is in UTF-16.
    )
    assert [line.split()[:2] for line in lines] == expected
    assert all("'teos48', 'teos75'" in line for line in lines[1 + len(GOOD_NAMELISTS) :])


def test_python_reads_the_same_namelists(tmp_path, root):
    for name in ("teos48", "teos75"):
        assert pyeos.EOS.from_config(root / "configs" / f"{name}.nml").name == name
    paths = saved(tmp_path, GOOD_NAMELISTS + [content for content, _, _ in BAD_NAMELISTS])
    for path in paths[: len(GOOD_NAMELISTS)]:
        assert pyeos.EOS.from_config(path).name == "teos48"
    for path, (_, _, words) in zip(paths[len(GOOD_NAMELISTS) :], BAD_NAMELISTS, strict=True):
        with pytest.raises(pyeos.InputError, match=f"{path.name}: .*{words}.*'teos48', 'teos75'"):
            pyeos.EOS.from_config(path)
