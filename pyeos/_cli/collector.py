"""Keeps Python's collector from the modules of a command, which last as long as its process.

The collector would look through them many times as they load, and again at the exit. Each takes
about a tenth of the time of a command on a small run.
"""

import atexit
import gc

_is_paused = False


def pause_collector() -> None:
    """Stop the collector in a process that is about to load a command, and will end with it."""
    global _is_paused
    atexit.register(gc.freeze)
    _is_paused = gc.isenabled()
    gc.disable()


def resume_collector() -> None:
    """Start a paused collector again, for the objects that are made from now on."""
    global _is_paused
    if _is_paused:
        _is_paused = False
        gc.freeze()
        gc.enable()
