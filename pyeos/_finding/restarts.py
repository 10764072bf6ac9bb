"""Tells restarts and initial states from output.

The first of these that applies decides:

1. A file that says that it is a restart is one.
2. A file without the name of a restart is output.
3. A file that says that it is output is so, since a user may put any word in a name. The exception
   repeats a time of the other output: it is a copy, from which a run was started.
4. Any other file is a restart, by its name.
"""

import re

from .._files.folders import name_matches
from .._files.variables.source import Source
from .._files.variables.times import is_mean
from .variables.conventions import RESTART_FILES
from .variables.frame import Dimensions

# ROMS and CROCO say what a file is in the attribute `type`, as in "ROMS/TOMS history file".
_STATED_TYPE = re.compile(r"(?:roms|croco)[\w/ ]{0,40} (\w+) file")
_RESTART_TYPES = "restart", "initial", "climatology"
_OUTPUT_TYPES = "history", "averages", "quicksave"


def mark_restarts(dimensions: Dimensions) -> None:
    """Set `is_restart` for each open file, by the rules at the top of this module."""
    sources = dimensions.catalog.sources
    patterns = *RESTART_FILES, *dimensions.conventions.restart_files
    for source in sources:
        is_stated = _stated_type(source) in _RESTART_TYPES
        source.is_restart = is_stated or name_matches(source.path, patterns)
    in_doubt = [x for x in sources if x.is_restart and _says_it_is_output(x, dimensions)]
    if in_doubt:
        output = (source for source in sources if not source.is_restart)
        times_of_output = {time for source in output for time in _times(source, dimensions)}
        for source in in_doubt:
            source.is_restart = not times_of_output.isdisjoint(_times(source, dimensions))


def _stated_type(source: Source) -> str | None:
    match = _STATED_TYPE.fullmatch(str(source.attrs.get("type")).strip().lower())
    return match[1] if match else None


def _says_it_is_output(source: Source, dimensions: Dimensions) -> bool:
    """Return whether a file has the type of output, or holds means, from which no model starts.

    A model may save its unfinished means for a restart, but under a name of that model's own.
    """
    if stated := _stated_type(source):
        return stated in _OUTPUT_TYPES
    means = (is_mean(name, source, dimensions.is_time) for name in source.entries)
    return name_matches(source.path, RESTART_FILES) and any(means)


def _times(source: Source, dimensions: Dimensions) -> list[object]:
    """Return a file's times. A file that gives none has None, and so repeats any other such."""
    coords = (values for dim, values in source.coords.items() if dimensions.is_time(dim))
    return [time for values in coords for time in values.tolist()] or [None]
