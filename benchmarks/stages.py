"""Runs a command, and prints the share of its CPU time in each stage: stages.py ARGUMENTS."""

import io
import json
import sys
import time
from collections import Counter
from collections.abc import Callable
from contextlib import redirect_stdout
from pkgutil import resolve_name

from pyeos._cli import main

# The functions of each stage. None of them may call another, or its time would count twice.
STAGES = {
    "Reading and decompressing": ["_files.series.window:read_together"],
    "Decoding and screening": ["_ocean.water.water:Water.read"],
    "SA and CT": ["_ocean.columns.reading:_sa_and_ct", "_ocean.columns.reading:_atlas_line"],
    "Pressure from height": ["_ocean.columns.state:pressure_from_top"],
    "The reference's integral": ["_layered.integrals.from_floor:rise_from_floor"],
}
seconds = Counter()  # The CPU time of each stage so far


def timed(stage: str, function: Callable) -> Callable:
    """Wrap a function, so that its CPU time is added to a stage's."""

    def wrapper(*arguments, **keywords):
        start = time.thread_time()
        try:
            return function(*arguments, **keywords)
        finally:
            seconds[stage] += time.thread_time() - start

    return wrapper


if __name__ == "__main__":
    for stage, names in STAGES.items():
        for name in names:
            owner, function = f"pyeos.{name}".replace(":", ".").rsplit(".", 1)
            owner = resolve_name(owner)
            setattr(owner, function, timed(stage, getattr(owner, function)))
    start = time.process_time()
    with redirect_stdout(io.StringIO()):
        if main([*sys.argv[1:], "--workers", "1"]):
            raise SystemExit("the command failed")
    total = time.process_time() - start
    seconds["All else"] = total - seconds.total()
    print(json.dumps({stage: seconds[stage] / total for stage in (*STAGES, "All else")}))
