"""The public function that gives the geostrophic transport through a section.

It chooses the variable to integrate, finds the levels and the latitudes, and labels the result.
The attribute "comment" of dynamic height says what it is measured against and where it is zero,
and so whether it holds the whole of the flow.
"""

from __future__ import annotations  # This makes help() show ArrayLike by its name.

import re
import warnings
from collections.abc import Hashable
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from ..._core import Array, InputError, listing
from ..._core.arrays.names import attributes
from ..._core.arrays.stations import (
    Role,
    along_stations,
    apply_to_pairs,
    count_stations,
    has_role,
    in_own_units,
)
from ..._core.sections import SIGN_CONVENTION
from ..._ocean.water.metrics import LEAST_CORIOLIS
from ..plan.coordinates import CORIOLIS_NAME, ENDS_AT_FLOOR
from ..plan.product import PRESSURE_DIM
from .integral import SectionIntegral, refuse_impossible_coriolis

_ZERO_AT_PRESSURE = re.compile(r"Zero at ([\d.e+]+) dbar")
# These are the integral's results after the transport, with their long names.
_PRESSURES = {
    "reference_pressure": "sea pressure at which the flow is taken to be zero",
    "shallowest_pressure": "sea pressure at the top of the water that is counted",
    "deepest_pressure": "sea pressure at the bottom of the water that is counted",
}


def geostrophic_transport(
    levels: xr.Dataset | xr.DataArray,
    dim: Hashable,
    *,
    p_ref: float | None = None,
    coriolis: ArrayLike | None = None,
) -> xr.DataArray:
    """Return the geostrophic volume transport between neighbouring stations [m3/s].

    It is that of the water between each pair's first and last common levels, and is positive to the
    left of the direction in which the stations are listed. It is NaN beside land, and within 3
    degrees of the equator.

    Parameters
    ----------
    levels
        A result of `geopotential_dataset` on `levels`, or its dynamic_height, cut to the stations.
    dim
        The dimension of the stations. Every other one but "pressure" is kept.
    p_ref
        The pressure at which the flow is zero [dbar]. The default is each pair's deepest common
        level. The water below `p_ref` counts too.
    coriolis
        The Coriolis parameter [1/s], as one number or at each station. The default is the
        coordinate coriolis_parameter, which a result has if it was made with `coriolis` or its run
        does not rotate as the Earth does. Failing that, it follows from the stations' latitude.

    Returns
    -------
    xarray.DataArray
        One value for each pair along `dim`. Its coordinates are the middle of each pair, and
        reference_pressure, shallowest_pressure and deepest_pressure [dbar].
    """
    potential = _potential(levels)
    blanking_pressure = _blanking_pressure(potential)
    count = count_stations(potential, dim)
    pressures = _pressures(potential, dim)
    order = np.argsort(pressures)
    potential = in_own_units(potential, str(potential.name or "levels"), "geopotential")
    if (np.diff(order) < 0).any():
        potential, pressures = potential.isel({PRESSURE_DIM: order}), pressures[order]
    integral = SectionIntegral(
        pressures,
        _checked_p_ref(p_ref, pressures),
        blanking_pressure,
        ends_at_floor=potential[PRESSURE_DIM].attrs.get("comment") == ENDS_AT_FLOOR,
    )

    f = _coriolis(potential, coriolis, dim, count)
    potential = potential.drop_vars(CORIOLIS_NAME, errors="ignore")
    at_stations = [
        _position(potential, "longitude", is_needed=False),
        _position(potential, "latitude", is_needed=f is None),
        *([] if f is None else [f]),
    ]
    if pressures[0] > 0:
        warnings.warn(
            f"The levels start at {pressures[0]:g} dbar, so the flow above that is left out.",
            stacklevel=2,
        )
    transport, *ends = apply_to_pairs(
        integral,
        potential,
        at_stations,
        dim,
        result_count=1 + len(_PRESSURES),
        summed_dims=[PRESSURE_DIM],
    )
    if not transport.chunks and transport.size and transport.isnull().all():
        warnings.warn(
            "No pair of stations has a transport. Each needs two levels that both stations reach.",
            stacklevel=2,
        )
    coords = {
        name: (end.dims, end.data, attributes("p") | {"long_name": long_name})
        for (name, long_name), end in zip(_PRESSURES.items(), ends, strict=True)
    }
    reference = "its deepest common level" if integral.p_ref is None else f"{integral.p_ref:g} dbar"
    attrs = {
        "units": "m3 s-1",
        "long_name": "geostrophic volume transport between neighbouring stations",
        "standard_name": "ocean_volume_transport_across_line",
        "comment": f"{SIGN_CONVENTION} For each pair, relative to the flow at {reference}.",
    }
    return transport.rename("geostrophic_transport").assign_attrs(attrs).assign_coords(coords)


def _why_partial(potential: xr.DataArray) -> str:
    """Return why a dynamic height holds only a part of the flow, or "" if it holds the whole."""
    comment = str(potential.attrs.get("comment", ""))
    limits, is_ours, reference = comment.partition(", against ")
    if is_ours and limits.startswith("Of the water"):
        return f"it was made with --depth-range ({comment})"
    if is_ours and limits.startswith("Zero at") and not reference.startswith("the Standard Ocean"):
        return f"it is a change against a --reference ({comment})"
    return ""


def _blanking_pressure(potential: xr.DataArray) -> float | None:
    """Return the p_ref of a dynamic height, which is NaN at stations that do not reach that."""
    stated = _ZERO_AT_PRESSURE.match(str(potential.attrs.get("comment", "")))
    return float(stated[1]) if stated and float(stated[1]) > 0 else None


