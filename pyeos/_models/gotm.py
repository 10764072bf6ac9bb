"""GOTM, a model of one water column, whose settings are in gotm.yaml.

Recognition. A file's attribute `comment` mentions flexout, and it has only one `lon`.

Water. From version 7, `temp` is Conservative Temperature and `salt` is Absolute Salinity, and the
equation is the 75-term fit or a linear one. If `temp` is not labelled Conservative, the run is of
an earlier version: its water is potential and Practical, and its density is not checked.

Vertical. Levels run from the bottom up, and the heights `z` and `zi` move with the surface. With
`fixed_grid` those are written only once, so the thickness `h` places the layers instead.

Pressure. The equation is given -z in metres, as if it were dbar. That is counted from mean sea
level, so it is negative near the surface at high tide.

Derived variables. `temp_p` and `temp_i` are converted by TEOS-10. `NN` is the sum of `NNT` and
`NNS`, which take alpha and beta at the interfaces.
"""

from functools import partial
from pathlib import Path
from typing import Any, Literal

from .._core import EOS, FITS, InputError
from .._core.model_eos import TemperatureKind
from .._core.text import read_text
from .._files.catalog import Catalog
from .._files.series.window import sample_values
from .._files.variables.namelist import Group
from .._files.variables.source import Source
from .._finding.assembly import assemble, possible_equations, selected_equation
from .._finding.variables.conventions import (
    CF_NAMES,
    DEFAULT_LAYER_ORDER,
    ColumnConventions,
    Conventions,
)
from .._finding.variables.files import Files
from .._finding.water.derived import Rule, first_snapshots, require
from .._finding.water.geography import find_position
from .._finding.water.recipes import Recipes
from .._finding.water.tracers import find_water, kinds_of_model
from .._ocean.density.equations import Linear, equation
from .._ocean.density.fields import Meaning
from .._ocean.density.pressure import FromDepth, Recipe, StackedDepth, StoredDepth, recipe_evidence
from .._ocean.derived.spacing import Spacing
from .._ocean.derived.stratification import FromCoefficients
from .._ocean.derived.temperature import Converted
from .._ocean.run import Physics, Run
from .._ocean.water.positive import Positive

_DEFAULT_GRAVITY = 9.81  # [m/s2]
_DEFAULT_S0, _DEFAULT_T0 = 35, 15  # The water about which an equation is linear [g/kg, degC]
# In gotm.yaml, the method of the equation of state may be given by its number.
_METHODS_BY_NUMBER = {"1": "full_teos-10", "2": "linear_teos-10", "3": "linear_custom"}


def _set_sums_aside(catalog: Catalog) -> None:
    """Treat each file of sums over time as a restart, so that it is no rival to the output."""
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
    not_fields="alpha beta",  # GOTM writes these at the interfaces.
    # The observed profiles and the converted copies have the tracers' standard names.
    not_roles=f"{CF_NAMES['temperature']} {CF_NAMES['salinity']}",
    parameter_files=("gotm.yaml",),
    bottom_first=True,
    amend_catalog=_set_sums_aside,
)


def recognise(catalog: Catalog) -> str | None:
    def is_of_gotm(file: Source) -> bool:
        lon = file.entries.get("lon")  # It is a scalar once its dimension has been squeezed out.
        has_one_column = file.sizes.get("lon", lon and lon.size) == 1
        return has_one_column and "flexout" in str(file.attrs.get("comment"))

    return catalog.first_file(is_of_gotm)


def describe(files: Files) -> Run:
    """Return the run, whose version shows in the labels of `temp`."""
    labels = files.catalog.attrs("temp")
    is_teos10 = "conservative" in f"{labels.get('long_name')} {labels.get('standard_name')}"
    water = find_water(files, *kinds_of_model("GOTM's convention", teos10=is_teos10))
    position = find_position(files)
    if is_teos10:
        settings = _read_settings(files.catalog.parameter_file("gotm.yaml"))
        physics = _find_physics(settings)
        derived = _derived_rules(files, settings, physics)
    else:
        derived = {}
        physics = selected_equation("that of GOTM 6 or earlier", "its temp is not Conservative")
    order = ("thickness", *DEFAULT_LAYER_ORDER) if _has_fixed_grid(files) else DEFAULT_LAYER_ORDER
    return assemble(
        files,
        water,
        position,
        physics,
        _pressure_recipe,
        columns=ColumnConventions(layer_order=order),
        derived=derived,
    )


def _section(settings: Any, name: str) -> dict[str, Any]:
    """Return a section of the settings with its keys in lower case, as GOTM ignores their case."""
    sections = settings if isinstance(settings, dict) else {}
    section = next((value for key, value in sections.items() if str(key).lower() == name), None)
    if not isinstance(section, dict):
        return {}
    return {str(key).lower(): value for key, value in section.items()}


