"""Saves a picture with matplotlib, which is optional, without touching its global state."""

import os
from collections.abc import Callable
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from .._core import InputError
from .atomic import atomically, check_target, check_writable, through_links

_FORMATS = (".png", ".pdf", ".svg", ".jpg", ".jpeg")


def check_plot(path: str | os.PathLike[str]) -> None:
    """Raise InputError if the picture could not be saved. No input has a picture's ending."""
    if Path(path).suffix.lower() not in _FORMATS:
        raise InputError(f"{path}: a plot's name must end in one of {', '.join(_FORMATS)}")
    if (target := through_links(Path(path))).suffix.lower() not in _FORMATS:
        raise InputError(f"{path}: this is a link to {target}, which is no picture; choose another")
    if find_spec("matplotlib") is None:
        raise InputError("a plot needs matplotlib: pip install matplotlib")
    check_target(Path(path), overwrite=True)
    check_writable(Path(path))


def save(draw: Callable[[Any], None], path: str | os.PathLike[str]) -> None:
    """Draw on a new figure, and save it."""
    check_plot(path)
    from matplotlib.figure import Figure
    from matplotlib.text import Text

    figure = Figure(layout="constrained")
    draw(figure)
    for text in figure.findobj(Text):
        if text.get_text() and not text.get_text().startswith(r"$\mathdefault"):  # Not a tick label
            text.set_parse_math(False)  # A $ in a variable's name is a $
    with atomically(Path(path), overwrite=True) as temporary:
        figure.savefig(temporary, format=Path(path).suffix[1:].lower(), dpi=100)
