"""Time and peak memory of the two commands on 250 MB and 2.5 GB of output. Needs 7 GB of disk."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import netCDF4
from timing import table, water

import pyeos

SHAPE = (50, 120, 260)  # One time of four float64 fields: 50 MB
DIMS = ("time", "zl", "yh", "xh")


def write(folder: Path, times: int, many: bool) -> None:
    """Write output as MOM6 does, a file for each time or one for all."""
    sa, ct, mass = water(SHAPE)
    mass = 8e4 + 10 * mass
    rho = pyeos.rho(sa, ct, 9.8e-4 * (mass.cumsum(0) - mass / 2))
    fields = {"absso": sa, "bigthetao": ct, "masscello": mass, "rhoinsitu": rho}
    for k in range(times):
        new = many or k == 0
        with netCDF4.Dataset(folder / f"ocean_{k * many:03}.nc", "w" if new else "a") as file:
            if new:
                for dim, size in zip(DIMS, (None, *SHAPE), strict=True):
                    file.createDimension(dim, size)
                for name in ("time", *fields):
                    file.createVariable(name, "f8", DIMS[:1] if name == "time" else DIMS)
            for name, values in {"time": k, **fields}.items():
                file[name][0 if many else k] = values


def measure(*arguments: object) -> tuple[float, float]:
    """Return a command's time [s] and peak memory [MB]."""
    start = time.perf_counter()
    command = [sys.executable, "-m", "pyeos", *map(str, arguments)]
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"{' '.join(command)} failed")
    return time.perf_counter() - start, usage.ru_maxrss / 1024


def rows() -> Iterator[list[str]]:
    """Yield a row for each layout and command."""
    for layout in ("many files", "one file"):
        found: dict[str, list[tuple[float, float]]] = {"validate": [], "geopotential": []}
        for times in (5, 50):
            with tempfile.TemporaryDirectory() as name:
                # In a child, because a command inherits the peak memory of what starts it
                subprocess.run([sys.executable, __file__, name, str(times), layout], check=True)
                os.sync()
                found["validate"].append(measure("validate", name))
                found["geopotential"].append(measure("geopotential", name, "-o", f"{name}/out.nc"))
        for command, ((short, small), (long, large)) in found.items():
            per_cell = 1e9 * (long - short) / (45 * SHAPE[0] * SHAPE[1] * SHAPE[2])
            cells = f"{short:.1f}", f"{long:.1f}", f"{per_cell:.0f}", f"{small:.0f}", f"{large:.0f}"
            yield [f"`{command}`, {layout}", *cells, f"{large / small:.2f}"]


if __name__ == "__main__":
    if sys.argv[1:]:
        write(Path(sys.argv[1]), int(sys.argv[2]), sys.argv[3] == "many files")
    else:
        header = ["Command", "250 MB, s", "2.5 GB, s", "ns a further cell"]
        header += ["250 MB, peak MB", "2.5 GB, peak MB", "Memory ratio"]
        table(f"Whole commands, {pyeos.get_num_threads()} threads", header, list(rows()))
