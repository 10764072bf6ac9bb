"""Starts a command, and turns every way in which it can end into one line and an exit code.

The exit code is 0 for success, 1 for a failed check, and 2 if the command could not do its work.
Python itself exits with 1 after any error, so no error may get past `main`. That includes a failed
import, and so this module loads the rest of pyeos only within `main`.
"""

import os
import signal
import sys
from collections.abc import Sequence
from contextlib import AbstractContextManager, nullcontext, suppress

from .._system.limits import limit_behind, memory_limit
from .._system.printing import printable
from .collector import pause_collector
from .streams import STANDARD_OUTPUT, guarded_streams

_EXIT_UNABLE = 2
# A shell reports a death by a signal as this plus the signal's number, and pyeos does the same.
_EXIT_BY_SIGNAL = 128
_MAX_CAUSE_LENGTH = 500  # An unforeseen error's text may be of any length, so it is cut here.


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command, and return its exit code."""
    try:
        with guarded_streams(), _guarded_from_memory_limit():
            if "numpy" not in sys.modules:
                # As it loads, OpenBLAS starts a thread with a large buffer for each core, and exits
                # with 1 if a limit forbids that. The commands have no use for those threads.
                os.environ["OPENBLAS_NUM_THREADS"] = "1"
                pause_collector()
            from .commands import run

            return run(argv)
    except KeyboardInterrupt as interrupt:
        return _report_signal(getattr(interrupt, "signal", signal.SIGINT))
    except BrokenPipeError:
        return _EXIT_BY_SIGNAL + signal.SIGPIPE
    except BaseException as error:
        if isinstance(error, SystemExit) and not error.code:
            raise  # This is how --help and --version end.
        with suppress(Exception):  # With no memory left, the exit code alone must tell.
            _say(_explain(error))
        return _EXIT_UNABLE


def _guarded_from_memory_limit() -> AbstractContextManager[None]:
    if not (limit := memory_limit()):
        return nullcontext()
    from .c_exit import replacing_c_exit

    text = f"a library gave up, most likely at the memory limit of {limit}; raise that"
    return replacing_c_exit(_EXIT_UNABLE, lambda: _say(text))


def _report_signal(number: signal.Signals) -> int:
    """Say which signal stopped the command, and return the exit code."""
    if number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        _say("interrupted")
        return _EXIT_BY_SIGNAL + signal.SIGINT
    if number == signal.SIGXCPU:
        _say("stopped at the limit of CPU time; raise ulimit -t, or ask the scheduler for more")
    else:
        _say(f"interrupted by {number.name}, which a scheduler may send near a job's time limit")
    return _EXIT_BY_SIGNAL + number


def _explain(error: BaseException) -> str:
    """Return the message for an error."""
    # If the module of InputError could not be loaded, the error is of another class.
    if isinstance(error, getattr(sys.modules.get("pyeos._core.errors"), "InputError", ())):
        return str(error)
    if os.environ.get("PYEOS_TRACEBACK"):
        sys.excepthook(type(error), error, error.__traceback__)
    if type(error) is ImportError and type(error.__cause__) is ImportError:
        error = error.__cause__  # NumPy puts a page of advice before the loader's own words.
    cause = f"{type(error).__name__}: {error}"[:_MAX_CAUSE_LENGTH].removesuffix(": ")
    limit = limit_behind(error)
    if isinstance(error, OSError) and error.filename == STANDARD_OUTPUT:
        return f"{STANDARD_OUTPUT} cannot be written: {limit or error.strerror}"
    if limit:
        return f"{limit} ({cause})"
    # Libraries fail in many ways when memory runs out, and it may have been freed since.
    doubt = (
        f"memory is limited to {memory}, which may be why; " if (memory := memory_limit()) else ""
    )
    return f"could not finish ({cause}); {doubt}set PYEOS_TRACEBACK=1 to see where"


def _say(text: str) -> None:
    """Print a line on standard error. If that cannot be written, the exit code alone must tell."""
    with suppress(OSError, ValueError), guarded_streams():
        print(f"pyeos: {printable(text)}", file=sys.stderr)
