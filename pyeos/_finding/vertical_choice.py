"""Chooses the vertical coordinate from what the files hold, or as the user's options say."""

from dataclasses import dataclass, replace
from typing import cast

import numpy as np

from .._core.errors import InputError, LackingError, OtherGridError, some
from .._core.units import conversion, is_unit_of
from .._files.stored import Stored
from .._files.window import load
from .._ocean.layers import DEEPEST, between_levels, starts_far_down, too_deep
from .._ocean.moving import InterfaceHeights, Mass, Thickness
from .._ocean.resting import Bounds, DepthLevels, RestingThickness
from .._ocean.sampled import Casts, Points, PressureLevels
from .._ocean.surface import Load, Surface
from .._ocean.vertical import Vertical
from .._ocean.water import Position, Water
from . import layer_sizes
from .column_conventions import Habits
from .conventions import Role
from .files import Files
from .formulas import by_formula_terms
from .measurements import refuse_several_dives

_STACKS: dict[str, Role] = {
    "interface_height": "interface_height",
    "thickness": "thickness",
    "mass": "mass",
}


@dataclass(frozen=True)
class VerticalFinder:
    """The parts of a run that the choice rests on."""

    files: Files
    water: Water
    position: Position
    habits: Habits
    surface: Surface | None
    load: Load | None
    floor: Stored | None

    def find(self) -> Vertical:
        """Return what places the layers."""
        files, habits, options = self.files, self.habits, self.files.options
        if files.vertical is None:
            raise LackingError(
                f"{files.lead.label} has no dimension known to be vertical, among "
                f"{some(files.lead.sizes)}; name it with --vertical-dim"
            )
        _refuse_ragged(files)
        named = [role for role in ("mass", "interface_height", "thickness") if files.is_named(role)]
        asked = options.get("layers") or next(iter(named), None)
        if asked == "points" or (asked is None and files.lead.sources[0].padded):
            return self._points()
        if asked is None and (own := habits.own or by_formula_terms(files)):
            if not files.is_named("depth"):
                return own
            asked = "depth"
        for source in [asked] if asked else habits.order:
            if vertical := self._by(source):
                return vertical
            misfit = files.misfit(_STACKS[source]) if source in _STACKS else None
            if misfit and not isinstance(misfit, OtherGridError):
                files.pass_over(source, misfit)
        if asked:
            misfit = None if asked == "depth_bounds" else files.misfit(cast(Role, asked))
            raise misfit or LackingError(
                f"{files.catalog.name}: no {asked.replace('_', ' ')} is found; add its file"
            )
        roles: list[Role] = [*_STACKS.values(), "depth"]
        misfit = next(filter(None, map(files.misfit, roles)), None)
        raise LackingError(
            f"{files.catalog.name}: nothing places the layers; add one of {some(habits.order)}, or "
            "name it with --mass, --thickness, --interface-height or --depth"
            + (f". {misfit}" if misfit else "")
        )

    def _points(self) -> Points:
        files = self.files
        pressure = None if files.is_named("depth") else files.find("pressure")
        if pressure and files.vertical in pressure.sizes:
            return Points(*self._sampled(pressure))
        depth = files.require("depth")
        _refuse_heights_above_floor(depth)
        return Points(*self._sampled(depth))

    def _casts(self, depth: Stored) -> Casts:
        """A mooring's depths are nominal, and its pressures say where the instruments were."""
        pressure = None if self.files.is_named("depth") else self.files.optional("pressure")
        is_nominal = pressure is not None and pressure.sizes.keys() > depth.sizes.keys()
        is_nominal |= self.files.is_named("pressure")
        return Casts(*self._sampled(pressure if pressure and is_nominal else depth))

    def _sampled(self, levels: Stored) -> tuple[Stored, Position, Stored | None, Stored | None]:
        """Return the parts of profiles. A few impossible levels are passed over, but not most."""
        files, both = self.files, {levels.role: levels}
        values = abs(files.first_values(levels))
        if len(values) and np.median(values) > DEEPEST:
            raise too_deep(levels, values.max())
        refuse_several_dives(files, levels)
        if self.water.measured:
            other = files.optional("depth" if levels.role == "pressure" else "pressure")
            if other and files.vertical in other.sizes and not files.is_named(levels.role):
                both[other.role] = other
            # Argo's valid range leaves out good samples that are a little above the surface.
            both = {role: replace(x, ranged=False) for role, x in both.items()}
        return both[levels.role], self.position, both.get("depth"), both.get("pressure")

    def _by(self, source: str) -> Vertical | None:
        files, stretch = self.files, self.habits.stretch
        if source in ("thickness", "mass"):
            return self._stacked(source == "mass")
        if source == "interface_height":
            faces = files.find("interface_height")
            if faces and set(faces.sizes) < set(files.lead.sizes) - set(files.grid.times[1:]):
                return Bounds(faces, stretch)
            if faces and (depth := self._nominal_depth()):
                layer_sizes.refuse_some_levels(files, self.water, faces, depth, are_faces=True)
            return InterfaceHeights(faces) if faces else None
        if source == "pressure":
            pressure = files.find("pressure")
            if pressure is None or files.vertical not in pressure.sizes:
                return None
            bounds = _bounds(files, pressure, "pressure")
            if bounds or files.options.get("layers") == "pressure":
                return PressureLevels(pressure, bounds)
            return Points(*self._sampled(pressure))
        depth = files.find("depth")
        if depth is None:
            return None
        _refuse_heights_above_floor(depth)
        if source == "depth" and self.water.measured:
            return self._casts(depth)
        if source == "depth":
            return DepthLevels(depth, stretch, "mid" in depth.text("long_name").lower())
        sides = _bounds(files, depth, "length")
        return Bounds(sides[0], stretch, sides[1] if sides[1:] else None, depth) if sides else None

    def _nominal_depth(self) -> Stored | None:
        """Return the depth that labels each level of moving layers, unless it starts far down."""
        depth = self.files.optional("depth")
        if depth is None or len(depth.sizes) > 1:
            return None
        start = between_levels(np.sort(abs(load(depth)))[:, None])[0, 0]
        if start > 0 and not self.files.is_named("surface_pressure"):
            raise starts_far_down(depth, f"{start:.4g} m")
        return depth

    def _has_better_mass(self, thickness: Stored) -> bool:
        """Return whether a mass moves with the sea, where the thickness does not."""
        files = self.files
        if "mass" not in self.habits.order or {"layers", "thickness"} & files.options.keys():
            return False
        times = set(files.grid.times)
        mass = files.optional("mass") if times and not times & thickness.sizes.keys() else None
        return mass is not None and times <= mass.sizes.keys()

    def _stacked(self, by_mass: bool) -> Vertical | None:
        files, water, habits = self.files, self.water, self.habits
        amount = files.find("mass" if by_mass else "thickness")
        if amount is None:
            return None
        if not by_mass and self._has_better_mass(amount):
            return None
        depth = self._nominal_depth()
        if by_mass and (rho0 := self._boussinesq_density(amount, depth)):
            text = f"thickness, as mass over a Boussinesq model's rho0 of {rho0:.6g}"
            amount, by_mass = replace(amount.scaled(over=rho0), role=text, attrs={}), False
        fraction, dry = files.wanted("fraction"), files.optional("resting_thickness")
        dry = replace(dry, role="") if dry and dry.key != amount.key else None
        everywhere = amount.sizes.keys() == files.lead.sizes.keys()
        faces = files.optional("interface_height") if by_mass or everywhere else None
        faces = faces if faces and faces.sizes.keys() == files.lead.sizes.keys() else None
        ends = faces, self.floor, self.load, self.surface, dry, files.optional("ice_base")
        if len(amount.sizes) > 1 and not any(ends):
            layer_sizes.refuse_unknown_ceiling(files, water, amount)
        if by_mass:
            if depth:
                layer_sizes.refuse_some_levels(files, water, amount.scaled(over=1000), depth)
            return Mass(amount, faces, depth, dry, fraction)
        if depth and files.frame.levels is None:
            layer_sizes.refuse_some_levels(files, water, amount, depth)
        if not everywhere:
            return RestingThickness(amount, habits.stretch, fraction, dry)
        surface = None if faces else self.surface
        if habits.at_rest or (
            surface and layer_sizes.is_at_rest(files, water, amount, surface, self.floor)
        ):
            return RestingThickness(amount, False, fraction, dry)
        first = None
        if not (faces or self.floor) and files.grid.times:
            first = replace(layer_sizes.first_record(files, amount), role="")
        return Thickness(amount, faces, depth, dry, first)

    def _boussinesq_density(self, mass: Stored, depth: Stored | None) -> float | None:
        files = self.files
        if self.habits.conserves_mass or files.options.get("layers") == "mass":
            return None
        known = files.constant("rho0") or self.habits.rho0
        bounds = self._by("depth_bounds") if depth and not known else None
        assert bounds is None or isinstance(bounds, Bounds)
        return layer_sizes.boussinesq_density(
            files,
            self.water,
            mass,
            known.value if known else None,
            self.surface,
            self.floor,
            bounds,
        )


def _refuse_ragged(files: Files) -> None:
    """Refuse samples that lie end to end. Those of profiles are padded where they are needed."""
    catalog, dims = files.catalog, files.lead.sizes
    for name, (source, *_) in catalog.holders.items():
        entry = source.entries[name]
        indexed = "instance_dimension" in entry.attrs and files.vertical in entry.dims
        if indexed or str(entry.attrs.get("sample_dimension")) in dims:
            raise LackingError(
                f"{source.path}: {name!r} marks a ragged array of featureType "
                f"{source.attrs.get('featureType')!r}, whose samples are not profiles; split it "
                "into profiles"
            )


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
            except LackingError as error:  # Levels were cut from the file, and the edges were not
                files.pass_over("depth_bounds", error)
    return ()
