"""Chooses the vertical coordinate from what the files hold, or as the user's options say."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from .._core.eos import EOS
from .._core.errors import InputError, LackingError, some
from .._core.units import conversion, is_unit_of
from .._files.stored import Stored
from .._files.window import load
from .._ocean.blockwise import sample_blocks
from .._ocean.evidence import Constant
from .._ocean.layers import DEEPEST_SURFACE, Anchors, Span
from .._ocean.pressure import to_centres
from .._ocean.vertical import (
    Bounds,
    DepthLevels,
    InterfaceHeights,
    Mass,
    Points,
    PressureLevels,
    RestingThickness,
    Thickness,
    Vertical,
)
from .._ocean.water import Position, Water
from .files import Files
from .formulas import by_formula_terms

USUAL_ORDER = ("interface_height", "thickness", "mass", "depth_bounds", "depth", "pressure")


@dataclass(frozen=True)
class Habits:
    """What a model is known to do with its layers."""

    order: Sequence[str] = USUAL_ORDER  # Of what may place them, the best first
    stretch: bool = False  # Whether its free surface moves all of them
    rho0: Constant | None = None  # If it is Boussinesq, so that its "mass" is rho0 times thickness
    conserves_mass: bool = False
    trust_floor: bool = False  # Over its sea surface height, which may have had its mean removed
    own: Vertical | None = None  # Where the model's module knows better than any of these


def find_load(files: Files, gravity: Constant | None) -> Stored | None:
    """Return the pressure on the sea surface [dbar]."""
    if pressure := files.optional("surface_pressure"):
        return pressure
    ice = files.optional("ice_mass")
    return ice.scaled(gravity.value, 1e4) if ice and gravity else None


def find_anchors(files: Files, stretch: bool = False) -> Anchors:
    """Return the free surface and the floor, where the files hold them."""
    return Anchors(files.find("surface_height"), files.find("floor_depth"), stretch)


def find_vertical(
    files: Files, water: Water, position: Position, habits: Habits, loaded: bool
) -> Vertical:
    """Return what places the layers."""
    _refuse_ragged(files)
    if files.vertical is None:
        raise LackingError(
            f"{files.lead.label} has no dimension known to be vertical, among "
            f"{some(files.lead.sizes)}; name it with --vertical-dim"
        )
    options = files.options
    named = [role for role in ("mass", "interface_height", "thickness") if role in options]
    asked = options.get("layers") or next(iter(named), None)
    if asked == "points":
        return _points(files, position)
    if asked is None and "depth" not in options and (own := habits.own or by_formula_terms(files)):
        return own
    anchors = find_anchors(files, habits.stretch)
    if asked is None and "depth" in options and (habits.own or by_formula_terms(files)):
        asked = "depth"
    for source in [asked] if asked else habits.order:
        if vertical := _vertical(source, files, water, habits, anchors, loaded):
            return vertical
    if asked:
        misfit = None if asked == "depth_bounds" else files.misfit(asked)
        raise misfit or LackingError(
            f"{files.catalog.name}: no {asked.replace('_', ' ')} is found; add its file"
        )
    raise LackingError(
        f"{files.catalog.name}: nothing places the layers; add one of {some(habits.order)}, or "
        "name it with --mass, --thickness, --interface-height or --depth"
    )


def _refuse_ragged(files: Files) -> None:
    catalog, dims = files.catalog, files.lead.sizes
    for name, (source, *_) in catalog.holders.items():
        entry = source.entries[name]
        indexed = "instance_dimension" in entry.attrs and set(entry.dims) <= dims.keys()
        if indexed or str(entry.attrs.get("sample_dimension")) in dims:
            raise LackingError(
                f"{source.path}: {name!r} marks a ragged array, whose profiles lie end to end; "
                "pad them to one length, along a dimension of their own"
            )


def _points(files: Files, position: Position) -> Points:
    anchors = Anchors(files.find("surface_height"))
    pressure = None if "depth" in files.options else files.find("pressure")
    if pressure and files.vertical in pressure.sizes:
        return Points(pressure, anchors)
    depth = files.require("depth")
    _refuse_heights_above_floor(depth)
    return Points(depth, anchors, position=position)


def _vertical(
    source: str, files: Files, water: Water, habits: Habits, anchors: Anchors, loaded: bool
) -> Vertical | None:
    if source in ("thickness", "mass"):
        return _stacked(source == "mass", files, water, habits, anchors, loaded)
    if source == "interface_height":
        faces = files.find("interface_height")
        if faces and set(faces.sizes) < set(files.lead.sizes) - set(files.grid.times[1:]):
            return Bounds(faces, anchors)
        return InterfaceHeights(faces, Anchors()) if faces else None
    if source == "pressure":
        pressure = files.find("pressure")
        if pressure is None or files.vertical not in pressure.sizes:
            return None
        bounds = _bounds(files, pressure, "pressure")
        kind = PressureLevels if bounds or files.options.get("layers") == "pressure" else Points
        return kind(pressure, replace(anchors, floor=None), bounds)
    depth = files.find("depth")
    if depth is None:
        return None
    _refuse_heights_above_floor(depth)
    if source == "depth":
        return DepthLevels(depth, anchors, midpoints="mid" in depth.text("long_name").lower())
    sides = _bounds(files, depth, "length")
    return Bounds(sides[0], anchors, sides[1] if sides[1:] else None, depth) if sides else None


def _refuse_heights_above_floor(depth: Stored) -> None:
    is_depth = (
        "depth" in f"{depth.name} {depth.text('standard_name')} {depth.text('long_name')}".lower()
    )
    if depth.text("positive").lower() == "up" and len(depth.sizes) == 1 and not is_depth:
        heights = load(depth)
        if heights.min() >= 0 and heights.max() > 0:
            raise InputError(
                f"{depth.label} points up and is positive, so its levels are above the sea; if "
                "they are depths, set its attribute 'positive' to 'down'"
            )


def _bounds(files: Files, centres: Stored, kind: str) -> tuple[Stored, ...]:
    """Return a coordinate's two bounds, or its n + 1 edges. They have its units unless they say."""
    for name in (centres.text("bounds"), f"{centres.name}_bnds", centres.text("edges")):
        if (stored := files.unfitted(name)) is None:
            continue
        convert = centres.convert
        if is_unit_of(stored.attrs.get("units"), kind):
            convert = conversion(stored.attrs["units"], kind, stored.label)
        stored = files.frame.renamed(replace(stored, convert=convert, role="depth_bounds"))
        pairs = [
            dim for dim, size in stored.sizes.items() if size == 2 and dim not in files.lead.sizes
        ]
        if pairs and files.vertical in stored.sizes:
            return tuple(files.frame.fit(stored.take(pairs[-1], side)) for side in (0, 1))
        if kind == "length":
            try:
                return (files.on_faces(stored),)
            except LackingError:  # Levels were cut from the file, and the edges were not
                continue
    return ()


