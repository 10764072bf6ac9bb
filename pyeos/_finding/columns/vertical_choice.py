"""Chooses the vertical coordinate: the variables that place the layers of each column.

The problem
-----------
The files may describe their layers in several ways at once, which are not equally good. The heights
of the interfaces say exactly where the water is, whereas the depths of the levels leave the
interfaces to be guessed. And a variable may not be what it seems: a thickness may be that at rest,
a mass may be a Boussinesq model's, and the files may hold only some of the levels.

The method, in `VerticalFinder.find`
------------------------------------
1. If the user asks for one way, with --layers or by naming its variable, take that way or fail.
2. Take the profiles of a ragged array as points.
3. Take the vertical that the model's module built, or one that CF's formula_terms define.
4. Try each way in the model's order, and take the first whose variable is in the files.

A thickness or a mass is then judged on a sample, by `layer_sizes.py` and `boussinesq.py`.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple, cast

import numpy as np

from ..._core import MissingDataError, conversion, is_unit_of, listing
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
from ..._ocean.water.positive import Positive
from ..._ocean.water.water import Water
from ..variables.conventions import ColumnConventions, Role
from ..variables.files import Files
from ..water.measurements import refuse_several_dives
from .boussinesq import boussinesq_density
from .depth_or_height import positive_of_levels, refuse_heights_above_sea, signs_of_profiles
from .formulas import coordinate_from_formula_terms
from .layer_sizes import is_at_rest, refuse_missing_levels, refuse_unknown_ceiling
from .level_places import are_called_midpoints, reach_ends_of_columns
from .sampling import ROUGH_DENSITY

# These ways give each layer's size, and each is also the role of the variable that it reads.
_WAYS_BY_SIZE: tuple[Role, ...] = ("interface_height", "thickness", "mass")
# If the user names variables for several of them, the earliest of these places the layers.
_ORDER_OF_NAMED = ("mass", "interface_height", "thickness")


class _StackAids(NamedTuple):
    """The further variables that help to place layers of known thickness or mass."""

    interfaces: Stored | None  # The interfaces' heights, if they have all the grid's dimensions
    resting_thickness: Stored | None  # This gives the size of the cells that an ice shelf fills
    open_fraction: Stored | None  # The share of each cell that is water


@dataclass(frozen=True)
class VerticalFinder:
    """The parts of a run on which the choice of its vertical coordinate rests."""

    files: Files
    water: Water
    position: Position
    rules: ColumnConventions
    surface: Surface | None
    load: Load | None
    floor: Stored | None

    def find(self) -> Vertical:
        """Return the vertical coordinate, by the method at the top of this module."""
        files, rules = self.files, self.rules
        files.require_vertical()
        _refuse_ragged(files)
        asked_way = files.options.get("layers") or next(
            filter(files.is_named, _ORDER_OF_NAMED), None
        )
        if asked_way == "points" or (asked_way is None and files.lead.sources[0].padded):
            return self._points()
        if asked_way is None and (
            built := rules.built_vertical or coordinate_from_formula_terms(files)
        ):
            if not files.is_named("depth"):
                return built
            asked_way = "depth"
        for way in [asked_way] if asked_way else rules.layer_order:
            if vertical := self._placed_by(way):
                return vertical
            reason = files.why_unusable(cast(Role, way)) if way in _WAYS_BY_SIZE else None
            if reason and not isinstance(reason, OtherGridError):
                files.note_unused(way, reason)
        raise self._error_of_asked(asked_way) if asked_way else self._error_of_all_ways()

    def _error_of_asked(self, way: str) -> MissingDataError:
        reason = None if way == "depth_bounds" else self.files.why_unusable(cast(Role, way))
        return reason or MissingDataError(
            f"{self.files.catalog.name}: no {way.replace('_', ' ')} is found; add its file"
        )

    def _error_of_all_ways(self) -> MissingDataError:
        roles: list[Role] = [*_WAYS_BY_SIZE, "depth"]
        reason = next(filter(None, map(self.files.why_unusable, roles)), None)
        return MissingDataError(
            f"{self.files.catalog.name}: nothing places the layers; add one of "
            f"{listing(self.rules.layer_order)}, or name it with --mass, --thickness, "
            "--interface-height or --depth" + (f". {reason}" if reason else "")
        )

    def _placed_by(self, way: str) -> Vertical | None:
        """Return the vertical coordinate of one way, or None if the files lack its variable."""
        finders: dict[str, Callable[[], Vertical | None]] = {
            "interface_height": self._by_interface_height,
            "thickness": self._by_thickness,
            "mass": self._by_mass,
            "depth_bounds": self._by_depth_bounds,
            "depth": self._by_depth,
            "pressure": self._by_pressure,
        }
        return finders[way]()

    # Levels and their bounds

    def _by_interface_height(self) -> Vertical | None:
        files, water = self.files, self.water
        interfaces = files.find("interface_height")
        if interfaces is None:
            return None
        # Interfaces that lack time, or another of the lead's dimensions, show the sea at rest.
        if set(interfaces.sizes) < set(files.lead.sizes) - set(files.times[1:]):
            positive = positive_of_levels(files, water, interfaces)
            return Bounds(interfaces, self.rules.stretches_layers, positive=positive)
        if depth := self._nominal_depth():
            refuse_missing_levels(files, water, interfaces, depth, are_interfaces=True)
        positive = positive_of_levels(files, water, interfaces, are_interfaces=True)
        return InterfaceHeights(interfaces, positive)

    def _by_depth_bounds(self) -> Bounds | None:
        files, water, depth = self.files, self.water, self._depth_of_levels()
        if depth is None or not (bounds := find_bounds(files, depth, unit_kind="length")):
            return None
        other_side = bounds[1] if len(bounds) > 1 else None
        return Bounds(
            bounds[0],
            self.rules.stretches_layers,
            other_side,
            centres=depth,
            positive=positive_of_levels(files, water, *bounds),
            centres_positive=positive_of_levels(files, water, depth),
        )

    def _by_depth(self) -> Vertical | None:
        depth = self._depth_of_levels()
        if depth is None:
            return None
        if self.water.measured:
            return self._casts(depth)
        positive = positive_of_levels(self.files, self.water, depth)
        are_on_ends = self.floor is None and reach_ends_of_columns(
            self.files, self.water, depth, positive, self.surface
        )
        return DepthLevels(
            depth,
            self.rules.stretches_layers,
            are_midpoints=not are_on_ends and are_called_midpoints(depth),
            last_is_on_floor=are_on_ends,
            positive=positive,
        )

    def _depth_of_levels(self) -> Stored | None:
        if depth := self.files.find("depth"):
            refuse_heights_above_sea(depth)
        return depth

    def _by_pressure(self) -> Vertical | None:
        """Return layers if the pressures have bounds or the user asks, and otherwise points."""
        files = self.files
        pressure = files.find("pressure")
        if pressure is None or files.vertical not in pressure.sizes:
            return None
        bounds = find_bounds(files, pressure, unit_kind="pressure")
        if bounds or files.options.get("layers") == "pressure":
            return PressureLevels(pressure, bounds)
        return self._profiles(Points, pressure)

    # Profiles

    def _points(self) -> Sampled:
        """Return samples at their pressures, or at their depths given --depth or no pressure."""
        files = self.files
        pressure = None if files.is_named("depth") else files.find("pressure")
        if pressure and files.vertical in pressure.sizes:
            return self._profiles(Points, pressure)
        depth = files.require("depth")
        refuse_heights_above_sea(depth)
        return self._profiles(Points, depth)

    def _casts(self, depth: Stored) -> Sampled:
        """Return measured casts at their depths, or at their pressures if the pressures say more.

        A mooring's depths are nominal, and only its pressures have a value at each time.
        """
        files = self.files
        pressure = None if files.is_named("depth") else files.find_unless_ambiguous("pressure")
        if pressure and (pressure.sizes.keys() > depth.sizes.keys() or files.is_named("pressure")):
            return self._profiles(Casts, pressure)
        return self._profiles(Casts, depth)

    def _profiles(self, kind: type[Sampled], levels: Stored) -> Sampled:
        """Return profiles whose samples lie at `levels`, which are depths or pressures.

        A few impossible levels are passed over later. If most are impossible, they are refused.
        """
        files = self.files
        magnitudes = abs(sample_values(levels))
        if len(magnitudes) and np.median(magnitudes) > DEEPEST_FLOOR:
            raise too_deep(levels, magnitudes.max())
        refuse_several_dives(files, levels)
        by_role = {levels.role: levels}
        if self.water.measured:
            second_coordinate = files.find_unless_ambiguous(
                "depth" if levels.role == "pressure" else "pressure"
            )
            if (
                second_coordinate
                and files.vertical in second_coordinate.sizes
                and not files.is_named(levels.role)
            ):
                by_role[second_coordinate.role] = second_coordinate
            # Argo's valid range leaves out good samples that are a little above the surface.
            by_role = {
                role: replace(variable, has_valid_range=False) for role, variable in by_role.items()
            }
        depth, pressure = by_role.get("depth"), by_role.get("pressure")
        profiles = kind(by_role[levels.role], self.position, depth, pressure)
        if depth is None:
            return profiles
        if signs := signs_of_profiles(files, depth):
            return replace(profiles, depth_sign=signs)
        return replace(profiles, positive=positive_of_levels(files, self.water, depth))

    # Layers that are stacked on each other

    def _by_thickness(self) -> Vertical | None:
        thickness = self.files.find("thickness")
        if thickness is None or self._has_better_mass(thickness):
            return None
        return self._stack_of_thickness(thickness, self._nominal_depth())

    def _has_better_mass(self, thickness: Stored) -> bool:
        """Return whether the files have a mass that changes in time, while the thickness cannot."""
        files = self.files
        if "mass" not in self.rules.layer_order or {"layers", "thickness"} & files.options.keys():
            return False
        time_dims = set(files.times)
        if not time_dims or time_dims & thickness.sizes.keys():
            return False
        mass = files.find_unless_ambiguous("mass")
        return mass is not None and time_dims <= mass.sizes.keys()

    def _by_mass(self) -> Vertical | None:
        mass = self.files.find("mass")
        if mass is None:
            return None
        depth = self._nominal_depth()
        if rho0 := self._boussinesq_density(mass, depth):
            role = f"thickness, as mass over a Boussinesq model's rho0 of {rho0:.6g}"
            thickness = replace(mass.scaled(over=rho0), role=role, attrs={})
            return self._stack_of_thickness(thickness, depth)
        aids = self._aids_of_stack(mass, may_use_interfaces=True)
        if depth:
            refuse_missing_levels(self.files, self.water, mass.scaled(over=ROUGH_DENSITY), depth)
        return Mass(
            mass,
            interfaces=aids.interfaces,
            nominal_depth=depth,
            dry_cell_thickness=aids.resting_thickness,
            fraction=aids.open_fraction,
        )

    def _boussinesq_density(self, mass: Stored, depth: Stored | None) -> float | None:
        """Return rho0 if the mass is a Boussinesq model's, or None if it is a true mass."""
        files = self.files
        if self.rules.conserves_mass or files.options.get("layers") == "mass":
            return None
        rho0 = files.constant_by_option("rho0") or self.rules.rho0
        return boussinesq_density(
            files,
            self.water,
            mass,
            known_rho0=rho0.value if rho0 else None,
            surface=self.surface,
            floor=self.floor,
            bounds=self._by_depth_bounds() if depth and not rho0 else None,
        )

    def _stack_of_thickness(self, thickness: Stored, depth: Stored | None) -> Vertical:
        """Return layers of some thickness, which is either at rest or moves with the sea."""
        files, water, rules = self.files, self.water, self.rules
        fills_grid = thickness.sizes.keys() == files.lead.sizes.keys()
        interfaces, resting_thickness, open_fraction = self._aids_of_stack(
            thickness, may_use_interfaces=fills_grid
        )
        if depth and files.frame.level_indices is None:
            refuse_missing_levels(files, water, thickness, depth)
        if not fills_grid:
            return RestingThickness(
                thickness, rules.stretches_layers, open_fraction, resting_thickness
            )
        surface = None if interfaces else self.surface
        if rules.thickness_is_at_rest or (
            surface and is_at_rest(files, water, thickness, surface, self.floor)
        ):
            return RestingThickness(
                thickness,
                stretches_layers=False,
                fraction=open_fraction,
                dry_cell_thickness=resting_thickness,
            )
        # With nothing to fix the floor, a column's height is compared with the first record's.
        first_record = None
        if not (interfaces or self.floor) and files.times:
            first_record = replace(files.first_record(thickness), role="")
        return Thickness(
            thickness,
            interfaces=interfaces,
            nominal_depth=depth,
            dry_cell_thickness=resting_thickness,
            first_record=first_record,
        )

    def _aids_of_stack(self, sizes: Stored, *, may_use_interfaces: bool) -> _StackAids:
        """Return what helps to place a thickness or a mass, or refuse one that cannot be placed."""
        files = self.files
        open_fraction = files.find_noting_unusable("fraction")
        resting = files.find_unless_ambiguous("resting_thickness")
        resting = replace(resting, role="") if resting and resting.key != sizes.key else None
        interfaces = files.find_unless_ambiguous("interface_height") if may_use_interfaces else None
        if interfaces and interfaces.sizes.keys() != files.lead.sizes.keys():
            interfaces = None
        if interfaces:
            positive = positive_of_levels(files, self.water, interfaces, are_interfaces=True)
            interfaces = interfaces.scaled(times=-1) if positive is Positive.DOWN else interfaces
        ice_base = files.find_unless_ambiguous("ice_base")
        clues_to_top = interfaces, self.floor, self.load, self.surface, resting, ice_base
        if len(sizes.sizes) > 1 and not any(clues_to_top):
            refuse_unknown_ceiling(files, self.water, sizes)
        return _StackAids(interfaces, resting, open_fraction)

    def _nominal_depth(self) -> Stored | None:
        """Return the one depth that labels each level of moving layers, if the files give it.

        Levels that start far down are refused, unless the user names the load above them.
        """
        depth = self.files.find_unless_ambiguous("depth")
        if depth is None or len(depth.sizes) > 1:
            return None
        levels_as_column = np.sort(abs(load(depth)))[:, None]
        depth_of_top = between_levels(levels_as_column)[0, 0]
        if depth_of_top > 0 and not self.files.is_named("surface_pressure"):
            raise starts_far_down(depth, f"{depth_of_top:.4g} m")
        return depth


