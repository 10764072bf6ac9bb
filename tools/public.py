"""Writes the type stub and the API reference from the source of the public functions.

The source is parsed and not imported, so this module works before the kernels are compiled.
"""

import ast
import re
import textwrap
from collections.abc import Iterator
from pathlib import Path

PACKAGE = Path(__file__).resolve().parent.parent / "pyeos"
Definition = ast.ClassDef | ast.FunctionDef

# Each module of _core that gives EOS methods, with the title of its section in the reference.
METHOD_MODULES = {
    "point_methods": "Functions of a point",
    "layer_methods": "Anomalies, and means over one layer",
    "inverse_methods": "Inverses",
    "water_methods": "Temperature, salinity and freezing",
    "column_methods": "Functions of layers",
    "profile_methods": "Functions of profiles",
    "sections": "Functions of a section",
}
# The public names that are not methods of an equation, by the module that defines them.
OTHER_NAMES = {
    "_validation.validate": ["validate"],
    "_validation.routines.routine": ["validate_routine"],
    "_validation.report.report": ["Report"],
    "_layered.run.lazy": ["open_dataset", "geopotential_dataset"],
    "_layered.section.transport": ["geostrophic_transport"],
    "_core.errors": ["InputError"],
    "_core.threads": ["set_num_threads", "get_num_threads"],
    "_core.kernels": ["instruction_set"],
}
# The results of these methods are DataArrays only if their first argument is one, and else NumPy's.
LABELLED_BY_FIRST = {"geostrophic_velocity"}
# The reference describes these arguments once, at its top.
COMMON_ARGUMENTS = {
    "SA": "Absolute Salinity [g/kg]",
    "CT": "Conservative Temperature [degC]",
    "p": "Sea pressure [dbar]",
    "lat": "Latitude [degrees north]",
    "t": "In-situ temperature [degC]",
    "rho": "In-situ density [kg/m3]",
}
LINE_LENGTH = 100  # The lists in docs/api.md are wrapped at this many characters.

STUB_HEADER = """\
# Written by tools/generate.py; change that, not this.
# mypy: disable-error-code="overload-overlap, override"

import os
from collections.abc import Hashable
from typing import overload

import dask.array as da
import numpy as np
import xarray as xr
from numpy.typing import ArrayLike, NDArray

from ._core import eos as _eos, model_eos as _model_eos
from ._core.column_methods import SSO, Reference
from ._core.profile_methods import Interpolation
"""
REFERENCE_HEADER = """\
<!-- Written by tools/generate.py from the docstrings. -->

# API reference

Each method of `EOS` is also a function of `pyeos`, for the 75-term fit. The constant `cp0` is
potential enthalpy for each K of CT [J/(kg K)].

An argument is described in this table, or else under the first function of its section that takes
it. It is described again only where its meaning differs.

| Argument | Meaning |
| --- | --- |"""


def definitions(module: str) -> dict[str, Definition]:
    """Return the classes and functions of one of pyeos's modules, by name."""
    tree = ast.parse((PACKAGE / f"{module.replace('.', '/')}.py").read_text())
    return {node.name: node for node in tree.body if isinstance(node, Definition)}


def public_methods(definition: Definition) -> list[ast.FunctionDef]:
    """Return the public methods of a class. A function has none."""
    members = definition.body if isinstance(definition, ast.ClassDef) else []
    functions = (node for node in members if isinstance(node, ast.FunctionDef))
    return [function for function in functions if not function.name.startswith("_")]


def methods_of_eos(module: str) -> list[ast.FunctionDef]:
    """Return the methods that EOS inherits from one module of _core."""
    return [
        method
        for name, definition in definitions(f"_core.{module}").items()
        if name.endswith("Methods")
        for method in public_methods(definition)
    ]


def overloads(method: ast.FunctionDef) -> Iterator[str]:
    """Yield the stub's lines for a method, whose result is the kind of array that it is given.

    A type checker takes the first overload that fits, so DataArrays come before dask arrays, and
    those before numbers and NumPy arrays.
    """
    signature, returns = ast.unparse(method.args), ast.unparse(method.returns or ast.Constant(None))
    required_arrays = re.findall(r"(\w+): ArrayLike(?=,|$)", signature)
    scalar_type = "np.bool_" if method.name == "infunnel" else "np.float64"

    def overload(parameters: str, result_type: str) -> Iterator[str]:
        yield "    @overload"
        yield f"    def {method.name}({parameters}) -> {returns.replace('Any', result_type)}: ..."

    deciding_arguments = {"xr.DataArray": required_arrays, "da.Array": required_arrays[:2]}
    if method.name in LABELLED_BY_FIRST:
        deciding_arguments = {"xr.DataArray": required_arrays[:1]}
    for array_type, names in deciding_arguments.items():
        for name in names:
            parameters = re.sub(rf"\b{name}: ArrayLike", f"{name}: {array_type}", signature)
            yield from overload(parameters, array_type)
    if "axis" not in signature:  # A function of columns cannot take plain numbers.
        yield from overload(signature.replace("ArrayLike", "float"), scalar_type)
    yield from overload(signature, f"NDArray[{scalar_type}]")