def _stacked(
    by_mass: bool, files: Files, water: Water, habits: Habits, anchors: Anchors, loaded: bool
) -> Vertical | None:
    amount = files.find("mass" if by_mass else "thickness")
    if amount is None:
        return None
    if (
        by_mass
        and files.options.get("layers") != "mass"
        and (rho0 := _boussinesq(files, water, habits, amount, anchors))
    ):
        text = f"thickness, as mass over a Boussinesq model's rho0 of {rho0:.6g}"
        amount, by_mass = replace(amount.scaled(over=rho0), role=text, attrs={}), False
    fraction, moving = files.find("fraction"), amount.sizes.keys() == files.lead.sizes.keys()
    if not by_mass and not moving:
        return RestingThickness(amount, anchors, fraction, loaded)
    faces = files.optional("interface_height")
    if faces and faces.sizes.keys() != files.lead.sizes.keys():
        faces = None
    if faces or not _reach_floor(files, water, amount, anchors, 1035.0 if by_mass else 1.0):
        anchors = replace(anchors, floor=None, surface=None if faces else anchors.surface)
    elif anchors.floor and habits.trust_floor and "surface_height" not in files.options:
        anchors = replace(anchors, surface=None)
    if by_mass:
        return Mass(amount, anchors, faces, fraction, loaded=loaded)
    return Thickness(amount, anchors, faces, loaded)


def _column_sums(
    files: Files, water: Water, amount: Stored, anchors: Anchors
) -> tuple[np.ndarray, ...]:
    """Return some columns' sums of layers, and their heights from the floor to the surface.

    The third array is the height that they would have if they were masses of real water.
    """
    found = []
    for block in sample_blocks(files.grid, water, amount, anchors):
        with np.errstate(all="ignore"):
            s, t, wet = water.read(block)
            span, sizes = Span.of(wet), np.where(wet, block[amount], 0)
            top, floor = anchors.top(block, span), anchors.bottom(block, span)
            assert floor is not None
            # The kind of water moves this by 1e-4 of itself, and a wrong reading by 1e-2.
            sa = s if water.salinity_kind == "absolute" else 1.004715 * s
            heights = np.nansum(sizes * EOS(75).specvol(sa, t, 9.8e-4 * to_centres(sizes, wet)), 0)
        sums = np.stack([sizes.sum(0), (0 if top is None else top) - floor, heights])
        found.append(sums[:, span.ocean & (span.first == 0) & np.isfinite(sums).all(0)])
    return tuple(np.concatenate(found, 1))


def _reach_floor(
    files: Files, water: Water, amount: Stored, anchors: Anchors, per_metre: float
) -> bool:
    """Return whether the layers fill their columns. Files may hold only the upper ones.

    Those all end at one depth, which is the deepest; columns under an ice shelf do not.
    """
    if anchors.floor is None:
        return False
    total, height, _ = _column_sums(files, water, amount, replace(anchors, surface=None))
    total = total / per_metre
    short = total < (1 if per_metre == 1 else 0.97) * height + DEEPEST_SURFACE
    return not short.any() or bool(total[short].min() < 0.95 * total.max() - 5)


def _boussinesq(
    files: Files, water: Water, habits: Habits, mass: Stored, anchors: Anchors
) -> float | None:
    """Return rho0 if the "mass" is that times thickness: as the floor shows, or as the run says."""
    if habits.conserves_mass:
        return None
    known = files.constant("rho0") or habits.rho0
    if anchors.floor is not None:
        total, height, as_mass = _column_sums(files, water, mass, anchors)
        if len(total) and height.min() > 0:
            rho0 = known.value if known else _roundest(total, height, anchors.surface is not None)
            misfit_as_mass, misfit = (np.mean(abs(x - height)) for x in (as_mass, total / rho0))
            if 3 * misfit_as_mass < misfit:
                return None
            if 990 < rho0 < 1045 and 3 * (misfit + 1e-4 * height.mean()) < misfit_as_mass:
                return rho0
    return known.value if known else None


def _roundest(mass: np.ndarray, height: np.ndarray, exact: bool) -> float:
    """Return the roundest rho0 that fits. An unknown sea surface is within a metre of sea level."""
    rho0 = float(mass.sum() / height.sum())
    doubt = rho0 * (0.02 if exact else 1.0) / height.mean()
    return next((x for x in (round(rho0, n) for n in range(3)) if abs(x - rho0) <= doubt), rho0)
