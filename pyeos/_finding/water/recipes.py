"""The pressure recipes that an option can name, built from a run's files."""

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

_ABOVE = "above the cell's centre"
_IMPLIED = {
    "pressure": "variable",
    "mass": "mass",
    "thickness": "thickness",
    "interface_height": "interface_height",
}


@dataclass(frozen=True)
class Recipes:
    """The parts of a run that a recipe may need."""

    files: Files
    position: Position
    depth: Depth | None
    gravity: Constant | None
    rho0: Constant | None
    fit: str | None = None

    def constant(self, name: str) -> Constant:
        """Return gravity or rho0."""
        found: Constant | None = getattr(self, name)
        if found is None:
            raise MissingDataError(
                f"{self.files.catalog.name}: the model's {name} is needed; pass {flag(name)}"
            )
        return found

    def require_depth(self) -> Depth:
        """Return what gives the depth of the cells."""
        if self.depth is None:
            raise self.files.why_unusable("depth") or not_found(self.files.catalog, "depth")
        return self.depth

    def make(self, name: str, source: str, offset: float = 0.0) -> Recipe:
        """Return one of options.RECIPES."""
        files = self.files

        def why(text: str) -> dict[str, Any]:
            return {"evidence": recipe_evidence(text, source, offset), "offset": offset}

        if name == "variable":
            # A pressure just below its valid range is still the one that was used.
            stored = replace(files.require("pressure"), has_valid_range=False)
            return StoredPressure(stored, **why("as stored"))
        if name == "depth_as_dbar":
            return FromDepth(self.require_depth(), **why("depth in metres, taken as dbar"))
        if name == "depth":
            constants = self.constant("rho0"), self.constant("gravity")
            return FromDepth(self.require_depth(), *constants, **why("rho0 g depth"))
        if name == "teos10":
            if self.position.latitude is None:
                raise not_found(files.catalog, "latitude")
            fit = self.fit or files.options.get("eos")
            eos = EOS(fit if fit in FITS else "teos75")
            latitude = Position(self.position.latitude)
            return FromHeight(
                self.require_depth(), latitude, eos, **why("p_from_z(-depth, latitude)")
            )
        files.require_vertical()
        levels, gravity = files.grid.levels, self.constant("gravity")
        if name == "mass":
            return Overburden(
                files.require("mass"), levels, gravity, **why(f"g times the mass {_ABOVE}")
            )
        amount = files.require("thickness" if name == "thickness" else "interface_height")
        text = f"rho0 g thickness {_ABOVE}"
        return Overburden(
            amount, levels, gravity, self.constant("rho0"), name != "thickness", **why(text)
        )

    def from_what_is_stored(self) -> Recipe:
        """Return the recipe for a model whose own rule is not known."""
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

    def as_asked(self) -> Recipe | None:
        """Return the recipe that the options name or imply, if they do."""
        options = self.files.options
        if "pressure_recipe" in options:
            return self.make(options["pressure_recipe"], "--pressure-recipe")
        named = [role for role in _IMPLIED if self.files.is_named(role)]
        if len(named) > 1:
            flags = listing(map(flag, named))
            raise InputError(f"{flags} could each give the pressure; choose with --pressure-recipe")
        return self.make(_IMPLIED[named[0]], flag(named[0])) if named else None
