"""Chooses the vertical coordinate from what the files hold, or as the user's options say."""

from dataclasses import dataclass, replace
from functools import partial
from typing import cast

import numpy as np

from ..._core import InputError, MissingDataError, conversion, is_unit_of, listing
from ..._core.errors import OtherGridError
from ..._files.series.window import load, sample_values
from ..._files.variables.stored import Stored
from ..._ocean.columns.layers import between_levels, starts_far_down, too_deep
from ..._ocean.columns.moving import InterfaceHeights, Mass, Thickness
from ..._ocean.columns.resting import Bounds, DepthLevels, RestingThickness
from ..._ocean.columns.sampled import Casts, Points, PressureLevels, Sampled
from ..._ocean.columns.surface import Load, Surface
from ..._ocean.columns.vertical import Vertical
from ..._ocean.water.constants import DEEPEST_FLOOR
from ..._ocean.water.position import Position
from ..._ocean.water.water import Water
from ..variables.conventions import ColumnConventions, Role
from ..variables.files import Files
from ..water.measurements import refuse_several_dives
from . import layer_sizes
from .boussinesq import boussinesq_density
from .depth_or_height import positive_of_levels, refuse_heights_above_sea, signs_of_profiles
from .formulas import coordinate_from_formula_terms

_LAYER_ROLES: dict[str, Role] = {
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
    rules: ColumnConventions
    surface: Surface | None
    load: Load | None
    floor: Stored | None

    def find(self) -> Vertical:
        """Return what places the layers."""
        files, rules, options = self.files, self.rules, self.files.options
        files.require_vertical()
        _refuse_ragged(files)
        named = [role for role in ("mass", "interface_height", "thickness") if files.is_named(role)]
        asked = options.get("layers") or next(iter(named), None)
        if asked == "points" or (asked is None and files.lead.sources[0].padded):
            return self._points()
        if asked is None and (own := rules.own or coordinate_from_formula_terms(files)):
            if not files.is_named("depth"):
                return own
            asked = "depth"
        for source in [asked] if asked else rules.order:
            if vertical := self._placed_by(source):
                return vertical
            reason = files.why_unusable(_LAYER_ROLES[source]) if source in _LAYER_ROLES else None
            if reason and not isinstance(reason, OtherGridError):
                files.note_unused(source, reason)
        if asked:
            reason = None if asked == "depth_bounds" else files.why_unusable(cast(Role, asked))
            raise reason or MissingDataError(
                f"{files.catalog.name}: no {asked.replace('_', ' ')} is found; add its file"
            )
        roles: list[Role] = [*_LAYER_ROLES.values(), "depth"]
        reason = next(filter(None, map(files.why_unusable, roles)), None)
        raise MissingDataError(
            f"{files.catalog.name}: nothing places the layers; add one of {listing(rules.order)}, "
            "or name it with --mass, --thickness, --interface-height or --depth"
            + (f". {reason}" if reason else "")
        )

    def _points(self) -> Sampled:
        files = self.files
        pressure = None if files.is_named("depth") else files.find("pressure")
        if pressure and files.vertical in pressure.sizes:
            return self._sampled(Points, pressure)
        depth = files.require("depth")
        refuse_heights_above_sea(depth)
        return self._sampled(Points, depth)

    def _casts(self, depth: Stored) -> Sampled:
        """Return casts. A mooring's depths are nominal, so its pressures are preferred."""
        pressure = None if self.files.is_named("depth") else self.files.find_if_clear("pressure")
        is_nominal = pressure is not None and pressure.sizes.keys() > depth.sizes.keys()
        is_nominal |= self.files.is_named("pressure")
        return self._sampled(Casts, pressure if pressure and is_nominal else depth)

    def _sampled(self, kind: type[Sampled], levels: Stored) -> Sampled:
        """Return profiles of some kind. A few impossible levels are passed over, but not most."""
        files, both = self.files, {levels.role: levels}
        values = abs(sample_values(levels))
        if len(values) and np.median(values) > DEEPEST_FLOOR:
            raise too_deep(levels, values.max())
        refuse_several_dives(files, levels)
        if self.water.measured:
            other = files.find_if_clear("depth" if levels.role == "pressure" else "pressure")
            if other and files.vertical in other.sizes and not files.is_named(levels.role):
                both[other.role] = other
            # Argo's valid range leaves out good samples that are a little above the surface.
            both = {role: replace(x, has_valid_range=False) for role, x in both.items()}
        profiles = kind(both[levels.role], self.position, both.get("depth"), both.get("pressure"))
        if profiles.depth is None:
            return profiles
        if signs := signs_of_profiles(files, profiles.depth):
            return replace(profiles, depth_sign=signs)
        return replace(profiles, positive=positive_of_levels(files, self.water, profiles.depth))

    def _placed_by(self, source: str) -> Vertical | None:
        files, stretch = self.files, self.rules.stretch
        positive = partial(positive_of_levels, files, self.water)
        if source in ("thickness", "mass"):
            return self._stacked(source == "mass")
        if source == "interface_height":
            faces = files.find("interface_height")
            if faces and set(faces.sizes) < set(files.lead.sizes) - set(files.times[1:]):
                return Bounds(faces, stretch, positive=positive(faces))
            if faces and (depth := self._nominal_depth()):
                layer_sizes.refuse_some_levels(files, self.water, faces, depth, are_faces=True)
            return InterfaceHeights(faces, positive(faces, are_interfaces=True)) if faces else None
        if source == "pressure":
            pressure = files.find("pressure")
            if pressure is None or files.vertical not in pressure.sizes:
                return None
            bounds = _bounds(files, pressure, "pressure")
            if bounds or files.options.get("layers") == "pressure":
                return PressureLevels(pressure, bounds)
            return self._sampled(Points, pressure)
        depth = files.find("depth")
        if depth is None:
            return None
        refuse_heights_above_sea(depth)
        if source == "depth" and self.water.measured:
            return self._casts(depth)
        if source == "depth":
            midpoints = "mid" in depth.text("long_name").lower()
            return DepthLevels(depth, stretch, midpoints, positive=positive(depth))
        sides = _bounds(files, depth, "length")
        if not sides:
            return None
        other = sides[1] if sides[1:] else None
        return Bounds(
            sides[0],
            stretch,
            other,
            depth,
            positive=positive(*sides),
            centres_positive=positive(depth),
        )

    def _nominal_depth(self) -> Stored | None:
        """Return the depth that labels each level of moving layers, unless it starts far down."""
        depth = self.files.find_if_clear("depth")
        if depth is None or len(depth.sizes) > 1:
            return None
        start = between_levels(np.sort(abs(load(depth)))[:, None])[0, 0]
        if start > 0 and not self.files.is_named("surface_pressure"):
            raise starts_far_down(depth, f"{start:.4g} m")
        return depth

    def _has_better_mass(self, thickness: Stored) -> bool:
        """Return whether a mass moves with the sea, where the thickness does not."""
        files = self.files
        if "mass" not in self.rules.order or {"layers", "thickness"} & files.options.keys():
            return False
        times = set(files.times)
        mass = files.find_if_clear("mass") if times and not times & thickness.sizes.keys() else None
        return mass is not None and times <= mass.sizes.keys()

    def _stacked(self, by_mass: bool) -> Vertical | None:
        files, water, rules = self.files, self.water, self.rules
        amount = files.find("mass" if by_mass else "thickness")
        if amount is None:
            return None
        if not by_mass and self._has_better_mass(amount):
            return None
        depth = self._nominal_depth()
        if by_mass and (rho0 := self._boussinesq_density(amount, depth)):
            text = f"thickness, as mass over a Boussinesq model's rho0 of {rho0:.6g}"
            amount, by_mass = replace(amount.scaled(over=rho0), role=text, attrs={}), False
        fraction, resting = files.find_or_note("fraction"), files.find_if_clear("resting_thickness")
        resting = replace(resting, role="") if resting and resting.key != amount.key else None
        everywhere = amount.sizes.keys() == files.lead.sizes.keys()
        faces = files.find_if_clear("interface_height") if by_mass or everywhere else None
        faces = faces if faces and faces.sizes.keys() == files.lead.sizes.keys() else None
        ends = faces, self.floor, self.load, self.surface, resting, files.find_if_clear("ice_base")
        if len(amount.sizes) > 1 and not any(ends):
            layer_sizes.refuse_unknown_ceiling(files, water, amount)
        if by_mass:
            if depth:
                layer_sizes.refuse_some_levels(files, water, amount.scaled(over=1000), depth)
            return Mass(amount, faces, depth, resting, fraction)
        if depth and files.frame.levels is None:
            layer_sizes.refuse_some_levels(files, water, amount, depth)
        if not everywhere:
            return RestingThickness(amount, rules.stretch, fraction, resting)
        surface = None if faces else self.surface
        if rules.at_rest or (
            surface and layer_sizes.is_at_rest(files, water, amount, surface, self.floor)
        ):
            return RestingThickness(amount, False, fraction, resting)
        first = None
        if not (faces or self.floor) and files.times:
            first = replace(files.first_record(amount), role="")
        return Thickness(amount, faces, depth, resting, first)

    def _boussinesq_density(self, mass: Stored, depth: Stored | None) -> float | None:
        files = self.files
        if self.rules.conserves_mass or files.options.get("layers") == "mass":
            return None
        known = files.constant_by_option("rho0") or self.rules.rho0
        bounds = self._placed_by("depth_bounds") if depth and not known else None
        assert bounds is None or isinstance(bounds, Bounds)
        ends, rho0 = (self.surface, self.floor), known.value if known else None
        return boussinesq_density(files, self.water, mass, rho0, *ends, bounds)


def _refuse_ragged(files: Files) -> None:
    """Refuse samples that lie end to end. Those of profiles are padded where they are needed."""
    catalog, dims = files.catalog, files.lead.sizes
    for name, (source, *_) in catalog.variables.items():
        entry = source.entries[name]
        indexed = "instance_dimension" in entry.attrs and files.vertical in entry.dims
        if indexed or str(entry.attrs.get("sample_dimension")) in dims:
            raise MissingDataError(
                f"{source.path}: {name!r} marks a ragged array of featureType "
                f"{source.attrs.get('featureType')!r}, whose samples are not profiles; split it "
                "into profiles"
            )


def _bounds(files: Files, centres: Stored, kind: str) -> tuple[Stored, ...]:
    """Return a coordinate's two bounds, or its n + 1 edges. They have its units unless they say."""
    for name in (centres.text("bounds"), f"{centres.name}_bnds", centres.text("edges")):
        if (stored := files.as_in_files(name)) is None:
            continue
        convert = centres.convert
        if is_unit_of(stored.attrs.get("units"), kind):
            convert = conversion(stored.attrs["units"], kind, stored.label)
        stored = files.frame.renamed(replace(stored, convert=convert, role="depth_bounds"))
        pairs = [
            dim for dim, size in stored.sizes.items() if size == 2 and dim not in files.lead.sizes
        ]
        if pairs and files.vertical in stored.sizes:
            return tuple(files.frame.align(stored.take(pairs[-1], side)) for side in (0, 1))
        if kind == "length":
            try:
                return (files.on_faces(stored),)
            except (
                MissingDataError
            ) as error:  # Levels were cut from the file, and the edges were not
                files.note_unused("depth_bounds", error)
    return ()
