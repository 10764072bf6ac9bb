"""Decides where levels lie in their layers, if the files give only the levels' depths.

Most models have a level somewhere within each layer. Some say that it is the layer's middle.
Others, such as SCHISM, have their first level on the surface and their last on the floor.
"""

import re

import numpy as np

from ..._files.variables.stored import Stored
from ..._ocean.columns.surface import Surface
from ..._ocean.water.positive import Positive
from ..._ocean.water.water import Water
from ..variables.files import Files
from .sampling import NEARLY_ALL_COLUMNS, sampled_columns

_WORDS_FOR_MIDDLE = re.compile(r"mid(dles?|points?|layers?|depths?|levels?)?")
# A long name says where the levels are only if it has no other words than these.
_WORDS_FOR_LEVELS = re.compile(
    r"(depth|height|layer|level|cell|point|coordinate|position)s?|z|t|vertical|reference|nominal|"
    r"ocean|sea|surface|model|grid|tracer|each|the|a|at|of|in|for|from|to|below"
)
_SAME_DEPTH = 1e-3  # Two depths that differ by less than this are one, rounded in two ways [m].


def are_called_midpoints(depth: Stored) -> bool:
    """Return whether a long name as a whole says that each level is its layer's middle.

    Any later sentence, and any units in brackets, are left out.
    """
    phrase = re.split(r"[.(\[]", depth.text("long_name").lower())[0]
    words = re.findall(r"[a-z]+", phrase)
    telling_words = [word for word in words if not _WORDS_FOR_LEVELS.fullmatch(word)]
    return bool(telling_words) and all(map(_WORDS_FOR_MIDDLE.fullmatch, telling_words))


def reach_ends_of_columns(
    files: Files, water: Water, depth: Stored, positive: Positive, surface: Surface | None
) -> bool:
    """Return whether each column has levels of its own, which run from its surface to its floor.

    A first level on the surface shows that. So does a last level that equals a map called "depth",
    a name which by itself could mean anything.
    """
    if depth.sizes.keys() <= {files.vertical, *files.times}:
        return False
    eta = surface.variable if surface else None
    has_map = depth.name != "depth" and "depth" in files.catalog.variables
    is_map = has_map and files.vertical not in files.catalog.entry("depth").dims
    floor = files.first_usable("depth", static=True) if is_map else None
    is_on_an_end = []
    for block, span in sampled_columns(files, water, depth, eta, floor):
        levels = block.full(positive.depths(block[depth]))
        distance = abs(span.at_top(levels) + (block.row(eta) if eta else 0))
        if floor:
            distance = np.fmin(distance, abs(span.at_lowest(levels) - block.row(floor)))
        is_on_an_end.append(distance[span.is_sea] < _SAME_DEPTH)
    in_all_blocks = np.concatenate(is_on_an_end)
    return bool(len(in_all_blocks) and in_all_blocks.mean() >= NEARLY_ALL_COLUMNS)
