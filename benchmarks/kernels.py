"""Time the kernels against gsw and the machine's limits.

Each function in SECTIONS prints a table. Name some on the command line to run only those. A peer is
the other library that a time is compared with.
"""

import json
import os
import subprocess
import sys
import tempfile
import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import NamedTuple

import gsw
import numpy as np
from timing import best_times, print_table, water

import pyeos
from pyeos._core.kernels import runnable_builds
from pyeos._core.model_eos import TABLES

HERE = Path(__file__).resolve().parent
MILLION = 1_000_000
TEOS48 = pyeos.EOS(48)
LAYERS = 50
Call = Callable[[], object]


class Timing(NamedTuple):
    """The times of one call, by pyeos and by its peer."""

    name: str
    ours: float  # [ns/point]
    peer: float  # [ns/point]


def interface_pressures(cells: int) -> np.ndarray:
    """Return random interfaces [dbar] for so many cells, in layers about 100 dbar thick."""
    _, _, p = water((LAYERS + 1, cells // LAYERS))
    return p.cumsum(0) / 25


def call_with_two_threads(call: Call) -> None:
    """Make the call with two threads."""
    set_threads(2)
    call()
    set_threads(1)


def set_threads(n: int) -> None:
    """Set the default number of threads, which keeps the pool alive between calls."""
    os.environ["OMP_NUM_THREADS"] = str(n)


def geopotential_by_gsw(*layers: np.ndarray, axis: int) -> object:
    """Sum gsw's enthalpy_diff down the columns, given SA, CT and each layer's two pressures."""
    return gsw.enthalpy_diff(*layers).cumsum(axis)


def headline_calls(n: int) -> Iterator[tuple[str, Call, Call]]:
    """Yield the name of each headline call, with pyeos's call and gsw's on n points."""
    state = sa, ct, p = water(n)
    levels = sa.reshape(LAYERS, -1), ct.reshape(LAYERS, -1), np.linspace(0, 5000, LAYERS)[:, None]
    layer = sa, ct, p, p + 10

    def pair(ours: object, name: str, *arguments: object) -> tuple[Call, Call]:
        return partial(getattr(ours, name), *arguments), partial(getattr(gsw, name), *arguments)

    yield "`rho`, 75-term", *pair(pyeos, "rho", *state)
    yield "`rho`, one pressure per level", *pair(pyeos, "rho", *levels)
    yield "`rho`, 48-term", *pair(TEOS48, "rho", *state)
    yield "`rho_alpha_beta`", *pair(pyeos, "rho_alpha_beta", *state)
    yield "`sound_speed`", *pair(pyeos, "sound_speed", *state)
    yield "`enthalpy_diff`, 75-term", *pair(pyeos, "enthalpy_diff", *layer)
    yield "`enthalpy_diff`, 48-term", *pair(TEOS48, "enthalpy_diff", *layer)
    yield "`z_from_p`, one latitude", *pair(pyeos, "z_from_p", p, 45.0)

    faces = interface_pressures(n)
    for axis, place in enumerate(["first", "last"]):
        arrays = [np.moveaxis(array, 0, axis).copy() for array in (*levels[:2], faces)]
        leading_axes = (slice(None),) * axis
        tops, bottoms = arrays[2][*leading_axes, :-1], arrays[2][*leading_axes, 1:]
        ours = partial(pyeos.geopotential, *arrays, axis=axis)
        peer = partial(geopotential_by_gsw, *arrays[:2], tops, bottoms, axis=axis)
        yield f"`geopotential`, {LAYERS} layers, vertical axis {place}", ours, peer
    ours, peer = pair(pyeos, "rho", *state)
    yield "`rho`, 75-term, two threads", partial(call_with_two_threads, ours), peer


def measure(n: int) -> list[Timing]:
    """Time each headline call on n points."""
    return [Timing(name, *best_times(pair, n)) for name, *pair in headline_calls(n)]


def headline() -> None:
    """Time the headline calls, at three sizes and for each build."""
    other_builds = {}
    # A build is chosen at import, so each of the others is timed in a process of its own.
    for build in reversed([name for name in runnable_builds() if name != pyeos.instruction_set()]):
        command = [sys.executable, __file__, "--json"]
        output = subprocess.check_output(command, env={**os.environ, "PYEOS_ISA": build})
        other_builds[build] = [Timing(*row) for row in json.loads(output)]
    at_a_million = measure(MILLION)
    others = {"1e4 points": measure(10_000), "1e7 points": measure(10 * MILLION), **other_builds}
    rows = [
        [name, f"{peer:.1f}", f"{ours:.2f}", f"**{peer / ours:.1f}x**"]
        + [f"{column[k].peer / column[k].ours:.1f}x" for column in others.values()]
        for k, (name, ours, peer) in enumerate(at_a_million)
    ]
    title = f"A million points, {pyeos.instruction_set()}, against gsw {gsw.__version__}"
    print_table(title, ["Call", "gsw, ns", "pyeos, ns", "Ratio", *others], rows)


def conversion_arguments(sa: object, t: object, p: object) -> dict[str, tuple[object, ...]]:
    """Return the arguments of each conversion."""
    return {
        **dict.fromkeys(["CT_from_pt", "pt_from_CT"], (sa, t)),
        **dict.fromkeys(["CT_from_t", "t_from_CT", "pt0_from_t"], (sa, t, p)),
        **dict.fromkeys(["CT_freezing_poly", "t_freezing_poly"], (sa, p, p / 5000)),
        **dict.fromkeys(["SR_from_SP", "SP_from_SR"], (sa,)),
    }


def temperatures() -> None:
    """Time the conversions of temperature and salinity, and the 48-term enthalpy."""
    state = water(MILLION)
    rows = []
    for name, given in {**conversion_arguments(*state), "enthalpy_SSO_0": state[2:]}.items():
        peer, ours = best_times(
            [partial(getattr(library, name), *given) for library in (gsw, TEOS48)],
            MILLION,
            seconds=2,
        )
        rows.append([f"`{name}`", f"{peer:.1f}", f"{ours:.2f}", f"**{peer / ours:.1f}x**"])
    print_table("Conversions, and the 48-term fit", ["Call", "gsw, ns", "pyeos, ns", "Ratio"], rows)
    rho, h = best_times(
        [partial(call, *state) for call in (TEOS48.rho, TEOS48.enthalpy)], MILLION, seconds=2
    )
    row = [f"{rho:.2f}", f"{h:.2f}", f"{h / rho:.2f}"]
    print_table("The 48-term fit", ["`rho`, ns", "`enthalpy`, ns", "Ratio"], [row])


def twin_calls(eos: pyeos.EOS, name: str, state: tuple) -> list[Call]:
    """Return pyeos's call of a function and gsw's, on arguments made from SA, CT and p."""
    sa, ct, p = state
    lat, rho, h = ct * 2, gsw.rho(sa, ct, p), gsw.enthalpy(sa, ct, p)
    arguments = {
        "enthalpy_diff": (sa, ct, p, p + 9),
        "z_from_p": (p, lat),
        "p_from_z": (-p, lat),
        "grav": (lat, p),
        **{f"sigma{k}": (sa, ct) for k in range(5)},
        "SA_from_rho": (rho, ct, p),
        "CT_from_rho": (rho, sa, p),
        "CT_from_enthalpy": (sa, h, p),
        "CT_maxdensity": (sa, p),
        "specvol_SSO_0": (p,),
        "enthalpy_SSO_0": (p,),
        "geostrophic_velocity": (sa, ct, lat),
        **conversion_arguments(sa, ct, p),
    }.get(name, state)
    return [partial(getattr(library, name), *arguments) for library in (eos, gsw)]


def twins() -> None:
    """Time every function that gsw has too, on arrays and on scalars, and print the worst."""
    rows = []
    names = [name for name in pyeos.__all__ if hasattr(gsw, name) and "geo_strf" not in name]
    pointwise = [name for name in names if name not in ("Nsquared", "geostrophic_velocity")]
    point = tuple(float(values[0]) for values in water(1))
    for eos in (pyeos.EOS(75), TEOS48):
        row = [eos.name]
        for n in (1000, MILLION):
            state, ratios = water(n), {}
            for name in names:
                ours, peer = best_times(twin_calls(eos, name, state), n, seconds=0.05)
                ratios[name] = peer / ours
            worst = min(ratios, key=ratios.__getitem__)
            row.append(f"{ratios[worst]:.1f}x (`{worst}`)")
        microseconds = {}
        for name in pointwise:
            our_call, _ = twin_calls(eos, name, point)
            microseconds[name] = best_times([our_call], points=1, seconds=0.05)[0] / 1000
        slowest = max(microseconds, key=microseconds.__getitem__)
        rows.append([*row, f"{microseconds[slowest]:.1f} us (`{slowest}`)"])
    header = ["Fit", "Least ratio, 1,000 points", "Least ratio, 1e6", "Slowest scalar call"]
    print_table(f"The worst of all {len(names)} functions that gsw has too", header, rows)


def layouts() -> None:
    """Time rho on inputs that must be converted or gathered."""
    state = sa, ct, p = water(MILLION)
    square = [x.reshape(1000, 1000) for x in state]
    cases = {
        "contiguous float64": state,
        "float32": [x.astype("f4") for x in state],
        "every second value": [x[::2] for x in water(2 * MILLION)],
        "inside a halo": [x[2:-2, 2:-2] for x in water((1004, 1004))],
        "transposed": [x.T for x in square],
        "SA one number": (35.0, ct, p),
        "p along the last axis": (*square[:2], p[:1000]),
        "masked": [np.ma.masked_array(x, sa > 36) for x in state],
    }
    rows = []
    for name, arguments in cases.items():
        ours, plain = best_times(
            [partial(pyeos.rho, *arguments), partial(pyeos.rho, *state)], MILLION
        )
        tracemalloc.start()
        pyeos.rho(*arguments)
        _, peak_bytes = tracemalloc.get_traced_memory()
        extra_mb = (peak_bytes - sa.nbytes) / 1e6  # The result is as large as SA.
        tracemalloc.stop()
        rows.append([name, f"{ours:.2f}", f"{ours / plain:.2f}", f"{extra_mb:.1f}"])
    print_table("`rho`, 75-term", ["Input", "ns", "Over contiguous", "MB beyond the result"], rows)


def numba() -> None:
    """Time specvol against the 75-term polynomial as numba compiles it."""
    from neutralocean.eos import load_eos, vectorize_eos

    peer, state = vectorize_eos(load_eos("gsw")), water(MILLION)
    times = best_times([partial(peer, *state), partial(pyeos.specvol, *state)], MILLION)
    rows = zip(["neutralocean (numba)", "pyeos"], (f"{t:.2f}" for t in times), strict=True)
    print_table("`specvol`, 75-term", ["Library", "ns"], rows)


def columns() -> None:
    """Time the geopotential kernel against enthalpy_diff on the same cells."""
    sa, ct, _ = water((LAYERS, MILLION // LAYERS))
    faces = interface_pressures(MILLION)
    rows = []
    for eos in (pyeos.EOS(75), TEOS48):
        vertical_last = [x.T.copy() for x in (sa, ct, faces)]
        timed = [
            partial(eos.enthalpy_diff, sa, ct, faces[:-1], faces[1:]),
            partial(eos.geopotential, sa, ct, faces),
            partial(eos.geopotential, *vertical_last, axis=1),
        ]
        plain, *times = best_times(timed, MILLION, seconds=2)
        rows.append([eos.name, f"{plain:.2f}", *(f"{t / plain:.2f}" for t in times)])
    header = ["Fit", "`enthalpy_diff`, ns", "Vertical axis first", "Vertical axis last"]
    print_table("`geopotential` over `enthalpy_diff`", header, rows)


def inverses() -> None:
    """Time the inverses, and the dynamic height of profiles."""
    sa, ct, p = water(50_000)
    rho, h = gsw.rho(sa, ct, p), gsw.enthalpy(sa, ct, p)
    levels = 5000 * np.linspace(0, 1, 50)[:, None] ** 2 + np.zeros(200)
    cases = {
        "SA_from_rho": (rho, ct, p),
        "CT_from_rho": (rho, sa, p),
        "CT_from_enthalpy": (sa, h, p),
        "CT_maxdensity": (sa, p),
        "geo_strf_dyn_height": (*water(levels.shape)[:2], levels),
    }
    rows = []
    for name, given in cases.items():
        timed = [partial(getattr(library, name), *given) for library in (gsw, pyeos, TEOS48)]
        peer, *ours = best_times(timed, given[0].size)
        rows.append([f"`{name}`", f"{peer:.0f}", *(f"{t:.0f} (**{peer / t:.1f}x**)" for t in ours)])
    title = "Inverses, and profiles of 50 levels to 5000 dbar"
    print_table(title, ["Call", "gsw, ns", "teos75, ns", "teos48, ns"], rows)


def models() -> None:
    """Time ModelEOS against the fastest other library that has each equation."""
    import fastjmd95
    import xeos

    xeos_names = {
        "jmd95": "jmd95",
        "roquet_rho": "teos10-poly55",
        "roquet_spv": "roquet-spv",
        "wright_full": "wright97-full",
        "wright_reduced": "wright97-reduced",
        "mdjwf03": "mdjwf",
        "unesco81": "unesco",
    }
    state = s, t, p = water(MILLION)
    rows = []
    for name in TABLES:
        compiled = partial(xeos.rho, t, s, p, xeos_names.get(name), accelerate=True)
        peers = {"xeos": compiled} if name in xeos_names else {}
        peers |= {"fastjmd95": partial(fastjmd95.rho, *state)} if name == "jmd95" else {}
        ours, *times = best_times(
            [partial(pyeos.ModelEOS(name).rho, *state), *peers.values()], MILLION
        )
        row = [f"`{name}`", f"{ours:.2f}", "None", "", ""]
        if peers:
            time, peer = min(zip(times, peers, strict=True))
            row[2:] = peer, f"{time:.1f}", f"**{time / ours:.1f}x**"
        rows.append(row)
    print_table(
        "`ModelEOS.rho`", ["Equation", "pyeos, ns", "Fastest peer", "Its ns", "Ratio"], rows
    )


def fortran() -> None:
    """Time the library as Fortran calls it, and measure the machine's limits."""
    flags = ["-O3", "-march=native", "-ffp-contract=off", "-flto"]
    flags += ["-finline-limit=4000", "--param=max-unswitch-insns=2000"]
    flags += ["--param=vect-max-version-for-alias-checks=20"]
    flags += ["-mprefer-vector-width=512"] if "avx512" in runnable_builds() else []
    with tempfile.TemporaryDirectory() as folder:
        run = partial(subprocess.run, cwd=folder, check=True)
        run(
            [sys.executable, "-m", "pyeos", "fortran", "--export", "pyeos.f90"], capture_output=True
        )
        run(["gfortran", *flags, "pyeos.f90", HERE / "from_fortran.f90", "-o", "bench"])
        lines = run(["./bench"], capture_output=True, text=True).stdout.splitlines()
    rows = ([cell.strip() for cell in line.split("|")] for line in lines)
    print_table(f"From Fortran: gfortran {' '.join(flags)}", ["What", "Measured"], rows)


SECTIONS = headline, temperatures, twins, layouts, numba, columns, inverses, models, fortran

if __name__ == "__main__":
    set_threads(1)
    if sys.argv[1:] == ["--json"]:
        print(json.dumps(measure(MILLION)))
    else:
        for section in SECTIONS:
            if section.__name__ in sys.argv[1:] or not sys.argv[1:]:
                section()
