"""Writes docs/names.md: the tables of options, output variables, input variables and equations.

The tables are made from the records that pyeos itself uses, so this module imports pyeos.
"""

import re
from collections.abc import Iterable, Iterator
from importlib import import_module

from pyeos._core.model_eos import TABLES
from pyeos._finding.options import OPTIONS, flag
from pyeos._finding.variables.conventions import CF_NAMES, CF_SURFACES, Conventions
from pyeos._layered.plan.variables import GROUPS, VARIABLES
from pyeos._models import MODELS
from pyeos._ocean.density.equations import NAMES
from pyeos._ocean.density.fields import SHORTHANDS

# Where each equation of ModelEOS comes from, and which models use it.
EQUATION_SOURCES = {
    "roquet_rho": "Roquet et al. (2015): NEMO, MOM6",
    "nemo_eos80": "Roquet's form, fitted to EOS-80: NEMO",
    "roquet_spv": "Roquet et al. (2015): MOM6",
    "wright_reduced": "Wright (1997): MOM6, MPAS-Ocean",
    "wright_full": "Wright (1997): MOM6",
    "jmd95": "Jackett and McDougall (1995): MITgcm, MOM6, POP, MPAS-Ocean, FVCOM",
    "unesco81": "UNESCO (1981): MITgcm, FVCOM",
    "jmd_roms": "`jmd95` with other coefficients: ROMS, CROCO, FESOM",
    "mdjwf03": "McDougall et al. (2003): MITgcm, POP",
    "jackett06": "Jackett et al. (2006): MOM5, MOM6",
    "jackett06_ct": "Jackett et al. (2006): MOM5",
    "blom": "A rational function: BLOM",
}
# MPAS-Ocean writes each variable under several such prefixes, which the table leaves out.
MEAN_PREFIX = re.compile(r"time\w+_avg_")

PAGE = """\
<!-- Written by tools/generate.py from the code. -->

# Options and names

## Options

These flags tell pyeos what a run's files leave out or get wrong. With underscores, as in
`temperature_kind`, each is also a keyword in Python and a key in a TOML file for `--config`;
[other_model.toml](../configs/other_model.toml) explains every key. A flag that only one command
takes has that command's name beside it.

{options}

These flags name the variable that plays a role, or with `none` leave it out: {variable_flags}.

The quantities of `--field` are {quantities}.

## Output variables

`pyeos geopotential --variables` takes these names. The defaults are in bold.

{output_variables}

{groups}

## Input variables

For each role, pyeos tries the model's names in this order, and then the last row's usual and CF
standard names. A [surface height](columns.md#surface) is `actual` unless it is marked otherwise;
outside CMIP, NEMO's `zos` is actual too. MPAS-Ocean's names may have a prefix such as
`timeMonthly_avg_`.

{input_variables}

## Equations

`--eos` takes {other_equations} and the names below, which `pyeos.ModelEOS` also takes.

{equations}
"""


def quoted(names: Iterable[str]) -> str:
    """Return some names as Markdown code."""
    return ", ".join(f"`{name}`" for name in names)


def table(headings: list[str], rows: Iterable[list[str]]) -> str:
    """Return a Markdown table."""
    all_rows = [headings, ["---"] * len(headings), *rows]
    return "\n".join(f"| {' | '.join(cells)} |" for cells in all_rows)


def names_a_variable(option_name: str) -> bool:
    """Return whether all that an option does is to name a variable, which its flag makes plain."""
    return OPTIONS[option_name].help.startswith("the variable that holds")


def flag_and_command(option_name: str) -> str:
    """Return an option's flag, and its command if only one command has it."""
    # The command line gives the table "fields" one entry at a time.
    text = "`--field`" if option_name == "fields" else f"`{flag(option_name)}`"
    command = OPTIONS[option_name].only_command
    return f"{text} ({command})" if command else text


def option_rows() -> Iterator[list[str]]:
    """Yield the flag and the meaning of each option that needs a description."""
    for name, option in OPTIONS.items():
        if names_a_variable(name):
            continue
        meaning = option.help[0].upper() + option.help[1:]
        if choices := MODELS if name == "model" else option.choices:
            meaning += f": {quoted(choices)}"
        yield [flag_and_command(name), meaning]


def output_rows() -> Iterator[list[str]]:
    """Yield the name, the meaning and the units of each output variable."""
    for variable in VARIABLES:
        name = f"**`{variable.name}`**" if variable.is_default else f"`{variable.name}`"
        yield [name, f"{variable.meaning} [{variable.cf['units']}]"]


def names_by_role(conventions: Conventions) -> str:
    """Return the names that a model gives each role, its fields, and its parameter files."""
    surface_kinds = {**CF_SURFACES, **conventions.surfaces}
    lists = {role.replace("_", " "): names.split() for role, names in conventions.names.items()}
    lists["checked"] = list(conventions.fields)
    lists["parameters"] = list(conventions.parameter_files)

    def marked(name: str) -> str:
        kind = surface_kinds.get(name, "actual")
        return f"`{name}`" if kind == "actual" else f"`{name}` ({kind})"

    return "; ".join(
        f"*{role}* " + " ".join(marked(name) for name in names if not MEAN_PREFIX.match(name))
        for role, names in lists.items()
        if names
    )


def input_rows() -> Iterator[list[str]]:
    """Yield the names of each model, and then the names that are tried for any model."""
    for module in dict.fromkeys(MODELS.values()):  # Two models may share a module.
        conventions = import_module(f"pyeos._models.{module}").CONVENTIONS
        if conventions.names:
            yield [conventions.model, names_by_role(conventions)]
    yield ["Any", names_by_role(Conventions("CF", names=CF_NAMES))]


def equation_rows() -> Iterator[list[str]]:
    """Yield the name, the kinds of water and the source of each equation of ModelEOS."""
    for name, kinds in TABLES.items():
        yield [f"`{name}`", f"{kinds.temperature}, {kinds.salinity}", EQUATION_SOURCES[name]]


def page() -> str:
    """Return the text of docs/names.md."""
    return PAGE.format(
        options=table(["Flag", "Meaning"], option_rows()),
        variable_flags=", ".join(map(flag_and_command, filter(names_a_variable, OPTIONS))),
        quantities=quoted(SHORTHANDS),
        groups="\n".join(f"`{name}` stands for {quoted(x)}." for name, x in GROUPS.items()),
        output_variables=table(["Name", "Meaning"], output_rows()),
        input_variables=table(["Model", "Names, by role"], input_rows()),
        other_equations=quoted(name for name in NAMES if name not in TABLES),
        equations=table(["Name", "Temperature, salinity", "Source: models"], equation_rows()),
    )
