"""Time each analysis against the results that it is made from, on a compressed 1-degree grid.

With arguments, this runs one of the functions in IN_PYTHON: analyses.py NAME RUN.
"""

import sys
from statistics import fmean

from running import ALL_SIX, Case, cost, cpu_in_turns, sample
from timing import print_table

_TIMES, _ROUNDS = 12, 3
_STERIC = f"{ALL_SIX} --surface --variables steric_height"
_PARTS_OF_BUDGET = f"{_STERIC},bottom_pressure,interface_height"
_BUDGET = f"{ALL_SIX} --variables sea_level_budget"
_ON_LEVELS = f"{ALL_SIX} --levels 0,100,500,1000,2000 --variables"
_RANGES = "--reference first --depth-range 0,700", "--reference first --depth-range 0,2000"


def _in_python(name: str) -> str:
    return f"{{here}}/analyses.py {name} {{run}}"


def _dataset(run: str, **options):
    import pyeos

    return pyeos.geopotential_dataset(run, **options)


def _section(run: str):
    levels = [*range(0, 1000, 50), *range(1000, 5001, 500)]
    on_levels = _dataset(run, levels=levels, variables="dynamic_height", p_ref=0)
    return on_levels.sel(lat=30, method="nearest")


def _transport(run: str):
    import pyeos

    return pyeos.geostrophic_transport(_section(run), "lon")


def _mean(run: str, **options):
    change = _dataset(run, reference="first", surface=True, variables="steric_height", **options)
    return change.steric_height_mean


def _means_of_masks(run: str):
    lat = _dataset(run).lat
    return _mean(run, region={str(edge): lat > edge for edge in range(-70, 70, 14)})


IN_PYTHON = {
    "section": _section,
    "transport": _transport,
    "mean": _mean,
    "masks": _means_of_masks,
    "skip_gaps": lambda run: _mean(run, skip_gaps=True),
}
# Each row has an analysis, and the command that gives the results that it is made from.
_ROWS = {
    "Budget, against the first record": (
        f"{_BUDGET} --reference first",
        f"{_PARTS_OF_BUDGET} --reference first",
    ),
    "Budget, against the mean": (
        f"{_BUDGET} --reference mean",
        f"{_PARTS_OF_BUDGET} --reference mean",
    ),
    "Absolute velocity": (f"{_ON_LEVELS} geostrophic_velocity", f"{_ON_LEVELS} geopotential"),
    "Transport": (_in_python("transport"), _in_python("section")),
    "Linear layers, steric change": (
        f"{_STERIC} --reference first --reconstruction linear",
        f"{_STERIC} --reference first",
    ),
    "Linear layers, on levels": (
        f"{_ON_LEVELS} geopotential --reconstruction linear",
        f"{_ON_LEVELS} geopotential",
    ),
    "A reference run": (f"{_STERIC} --reference-run {{run}}", f"{_STERIC} --reference mean"),
    "Two ranges": (f"{_STERIC} {' '.join(_RANGES)}", f"{_STERIC} {_RANGES[1]}"),
    "Ten overlapping masks": (_in_python("masks"), _in_python("mean")),
    "`skip_gaps`": (_in_python("skip_gaps"), _in_python("mean")),
}


def main() -> None:
    def rows(run):
        for name, commands in _ROWS.items():
            cases = [Case(command, run) for command in commands]
            # This first round only shows how long each command's turns must be.
            rounds = [[cost(*case).cpu for case in cases]]
            for _ in range(_ROUNDS):
                rounds.append(cpu_in_turns(cases, expected_seconds=rounds[-1]))
            analysis, parts = map(fmean, zip(*rounds[1:], strict=True))
            yield [name, f"{parts:.2f}", f"{analysis:.2f}", f"**{analysis / parts:.2f}**"]

    with sample("cmip_with_ends", _TIMES) as run:
        header = ["Analysis", "What it is made from, s", "Itself, s", "Ratio"]
        print_table(f"CPU time for {_TIMES} records", header, rows(run))


if __name__ == "__main__":
    if sys.argv[1:]:
        IN_PYTHON[sys.argv[1]](sys.argv[2]).compute(scheduler="synchronous")
    else:
        main()
