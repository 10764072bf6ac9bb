"""Runs a command, and prints the elapsed and own CPU time of its phases: timeline.py ARGUMENTS."""

import io
import json
import sys
import time
from contextlib import redirect_stdout

from pyeos._cli import main
from pyeos._core.progress import watched_by

ends = {}


def note(work: str, done: int, total: int) -> None:
    """Move the end of the phase that a report of progress belongs to."""
    phase = "opened" if work == "Opening files" else "first block" if done == 1 else "last block"
    ends[phase] = time.time(), time.process_time()


if __name__ == "__main__":
    with redirect_stdout(io.StringIO()), watched_by(note):
        if main(sys.argv[1:]):
            raise SystemExit("the command failed")
    print(json.dumps(ends | {"end": (time.time(), time.process_time())}))