def _refuse_ragged(files: Files) -> None:
    """Refuse samples that still lie end to end. The catalog has padded any that are profiles."""
    for name, (source, *_) in files.catalog.variables.items():
        entry = source.entries[name]
        # CF marks a ragged array by an index for each sample, or by a count for each instance.
        is_index = "instance_dimension" in entry.attrs and files.vertical in entry.dims
        is_count = str(entry.attrs.get("sample_dimension")) in files.lead.sizes
        if is_index or is_count:
            raise MissingDataError(
                f"{source.path}: {name!r} marks a ragged array of featureType "
                f"{source.attrs.get('featureType')!r}, whose samples are not profiles; split it "
                "into profiles"
            )


def find_bounds(files: Files, centres: Stored, *, unit_kind: str) -> tuple[Stored, ...]:
    """Return a coordinate's two bounds, or one variable of its n + 1 edges, or nothing.

    They have the coordinate's units, unless they state their own. Only depths may have edges.
    """
    for name in (centres.text("bounds"), f"{centres.name}_bnds", centres.text("edges")):
        if (stored := files.as_in_files(name)) is None:
            continue
        convert = centres.convert
        if is_unit_of(stored.attrs.get("units"), unit_kind):
            convert = conversion(stored.attrs["units"], unit_kind, stored.label)
        stored = files.frame.with_lead_dims(replace(stored, convert=convert, role="depth_bounds"))
        side_dims = [
            dim for dim, size in stored.sizes.items() if size == 2 and dim not in files.lead.sizes
        ]
        if side_dims and files.vertical in stored.sizes:
            return tuple(files.frame.align(stored.take(side_dims[-1], side)) for side in (0, 1))
        if unit_kind == "length":
            try:
                return (files.on_interfaces(stored),)
            except MissingDataError as error:
                # This happens when levels were cut from a file, and their edges were not.
                files.note_unused("depth_bounds", error)
    return ()