def _is_precise(geopotential: xr.DataArray) -> bool:
    """Return whether geopotential is float64. In float32, its rounding is worth 0.1 Sv a pair."""
    return geopotential.dtype.itemsize >= np.dtype(float).itemsize


def _potential(levels: Any) -> xr.DataArray:
    """Return the variable whose differences between stations give the whole of the flow.

    Dynamic height comes first, because a gap makes it NaN and would only shorten geopotential. But
    geopotential does not depend on --p-ref, --reference or --depth-range.
    """
    if isinstance(levels, xr.Dataset):
        names = [name for name in ("dynamic_height", "geopotential") if name in levels]
        if not names:
            raise InputError("levels has no dynamic_height; make it with that among its variables")
        potential = levels[names[0]]
        is_whole = not _why_partial(potential) and _blanking_pressure(potential) is None
        if not is_whole and "geopotential" in names and _is_precise(levels["geopotential"]):
            potential = levels["geopotential"]
    elif isinstance(levels, xr.DataArray):
        potential = levels
    else:
        raise TypeError(
            f"levels is of the type {type(levels).__name__}; give a result of "
            "geopotential_dataset, or its dynamic_height"
        )
    if why := _why_partial(potential):
        raise InputError(
            f"this dynamic height holds only a part of the flow, since {why}; make the result "
            "without that option"
        )
    if potential.attrs.get("standard_name") == "geopotential" and not _is_precise(potential):
        raise InputError("geopotential in float32 is too coarse for transport; give dynamic_height")
    return potential


def _pressures(potential: xr.DataArray, dim: Hashable) -> Array:
    """Return the pressure of each level [dbar]."""
    if dim == PRESSURE_DIM:
        raise InputError(f"dim={dim!r} is the vertical; name the dimension of the stations")
    if PRESSURE_DIM not in potential.dims or PRESSURE_DIM not in potential.coords:
        raise InputError(
            f"levels has the dimensions {potential.dims}, and no coordinate {PRESSURE_DIM!r} among "
            "them; transport needs a result on pressure surfaces, which --levels gives"
        )
    coordinate = xr.DataArray(potential[PRESSURE_DIM].variable.to_base_variable())
    pressures = in_own_units(coordinate, PRESSURE_DIM, "pressure").values
    if len(pressures) < 2 or not (np.diff(np.sort(pressures)) > 0).all():
        raise InputError(
            f"the levels are {pressures.tolist()} dbar; transport needs two or more, all different"
        )
    return pressures


def _checked_p_ref(p_ref: Any, pressures: Array) -> float | None:
    """Return p_ref in dbar, or None for the deepest common level."""
    if p_ref is None or (isinstance(p_ref, str) and p_ref == "bottom"):
        return None
    given = xr.DataArray(p_ref)
    if given.ndim == 0 and given.dtype.kind in "fiu":
        in_dbar = float(in_own_units(given, "p_ref", "pressure"))
        if pressures[0] <= in_dbar <= pressures[-1]:
            return in_dbar
    raise InputError(
        f"p_ref is {given.values.tolist()!r}; give one pressure within the levels, which run from "
        f"{pressures[0]:g} to {pressures[-1]:g} dbar"
    )


def _coriolis(
    potential: xr.DataArray, given: ArrayLike | None, dim: Hashable, count: int
) -> xr.DataArray | None:
    """Return the Coriolis parameter that is given or carried [1/s], or None for the latitude's."""
    if given is None:
        if (given := potential.coords.get(CORIOLIS_NAME)) is None:
            return None
        if not given.dims and given.isnull():
            warnings.warn(
                f"The run's Coriolis parameter is not known ({given.attrs.get('comment')}). That "
                "of the latitude is used, which may be only nominal; pass coriolis=, in 1/s.",
                stacklevel=3,
            )
            return None
    f = given if isinstance(given, xr.DataArray) else along_stations(given, "coriolis", dim, count)
    if not set(f.dims) <= set(potential.dims) - {PRESSURE_DIM}:
        raise InputError(f"coriolis has the dimensions {f.dims}; cut it to the section's stations")
    if not f.chunks:  # The integral checks a lazy one when it is computed.
        refuse_impossible_coriolis(f.values)
    if not f.dims and not abs(f) >= LEAST_CORIOLIS:
        raise InputError(
            f"the Coriolis parameter is {float(f):.3g} 1/s, and geostrophic flow needs at least "
            f"{LEAST_CORIOLIS:.2g}, of either sign"
        )
    return f.drop_vars(CORIOLIS_NAME, errors="ignore")


def _position(potential: xr.DataArray, role: Role, is_needed: bool) -> xr.DataArray:
    """Return the stations' latitude or longitude, or NaN if it is neither clear nor needed."""
    names = [
        name
        for name, coordinate in potential.coords.items()
        if has_role(coordinate, role) and PRESSURE_DIM not in coordinate.dims
    ]
    # A curvilinear result has the true position under this name, beside the grid's nominal one.
    names = [role] if role in names else names
    if len(names) == 1:
        degrees = xr.DataArray(potential[names[0]].variable.to_base_variable())
        return in_own_units(degrees, str(names[0]), role)
    if not is_needed:
        return xr.DataArray(np.nan)
    found = f"several {role}s, {listing(map(str, names))}," if names else f"no {role}"
    raise InputError(
        f"levels has {found} among its coordinates; give it one that is named {role}, or pass "
        "the Coriolis parameter as coriolis=, in 1/s"
    )
