"""Runs a command, and prints when each of its phases ended: timeline.py ARGUMENTS.

Each end is given by the wall clock, and by the CPU time of this process without its workers.
"""

import io
import json
import sys
import time
from contextlib import redirect_stdout

from pyeos._cli import main
from pyeos._core.progress import watched_by

phase_ends = {}


def note_progress(work: str, done: int, total: int) -> None:
    """Move the end of the phase that a report of progress belongs to."""
    block_phase = "first block" if done == 1 else "last block"
    phase = "opened" if work == "Opening files" else block_phase
    phase_ends[phase] = time.time(), time.process_time()


if __name__ == "__main__":
    with redirect_stdout(io.StringIO()), watched_by(note_progress):
        if main(sys.argv[1:]):
            raise SystemExit("the command failed")
    print(json.dumps(phase_ends | {"end": (time.time(), time.process_time())}))
