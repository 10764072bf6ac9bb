"""Builds the pressure recipes that an option can name, from a run's files.

A recipe is the way in which a model made the pressure that it gave its equation of state.
"""

from dataclasses import dataclass, replace
from typing import Any

from ..._core import EOS, FITS, InputError, MissingDataError, listing
from ..._ocean.density.pressure import (
    Depth,
    FromDepth,
    FromHeight,
    Overburden,
    Recipe,
    StoredPressure,
    recipe_evidence,
)
from ..._ocean.evidence import Constant
from ..._ocean.water.position import Position
from ..options import flag
from ..variables.files import Files, not_found

# To name a variable for one of these roles is to ask for the recipe that uses it.
_RECIPE_BY_ROLE = {
    "pressure": "variable",
    "mass": "mass",
    "thickness": "thickness",
    "interface_height": "interface_height",
}


@dataclass(frozen=True)
class Recipes:
    """The parts of a run that a recipe may need. A method raises if the run lacks one of them."""

    files: Files
    position: Position
    depth: Depth | None
    gravity: Constant | None
    rho0: Constant | None
    fit: str | None = None  # The TEOS-10 fit that the run selects, if it selects one

    def constant(self, name: str) -> Constant:
        """Return "gravity" or "rho0"."""
        constant: Constant | None = getattr(self, name)
        if constant is None:
            raise MissingDataError(
                f"{self.files.catalog.name}: the model's {name} is needed; pass {flag(name)}"
            )
        return constant

    def require_depth(self) -> Depth:
        """Return what gives the depth of the cells."""
        if self.depth is None:
            raise self.files.why_unusable("depth") or not_found(self.files.catalog, "depth")
        return self.depth

    def make(self, name: str, source: str, offset: float = 0.0) -> Recipe:
        """Return one of `options.RECIPES`, plus an `offset` [dbar]. `source` says who chose it."""
        files = self.files

        def described(text: str) -> dict[str, Any]:
            """Return the keywords that every recipe takes."""
            return {"evidence": recipe_evidence(text, source, offset), "offset": offset}

        if name == "variable":
            # A pressure just below its valid range is still what the model used.
            stored = replace(files.require("pressure"), has_valid_range=False)
            return StoredPressure(stored, **described("as stored"))
        if name == "depth_as_dbar":
            return FromDepth(self.require_depth(), **described("depth in metres, taken as dbar"))
        if name == "depth":
            rho0, gravity = self.constant("rho0"), self.constant("gravity")
            return FromDepth(self.require_depth(), rho0, gravity, **described("rho0 g depth"))
        if name == "teos10":
            if self.position.latitude is None:
                raise not_found(files.catalog, "latitude")
            fit = self.fit or files.options.get("eos")
            eos = EOS(fit if fit in FITS else "teos75")
            position = Position(self.position.latitude)
            keywords = described("p_from_z(-depth, latitude)")
            return FromHeight(self.require_depth(), position, eos, **keywords)

        # The other recipes weigh the layers above each cell.
        files.require_vertical()
        level_count, gravity = files.grid.levels, self.constant("gravity")
        if name == "mass":
            keywords = described("g times the mass above the cell's centre")
            return Overburden(files.require("mass"), level_count, gravity, **keywords)
        variable = files.require("thickness" if name == "thickness" else "interface_height")
        are_interfaces = name != "thickness"
        keywords = described("rho0 g thickness above the cell's centre")
        return Overburden(
            variable,
            level_count,
            gravity,
            self.constant("rho0"),
            holds_interfaces=are_interfaces,
            **keywords,
        )

    def from_what_is_stored(self) -> Recipe:
        """Return the recipe of a model whose rule is not known: its pressure, or else depth."""
        files, source = self.files, "what the files hold; --pressure-recipe changes it"
        if files.find("pressure"):
            return self.make("variable", source)
        if self.depth is not None:
            return self.make("depth" if self.rho0 or self.gravity else "teos10", source)
        advice = "name one with --pressure or --depth, or pass --pressure-recipe"
        error = MissingDataError(
            f"{files.catalog.name}: there is neither pressure nor depth; {advice}"
        )
        raise files.why_unusable("pressure") or files.why_unusable("depth") or error

    def from_options(self) -> Recipe | None:
        """Return the recipe that the options name or imply, or None if they leave it open."""
        options = self.files.options
        if "pressure_recipe" in options:
            return self.make(options["pressure_recipe"], "--pressure-recipe")
        named_roles = [role for role in _RECIPE_BY_ROLE if self.files.is_named(role)]
        if not named_roles:
            return None
        if len(named_roles) > 1:
            flags = listing(map(flag, named_roles))
            raise InputError(f"{flags} could each give the pressure; choose with --pressure-recipe")
        (role,) = named_roles
        return self.make(_RECIPE_BY_ROLE[role], flag(role))
