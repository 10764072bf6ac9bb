"""Time the kernels against gsw and the machine's limits. Name sections to run only those."""

import json
import os
import subprocess
import sys
import tempfile
import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import gsw
import numpy as np
from timing import best, table, water

import pyeos
from pyeos._core.kernels import runnable_builds
from pyeos._core.model_eos import TABLES

HERE = Path(__file__).resolve().parent
MILLION = 1_000_000
TEOS48 = pyeos.EOS(48)
Call = Callable[[], object]


def two_threads(call: Call) -> None:
    """Make the call with two threads."""
    with_threads(2)
    call()
    with_threads(1)


def with_threads(n: int) -> None:
    """Set the default number of threads, which keeps the pool alive between calls."""
    os.environ["OMP_NUM_THREADS"] = str(n)


def calls(n: int) -> Iterator[tuple[str, Call, Call]]:
    """Yield each headline call, ours and the peer's."""
    state = sa, ct, p = water(n)
    levels = sa.reshape(50, -1), ct.reshape(50, -1), np.linspace(0, 5000, 50)[:, None]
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

    faces = water((51, n // 50))[2].cumsum(0) / 25
    for axis, place in enumerate(["first", "last"]):
        s, t, f = (np.moveaxis(x, 0, axis).copy() for x in (*levels[:2], faces))
        above, below = (f[(slice(None),) * axis + (part,)] for part in (np.s_[:-1], np.s_[1:]))

        def peer(layers: tuple[np.ndarray, ...] = (s, t, above, below), axis: int = axis) -> object:
            return gsw.enthalpy_diff(*layers).cumsum(axis)

        ours = partial(pyeos.geopotential, s, t, f, axis=axis)
        yield f"`geopotential`, 50 layers, vertical axis {place}", ours, peer
    ours, peer = pair(pyeos, "rho", *state)
    yield "`rho`, 75-term, two threads", partial(two_threads, ours), peer


def measure(n: int) -> list[tuple[str, float, float]]:
    """Return each headline call, our time and the peer's."""
    return [(name, *best(pair, n)) for name, *pair in calls(n)]


def headline() -> None:
    """The headline calls, at three sizes and for each build."""
    others = {}
    for build in reversed([name for name in runnable_builds() if name != pyeos.instruction_set()]):
        command = [sys.executable, __file__, "--json"]
        others[build] = json.loads(
            subprocess.check_output(command, env={**os.environ, "PYEOS_ISA": build})
        )
    main = measure(MILLION)
    others = {"1e4 points": measure(10_000), "1e7 points": measure(10 * MILLION), **others}
    rows = [
        [name, f"{peer:.1f}", f"{ours:.2f}", f"**{peer / ours:.1f}x**"]
        + [f"{column[k][2] / column[k][1]:.1f}x" for column in others.values()]
        for k, (name, ours, peer) in enumerate(main)
    ]
    title = f"A million points, {pyeos.instruction_set()}, against gsw {gsw.__version__}"
    table(title, ["Call", "gsw, ns", "pyeos, ns", "Ratio", *others], rows)


def conversions(sa: object, t: object, p: object) -> dict[str, tuple[object, ...]]:
    """Return the arguments of each conversion."""
    return {
        **dict.fromkeys(["CT_from_pt", "pt_from_CT"], (sa, t)),
        **dict.fromkeys(["CT_from_t", "t_from_CT", "pt0_from_t"], (sa, t, p)),
        **dict.fromkeys(["CT_freezing_poly", "t_freezing_poly"], (sa, p, p / 5000)),
        **dict.fromkeys(["SR_from_SP", "SP_from_SR"], (sa,)),
    }


def temperatures() -> None:
    """The conversions, and the 48-term enthalpy."""
    state = water(MILLION)
    rows = []
    for name, given in {**conversions(*state), "enthalpy_SSO_0": state[2:]}.items():
        peer, ours = best([partial(getattr(x, name), *given) for x in (gsw, TEOS48)], MILLION, 2)
        rows.append([f"`{name}`", f"{peer:.1f}", f"{ours:.2f}", f"**{peer / ours:.1f}x**"])
    table("Conversions, and the 48-term fit", ["Call", "gsw, ns", "pyeos, ns", "Ratio"], rows)
    rho, h = best([partial(call, *state) for call in (TEOS48.rho, TEOS48.enthalpy)], MILLION, 2)
    row = [f"{rho:.2f}", f"{h:.2f}", f"{h / rho:.2f}"]
    table("The 48-term fit", ["`rho`, ns", "`enthalpy`, ns", "Ratio"], [row])


def twins() -> None:
    """Every function that gsw has too, from 1,000 points up, and scalar calls."""
    rows = []
    names = [name for name in pyeos.__all__ if hasattr(gsw, name) and "geo_strf" not in name]
    for eos in (pyeos.EOS(75), TEOS48):
        row = [eos.name]
        for n in (1000, MILLION, 1):
            sa, ct, p = (float(x[0]) for x in water(1)) if n == 1 else water(n)
            lat = ct * 2
            special = {"enthalpy_diff": (sa, ct, p, p + 9), "z_from_p": (p, lat), "grav": (lat, p)}
            special |= {"p_from_z": (-p, lat), **{f"sigma{k}": (sa, ct) for k in range(5)}}
            rho, h = gsw.rho(sa, ct, p), gsw.enthalpy(sa, ct, p)
            special |= {"SA_from_rho": (rho, ct, p), "CT_from_rho": (rho, sa, p)}
            special |= {"CT_from_enthalpy": (sa, h, p), "CT_maxdensity": (sa, p)}
            special |= {"specvol_SSO_0": (p,), "enthalpy_SSO_0": (p,)}
            special |= conversions(sa, ct, p) | {"geostrophic_velocity": (sa, ct, lat)}
            found = {}
            for name in names:
                if n > 1 or name not in ("Nsquared", "geostrophic_velocity"):
                    arguments = special.get(name, (sa, ct, p))
                    pair = [partial(getattr(owner, name), *arguments) for owner in (eos, gsw)]
                    times = best(pair[: 1 + (n > 1)], n, 0.05)
                    found[name] = times[1] / times[0] if n > 1 else times[0] / 1000
            worst = (min if n > 1 else max)(found, key=found.__getitem__)
            row.append(f"{found[worst]:.1f}{'x' if n > 1 else ' us'} (`{worst}`)")
        rows.append(row)
    header = ["Fit", "Least ratio, 1,000 points", "Least ratio, 1e6", "Slowest scalar call"]
    table(f"The worst of all {len(names)} functions that gsw has too", header, rows)


def layouts() -> None:
    """Inputs that must be converted or gathered."""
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
        ours, plain = best([partial(pyeos.rho, *arguments), partial(pyeos.rho, *state)], MILLION)
        tracemalloc.start()
        pyeos.rho(*arguments)
        extra = tracemalloc.get_traced_memory()[1] / 1e6 - 8
        tracemalloc.stop()
        rows.append([name, f"{ours:.2f}", f"{ours / plain:.2f}", f"{extra:.1f}"])
    table("`rho`, 75-term", ["Input", "ns", "Over contiguous", "MB beyond the result"], rows)


def numba() -> None:
    """The 75-term polynomial as numba compiles it."""
    from neutralocean.eos import load_eos, vectorize_eos

    peer, state = vectorize_eos(load_eos("gsw")), water(MILLION)
    times = best([partial(peer, *state), partial(pyeos.specvol, *state)], MILLION)
    rows = zip(["neutralocean (numba)", "pyeos"], (f"{t:.2f}" for t in times), strict=True)
    table("`specvol`, 75-term", ["Library", "ns"], rows)


def columns() -> None:
    """The geopotential kernel against enthalpy_diff on the same cells."""
    sa, ct, _ = water((50, MILLION // 50))
    faces = water((51, MILLION // 50))[2].cumsum(0) / 25
    rows = []
    for eos in (pyeos.EOS(75), TEOS48):
        last = [x.T.copy() for x in (sa, ct, faces)]
        timed = [
            partial(eos.enthalpy_diff, sa, ct, faces[:-1], faces[1:]),
            partial(eos.geopotential, sa, ct, faces),
            partial(eos.geopotential, *last, axis=1),
        ]
        plain, *times = best(timed, MILLION, 2)
        rows.append([eos.name, f"{plain:.2f}", *(f"{t / plain:.2f}" for t in times)])
    header = ["Fit", "`enthalpy_diff`, ns", "Vertical axis first", "Vertical axis last"]
    table("`geopotential` over `enthalpy_diff`", header, rows)


def inverses() -> None:
    """The inverses, and the dynamic height of profiles."""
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
        timed = [partial(getattr(owner, name), *given) for owner in (gsw, pyeos, TEOS48)]
        peer, *ours = best(timed, given[0].size)
        rows.append([f"`{name}`", f"{peer:.0f}", *(f"{t:.0f} (**{peer / t:.1f}x**)" for t in ours)])
    title = "Inverses, and profiles of 50 levels to 5000 dbar"
    table(title, ["Call", "gsw, ns", "teos75, ns", "teos48, ns"], rows)


def models() -> None:
    """ModelEOS against the fastest other library that has each equation."""
    import fastjmd95
    import xeos

    in_xeos = {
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
        compiled = partial(xeos.rho, t, s, p, in_xeos.get(name), accelerate=True)
        peers = {"xeos": compiled} if name in in_xeos else {}
        peers |= {"fastjmd95": partial(fastjmd95.rho, *state)} if name == "jmd95" else {}
        ours, *times = best([partial(pyeos.ModelEOS(name).rho, *state), *peers.values()], MILLION)
        row = [f"`{name}`", f"{ours:.2f}", "None", "", ""]
        if peers:
            time, peer = min(zip(times, peers, strict=True))
            row[2:] = peer, f"{time:.1f}", f"**{time / ours:.1f}x**"
        rows.append(row)
    table("`ModelEOS.rho`", ["Equation", "pyeos, ns", "Fastest peer", "Its ns", "Ratio"], rows)


def fortran() -> None:
    """The library called from Fortran, and the machine's limits."""
    flags = ["-O3", "-march=native", "-ffp-contract=off", "-flto"]
    flags += ["-finline-limit=4000", "--param=max-unswitch-insns=2000"]
    flags += ["-mprefer-vector-width=512"] if "avx512" in runnable_builds() else []
    with tempfile.TemporaryDirectory() as folder:
        run = partial(subprocess.run, cwd=folder, check=True)
        run(
            [sys.executable, "-m", "pyeos", "fortran", "--export", "pyeos.f90"], capture_output=True
        )
        run(["gfortran", *flags, "pyeos.f90", HERE / "from_fortran.f90", "-o", "bench"])
        lines = run(["./bench"], capture_output=True, text=True).stdout.splitlines()
    rows = ([cell.strip() for cell in line.split("|")] for line in lines)
    table(f"From Fortran: gfortran {' '.join(flags)}", ["What", "Measured"], rows)


if __name__ == "__main__":
    with_threads(1)
    if sys.argv[1:] == ["--json"]:
        print(json.dumps(measure(MILLION)))
    else:
        sections = headline, temperatures, twins, layouts, numba, columns, inverses, models, fortran
        for section in sections:
            if section.__name__ in sys.argv[1:] or not sys.argv[1:]:
                section()