def _read_settings(path: Path | None) -> Group:
    """Return `equation_of_state`, its subsection `linear` and gravity, as one flat group."""
    if path is None:
        return Group()
    import yaml

    try:
        whole = yaml.safe_load(read_text(path))
    except (yaml.YAMLError, RecursionError) as error:
        why = " ".join(str(error).split())
        raise InputError(f"{path}: this is not valid YAML ({why}); correct it") from None
    section = _section(whole, "equation_of_state")
    merged = section | _section(section, "linear")
    merged["gravity"] = _section(whole, "physical_constants").get("gravity")
    scalars = {key: value for key, value in merged.items() if not isinstance(value, dict | list)}
    return Group(path, scalars)


def _find_physics(settings: Group) -> Physics:
    """Return the equation that gotm.yaml selects, or every possible one."""
    if not settings:
        return possible_equations("there is no gotm.yaml", equation("teos75"), equation("linear"))
    method = settings.text("method", "1").lower()
    method = _METHODS_BY_NUMBER.get(method, method)
    # Only a GOTM that is linked as in docs/hosts/gotm.md takes this key.
    fit_name = settings.text("pyeos", "teos75").lower()
    if fit_name not in FITS:
        raise InputError(f"{settings.path}: pyeos is {fit_name!r}; make it {' or '.join(FITS)}")

    s0 = settings.number("S0", _DEFAULT_S0)
    t0 = settings.number("T0", _DEFAULT_T0)
    p0 = settings.number("p0", default=0)
    rho0 = settings.number("rho0", default=1027)
    alpha, beta = settings.number("alpha", default=2e-4), settings.number("beta", default=7.5e-4)
    if method == "linear_teos-10":
        # GOTM takes the density at the surface, but the two coefficients at the pressure p0.
        fit = EOS(fit_name)
        rho0 = float(fit.rho(s0, t0, 0))
        alpha, beta = float(fit.alpha(s0, t0, p0)), float(fit.beta(s0, t0, p0))
    equations = []
    if method == "full_teos-10":
        equations = [equation(fit_name)]
    elif method in ("linear_teos-10", "linear_custom"):
        equations = [Linear.about(rho0, s=s0, t=t0, per_s=rho0 * beta, per_t=-rho0 * alpha)]
    return selected_equation(method, settings.source("equation_of_state"), *equations)


def _derived_rules(files: Files, settings: Group, physics: Physics) -> dict[str, Rule]:
    """Return the rule of each derived variable."""

    def converted(kind: TemperatureKind) -> Converted:
        # A restart does not convert the temperature that it reads until it has taken a step.
        return Converted(kind, left_out=first_snapshots(files))

    def n_squared(term: Literal["temperature", "salinity"] | None) -> FromCoefficients:
        require(settings, "gravity is set in gotm.yaml, which is not here")
        require(files.find("thickness"), "it needs the thickness h; write that too")
        # A linear equation's alpha and beta are relative to its density at S0 and T0.
        linear_density = None
        if isinstance(linear := next(iter(physics.equations), None), Linear):
            s0, t0 = settings.number("S0", _DEFAULT_S0), settings.number("T0", _DEFAULT_T0)
            linear_density = linear.constant + linear.per_s * s0 + linear.per_t * t0
        gravity = settings.number("gravity", _DEFAULT_GRAVITY)
        return FromCoefficients(
            Spacing(files.require("thickness"), files.require("depth")),
            files.options.get("gravity", gravity),
            term,
            linear_density,
        )

    return {
        "temp_p": Rule(partial(converted, "potential")),
        "temp_i": Rule(partial(converted, "in_situ")),
        "NN": Rule(partial(n_squared, None)),
        "NNT": Rule(partial(n_squared, "temperature")),
        "NNS": Rule(partial(n_squared, "salinity")),
    }


def _has_fixed_grid(files: Files) -> bool:
    """Return whether z or zi is written only once, as with fixed_grid, though the layers move."""
    return bool(files.times) and any(
        name in source.entries and "time" not in source.entries[name].dims
        for source in files.lead.sources[:1]
        for name in ("z", "zi")
    )


def _has_displaced_surface(files: Files) -> bool:
    surface = files.find_unless_ambiguous("surface_height")
    return surface is not None and bool(sample_values(surface).any())


def _pressure_recipe(recipes: Recipes) -> Recipe:
    """Return the recipe that takes -z as dbar. A fixed z is rebuilt from the thickness `h`."""
    files, depth, why_inexact = recipes.files, recipes.require_depth(), ""
    if isinstance(depth, StoredDepth) and depth.variable.name == "z":
        depth = StoredDepth(depth.variable, Positive.UP)  # Above sea level the depth is negative.
    if _has_fixed_grid(files):
        thickness = files.find_unless_ambiguous("thickness")
        interfaces = files.find_unless_ambiguous("interface_height")
        if thickness and interfaces:
            depth = StackedDepth(
                thickness, floor=interfaces.take("z", 0), level_count=files.grid.levels
            )
        elif _has_displaced_surface(files):
            why_inexact = (
                "With fixed_grid, z does not follow the surface. For an exact check, write h."
            )
    text = "metres below mean sea level, taken as dbar"
    return FromDepth(depth, evidence=recipe_evidence(text, "GOTM's rule"), why_inexact=why_inexact)
