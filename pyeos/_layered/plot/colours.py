"""The colour scales, and the colours of land and of sea that has no value.

A change has a sign, so it gets diverging colours that are centred on zero. Any other steric height
has an arbitrary zero, so it gets colours that only darken. Neither scale has any grey or green.
"""

from typing import Any, NamedTuple

import numpy as np

from ..._core import Array

LAND_COLOUR = "0.62"  # Grey
BLANK_SEA_COLOUR = "#a6e6cf"  # Pale green
OUTLIER_PERCENT = 2  # This percentage of the values, at each end, may lie beyond a scale.
MM_PER_METRE = 1000

_DIVERGING, _SEQUENTIAL = "RdBu_r", "YlOrRd"
_LEAST_CHANGE = 1e-3  # A scale reaches this far at least, so that round-off stays white [mm]


class Scale(NamedTuple):
    """How heights are turned into colours."""

    colour_map: str
    low: float  # The ends of the scale, in its units
    high: float
    units: str
    per_metre: float  # The number of its units in a metre

    @classmethod
    def of(cls, heights: Array, is_change: bool) -> "Scale":
        """Return a scale for some heights [m], which a few outliers do not stretch."""
        finite = heights[np.isfinite(heights)]
        percentiles = [OUTLIER_PERCENT, 100 - OUTLIER_PERCENT]
        low, high = np.percentile(finite, percentiles) if len(finite) else (0, 0)
        if low == high and len(finite):  # The outliers are all that there is to see.
            low, high = finite.min(), finite.max()
        if not is_change:
            return cls(_SEQUENTIAL, low, high, units="m", per_metre=1)
        reach = max(MM_PER_METRE * max(-low, high), _LEAST_CHANGE)
        return cls(_DIVERGING, -reach, reach, units="mm", per_metre=MM_PER_METRE)

    @property
    def keywords(self) -> dict[str, Any]:
        """The keywords that give this scale to a mesh, or to dots."""
        ends = {"vmin": self.low, "vmax": self.high} if self.low < self.high else {}
        return {"cmap": self.colour_map, **ends}

    def add_bar(self, coloured: Any, axes: Any) -> None:
        """Draw the colour bar of a mesh or of dots, beside one panel or a list of them."""
        coloured.figure.colorbar(coloured, ax=axes, label=self.units, extend="both")


def draw_mesh(axes: Any, x: Array, y: Array, heights: Array, is_sea: Array, scale: Scale) -> Any:
    """Draw heights in the cells between some edges, and return the mesh. Other cells are land."""
    from matplotlib.colors import ListedColormap

    axes.set_facecolor(LAND_COLOUR)
    image = np.ma.masked_invalid(scale.per_metre * heights)
    mesh = axes.pcolormesh(x, y, image, rasterized=True, **scale.keywords)
    is_blank = is_sea & np.isnan(heights)
    if is_blank.any():
        blanks = np.ma.masked_array(np.zeros(is_blank.shape), mask=~is_blank)
        axes.pcolormesh(x, y, blanks, cmap=ListedColormap([BLANK_SEA_COLOUR]), rasterized=True)
    return mesh


def add_key(figure: Any, of_blank_sea: str) -> None:
    """Say under the figure which colour is land, and which is sea that has no value."""
    from matplotlib.patches import Patch

    patches = [
        Patch(color=LAND_COLOUR, label="land, or no data"),
        Patch(color=BLANK_SEA_COLOUR, label=of_blank_sea),
    ]
    figure.legend(handles=patches, loc="outside lower left", ncols=2, frameon=False)
