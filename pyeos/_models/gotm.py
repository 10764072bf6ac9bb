"""GOTM: one column, from the bottom up, with its settings in gotm.yaml."""

from pathlib import Path
from typing import Any

from .._core import EOS, FITS, InputError
from .._core.text import read_text
from .._files.catalog import Catalog
from .._files.series.window import sample_values
from .._files.variables.namelist import Group
from .._finding.assembly import assemble, possible_equations, selected_equation
from .._finding.variables.conventions import USUAL_ORDER, ColumnConventions, Conventions
from .._finding.variables.files import Files
from .._finding.water.geography import find_position
from .._finding.water.recipes import Recipes
from .._finding.water.tracers import find_water, usual_kinds
from .._ocean.density.equations import Linear, equation
from .._ocean.density.fields import Meaning
from .._ocean.density.pressure import FromDepth, Recipe, StackedDepth, StoredDepth, recipe_evidence
from .._ocean.run import Physics, Run
from .._ocean.water.positive import Positive

_METHODS = {"1": "full_teos-10", "2": "linear_teos-10", "3": "linear_custom"}


def _set_sums_aside(catalog: Catalog) -> None:
    """A sum over time is no more a rival to the output than a restart is."""
    for source in catalog.sources:
        methods = (str(entry.attrs.get("cell_methods")) for entry in source.entries.values())
        source.is_restart |= "time: sum" in methods


CONVENTIONS = Conventions(
    "GOTM",
    dims={"T": "time", "Z": "z"},
    names={
        "temperature": "temp",
        "salinity": "salt",
        "interface_height": "zi",
        "thickness": "h",
        "depth": "z",
        "surface_height": "zeta",
    },
    fields={"rho": Meaning(), "rho_p": Meaning(p_ref=0.0)},
    not_fields="alpha beta",  # They are of the interfaces
    parameter_files=("gotm.yaml",),
    bottom_first=True,
    amend=_set_sums_aside,
)


def recognise(catalog: Catalog) -> str | None:
    return catalog.first_file(
        lambda file: "flexout" in str(file.attrs.get("comment")) and file.sizes.get("lon") == 1
    )


def describe(files: Files) -> Run:
    label = files.catalog.attrs("temp")
    is_teos10 = "conservative" in f"{label.get('long_name')} {label.get('standard_name')}"
    physics = selected_equation("that of GOTM 6 or earlier", "its temp is not Conservative")
    return assemble(
        files,
        find_water(files, *usual_kinds("GOTM's convention", is_teos10)),
        find_position(files),
        _physics(_settings(files.catalog.parameter_file("gotm.yaml"))) if is_teos10 else physics,
        _pressure,
        columns=ColumnConventions(("thickness", *USUAL_ORDER) if _is_fixed(files) else USUAL_ORDER),
    )


def _section(settings: Any, name: str) -> dict[str, Any]:
    """Return a section with its keys in lower case, as GOTM ignores their case."""
    sections = settings if isinstance(settings, dict) else {}
    found = next((x for key, x in sections.items() if str(key).lower() == name), None)
    return {str(key).lower(): x for key, x in found.items()} if isinstance(found, dict) else {}


def _settings(path: Path | None) -> Group:
    """Return the settings of the equation of state, with those of its linear form among them."""
    if path is None:
        return Group()
    import yaml

    try:
        own = _section(yaml.safe_load(read_text(path)), "equation_of_state")
    except (yaml.YAMLError, RecursionError) as error:
        why = " ".join(str(error).split())
        raise InputError(f"{path}: this is not valid YAML ({why}); correct it") from None
    both = own | _section(own, "linear")
    return Group(path, {key: x for key, x in both.items() if not isinstance(x, dict | list)})


def _physics(given: Group) -> Physics:
    if not given:
        return possible_equations("there is no gotm.yaml", equation("teos75"), equation("linear"))
    method = given.text("method", "1").lower()
    method = _METHODS.get(method, method)
    # Only a GOTM that is linked as in docs/hosts/gotm.md takes this key.
    name = given.text("pyeos", "teos75").lower()
    if name not in FITS:
        raise InputError(f"{given.path}: pyeos is {name!r}; make it {' or '.join(FITS)}")
    s, t, p, fit = given.number("S0", 35), given.number("T0", 15), given.number("p0", 0), EOS(name)
    linear = {
        "linear_teos-10": (fit.rho(s, t, 0), fit.alpha(s, t, p), fit.beta(s, t, p)),
        "linear_custom": (
            given.number("rho0", 1027),
            given.number("alpha", 2e-4),
            given.number("beta", 7.5e-4),
        ),
    }
    known = [equation(name)] if method == "full_teos-10" else []
    if method in linear:
        rho, alpha, beta = map(float, linear[method])
        known = [Linear.about(rho, s, t, rho * beta, -rho * alpha)]
    return selected_equation(method, given.source("equation_of_state"), *known)


def _is_fixed(files: Files) -> bool:
    """Return whether z and zi are written only once, as with fixed_grid, though the layers move."""
    return bool(files.times) and any(
        name in source.entries and "time" not in source.entries[name].dims
        for source in files.lead.sources[:1]
        for name in ("z", "zi")
    )


def _pressure(recipes: Recipes) -> Recipe:
    files, depth, lagged = recipes.files, recipes.require_depth(), ""
    if isinstance(depth, StoredDepth) and depth.variable.name == "z":
        depth = StoredDepth(depth.variable, Positive.UP)
    if _is_fixed(files):
        thickness, faces = files.find_if_clear("thickness"), files.find_if_clear("interface_height")
        if thickness and faces:
            depth = StackedDepth(thickness, faces.take("z", 0), files.grid.levels)
        elif (surface := files.find_if_clear("surface_height")) and sample_values(surface).any():
            lagged = "With fixed_grid, z does not follow the surface. For an exact check, write h."
    text = "metres below mean sea level, taken as dbar"
    return FromDepth(depth, evidence=recipe_evidence(text, "GOTM's rule"), lagged=lagged)
