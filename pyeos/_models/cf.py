"""A run that follows CF and nothing more. Each model that pyeos knows refines this class."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any, ClassVar

from .._core.errors import InputError
from .._core.units import conversion, is_practical
from .._files.catalog import Catalog
from .._files.stored import Stored
from .fields import SHORTHANDS, Field
from .recipes import RECIPES
from .record import Record, number

Names = Mapping[str, list[str]]  # For each role, tiers of names and CF standard names

_POTENTIAL = "sea_water_potential_temperature", "thetao pt ptemp theta"
_PRACTICAL = "sea_water_practical_salinity sea_water_salinity", "so SP psal"
_CF_NAMES: Names = {
    "temperature": ["sea_water_conservative_temperature", "CT ct bigthetao", *_POTENTIAL],
    "salinity": [
        "sea_water_absolute_salinity", "sea_water_reference_salinity", "SA sa absso", *_PRACTICAL
    ],
    "pressure": ["sea_water_pressure_due_to_sea_water", "sea_water_pressure", "p pressure pres"],
    "thickness": ["cell_thickness", "thkcello"],
    "mass": ["sea_water_mass_per_unit_area", "masscello"],
    "mask": ["sea_binary_mask"],
    "floor_depth": ["sea_floor_depth_below_geoid"],
}  # fmt: skip
_CF_FIELDS = {
    "sea_water_density": Field(),
    "sea_water_potential_density": Field(p_ref=0.0),
    "sea_water_sigma_theta": SHORTHANDS["sigma0"],
    "speed_of_sound_in_sea_water": Field("sound_speed"),
    "density": Field(),
    "drho_dSA": Field("rho_SA"),
    "drho_dCT": Field("rho_CT"),
    **SHORTHANDS,
}


class Run(Record):
    """The conventions of CF, and the points at which a model's differ."""

    model: ClassVar[str] = "CF"
    names: ClassVar[Names] = {}
    parameter_files: ClassVar[tuple[str, ...]] = ()
    zero_is_land: ClassVar[bool] = False

    @classmethod
    def evidence(cls, catalog: Catalog) -> str | None:
        """Return what shows that this model wrote the files, if anything does."""
        return None

    def read_parameters(self) -> None:
        """Take the equation of state and the constants from the run's parameter files."""

    def known_fields(self) -> dict[str, Field]:
        """Return the model's own names for results of the equation of state."""
        return {}

    def on_grid(self) -> None:
        """Note what follows from the grid, once that is known."""

    def kinds(self) -> tuple[str, str, str]:
        """Return what the temperature and the salinity are, and how that is known."""
        t, s = self.inputs["temperature"], self.inputs["salinity"]
        if (
            t.attrs.get("standard_name") == "sea_water_temperature"
            and "temperature_kind" not in self.options
        ):
            raise InputError(
                f"{t.label} is labelled in-situ temperature; convert it with gsw.CT_from_t, or if "
                "the label is wrong pass --temperature-kind"
            )
        practical = _is_among(s, _PRACTICAL) or is_practical(self.units("salinity", s))
        return (
            "potential" if _is_among(t, _POTENTIAL) else "conservative",
            "practical" if practical else "absolute",
            "names and attributes",
        )

    def find_pressure(self) -> None:
        """Choose how pressure is made."""
        constants = self.settings.rho0 or self.settings.gravity
        for name in ["variable", "depth" if constants else "teos10"]:
            if self.attach(RECIPES[name].roles[0]):
                self.use_recipe(RECIPES[name], "what the files hold; --pressure-recipe changes it")
                return
        raise InputError(
            f"{self.catalog.name}: there is neither pressure nor depth; name one with --pressure "
            "or --depth, or pass --pressure-recipe"
        )

    def layer_sources(self) -> list[str]:
        """Return what may place the layers, the best first."""
        return ["interface_height", "thickness", "mass", "depth_bounds", "depth"]

    def candidates(self, role: str) -> Iterator[list[str]]:
        for tier in [*self.names.get(role, ()), *_CF_NAMES.get(role, ())]:
            yield self.lookup.named(tier.split())
        vertical = self.settings.vertical
        if role in ("latitude", "longitude"):
            found = self.catalog.cf.get(role, []) or self.lookup.named([role, role[:3]])
            ranks = {name: len(self.catalog.holders[name][0].entries[name].dims) for name in found}
            yield from ([name] for name in sorted(found, key=lambda name: -ranks[name]))
        elif role in ("depth", "pressure") and vertical in self.catalog.holders:
            attrs = self.catalog.holders[vertical][0].entries[vertical].attrs
            if _has_units(attrs, "length" if role == "depth" else role):
                yield [vertical]
        if role == "depth":
            yield self.catalog.cf.get("depth", [])
            yield self.lookup.named(["depth"])
        elif role == "depth_bounds" and (depth := self.find("depth")):
            yield self.lookup.named([str(depth.attrs.get("bounds")), f"{depth.name}_bnds"])

    def fields(self) -> dict[str, Field]:
        """Return the results of the equation of state that the files seem to hold."""
        found = {n: f for n, f in self.known_fields().items() if n in self.catalog.holders}
        for key, field in _CF_FIELDS.items():
            for name in self.lookup.named([key]):
                found.setdefault(name, self._with_reference(name, field))
        return found

    def _with_reference(self, name: str, field: Field) -> Field:
        """Apply the reference pressure that CF lets a potential density carry."""
        attrs = self.catalog.holders[name][0].entries[name].attrs
        if field.p_ref is None:
            return field
        if name in SHORTHANDS:
            return replace(field, p_ref=SHORTHANDS[name].p_ref)
        if "reference_pressure" in attrs:
            return replace(
                field, p_ref=number(attrs["reference_pressure"], f"{name}:reference_pressure")
            )
        scalars = str(attrs.get("coordinates", "")).split()
        for other in (x for x in self.lookup.named(["reference_pressure"]) if x in scalars):
            stored = self.lookup.get(other)
            convert = conversion(stored.attrs.get("units"), "pressure", stored.label)
            return replace(field, p_ref=float(convert(stored.load()).item()))
        return field


def _has_units(attrs: Mapping[str, Any], kind: str) -> bool:
    try:
        conversion(attrs.get("units") or "none", kind, "")
    except ValueError:
        return False
    return True


def _is_among(stored: Stored, tiers: tuple[str, ...]) -> bool:
    """Return whether a variable has one of these standard names, or lacking one, these names."""
    standard = str(stored.attrs.get("standard_name"))
    label = standard if standard.startswith("sea_") else stored.name
    return label in " ".join(tiers).split()