def stub() -> str:
    """Return the text of pyeos/__init__.pyi."""
    eos_methods = [method for module in METHOD_MODULES for method in methods_of_eos(module)]
    lines = [
        f"from .{module} import {name} as {name}"
        for module, names in OTHER_NAMES.items()
        for name in names
    ]
    lines += ["", "__version__: str", "cp0: float", "", "class EOS(_eos.EOS):", "    @classmethod"]
    lines += ["    def from_config(cls, path: str | os.PathLike[str]) -> EOS: ..."]
    for method in eos_methods:
        lines += overloads(method)
    lines += ["", "class ModelEOS(_model_eos.ModelEOS):"]
    for method in public_methods(definitions("_core.model_eos")["ModelEOS"]):
        if not is_property(method):
            lines += overloads(method)
    lines += ["", "_DEFAULT: EOS"]
    lines += [f"{method.name} = _DEFAULT.{method.name}" for method in eos_methods]
    return STUB_HEADER + "\n".join(lines) + "\n"


def is_property(method: ast.FunctionDef) -> bool:
    """Return whether a method is read as an attribute."""
    return "property" in map(ast.unparse, method.decorator_list)


def argument_list(definition: Definition) -> str:
    """Return a function's arguments in parentheses, without types, or "" if it is not called."""
    if isinstance(definition, ast.ClassDef) or is_property(definition):
        return ""
    for node in ast.walk(definition.args):
        if isinstance(node, ast.arg):
            node.annotation = None
    return "(" + re.sub(r"^(self|cls)(, |$)", "", ast.unparse(definition.args)) + ")"


def is_common(names: str, description: str) -> bool:
    """Return whether a docstring says no more of some arguments than COMMON_ARGUMENTS does."""
    common = ", ".join(COMMON_ARGUMENTS.get(name, "") for name in names.split(", "))
    return description.lower() == f"{common}.".lower()


def without_return(summary: str) -> str:
    """Turn "Return the speed of sound" into "The speed of sound". A symbol keeps its case."""
    summary = summary.removeprefix("Return ")
    starts_with_word = re.match(r"[a-z-]+[ ,]", summary)
    return summary[0].upper() + summary[1:] if starts_with_word else summary


def entry(name: str, definition: Definition, earlier_items: set[str]) -> Iterator[str]:
    """Yield the lines of one name in the reference, from its NumPy-style docstring.

    `earlier_items` holds the list items of this section so far, and gains this entry's.
    """
    docstring = (ast.get_docstring(definition) or "").replace("``", "`")
    summary, *titles_and_bodies = re.split(r"\n(\w+)\n-+\n", docstring)
    summary = without_return(summary)
    yield from (f"### `{name}{argument_list(definition)}`", "", summary.strip(), "")

    items = []
    for title, body in zip(titles_and_bodies[::2], titles_and_bodies[1::2], strict=True):
        label = "" if title == "Parameters" else f"{title} "
        for names, indented_lines in re.findall(r"^(\S.*)\n((?: +.*\n?)+)", body, re.MULTILINE):
            description = " ".join(indented_lines.split())
            item = f"- {label}`{names}`: {description}"
            only_refers_back = re.fullmatch(r"As for `\w+`\.", description)
            if not (only_refers_back or item in earlier_items or is_common(names, description)):
                earlier_items.add(item)
                items.append(textwrap.fill(item, LINE_LENGTH, subsequent_indent="  "))
    if items:
        yield from (*items, "")


def section(title: str, members: list[Definition]) -> Iterator[str]:
    """Yield the lines of one section of the reference. A class is followed by its methods."""
    yield from (f"## {title}", "")
    earlier_items: set[str] = set()
    for member in members:
        yield from entry(member.name, member, earlier_items)
        for method in public_methods(member):
            yield from entry(f"{member.name}.{method.name}", method, earlier_items)


def reference() -> str:
    """Return the text of docs/api.md."""
    lines = [REFERENCE_HEADER]
    lines += [*(f"| `{name}` | {meaning} |" for name, meaning in COMMON_ARGUMENTS.items()), ""]
    lines += section("The two fits", [definitions("_core.eos")["EOS"]])
    lines += section("Other models' equations", [definitions("_core.model_eos")["ModelEOS"]])
    for module, title in METHOD_MODULES.items():
        lines += section(title, methods_of_eos(module))
    other_definitions = [
        definitions(module)[name] for module, names in OTHER_NAMES.items() for name in names
    ]
    lines += section("Runs and settings", other_definitions)
    return "\n".join(lines)
