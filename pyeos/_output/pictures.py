"""Saves a picture with matplotlib, which is optional, without touching its global state."""

import os
from collections.abc import Callable
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from .._core import InputError
from .atomic import atomically, check_target, link_target, prepare_folder

_SUFFIXES = (".png", ".pdf", ".svg", ".jpg", ".jpeg")
_DOTS_PER_INCH = 100
_PRINT_SUFFIXES, _PRINT_DOTS_PER_INCH = (".pdf", ".svg"), 300  # Only their maps are made of dots.


def check_plot(path: str | os.PathLike[str]) -> list[str]:
    """Raise InputError if the picture could not be saved. Return any warnings about its folder.

    An existing picture may be replaced. It cannot be an input, since no input has such a suffix.
    """
    if Path(path).suffix.lower() not in _SUFFIXES:
        raise InputError(f"{path}: a plot's name must end in one of {', '.join(_SUFFIXES)}")
    if (target := link_target(Path(path))).suffix.lower() not in _SUFFIXES:
        raise InputError(f"{path}: this is a link to {target}, which is no picture; choose another")
    if find_spec("matplotlib") is None:
        raise InputError("a plot needs matplotlib: pip install matplotlib")
    check_target(Path(path), overwrite=True)
    return prepare_folder(Path(path))


def save_picture(draw: Callable[[Any], None], path: str | os.PathLike[str]) -> None:
    """Call `draw` with a new figure, and save the figure."""
    check_plot(path)
    from matplotlib.figure import Figure
    from matplotlib.text import Text

    figure = Figure(layout="constrained")
    draw(figure)
    for text in figure.findobj(Text):
        is_tick_label = text.get_text().startswith(r"$\mathdefault")
        if text.get_text() and not is_tick_label:
            text.set_parse_math(False)  # A $ in a variable's name must not start a formula
    suffix = Path(path).suffix.lower()
    dots_per_inch = _PRINT_DOTS_PER_INCH if suffix in _PRINT_SUFFIXES else _DOTS_PER_INCH
    with atomically(Path(path), overwrite=True) as temporary:
        figure.savefig(temporary, format=suffix[1:], dpi=dots_per_inch)
