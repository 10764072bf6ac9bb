"""Write what follows from the public Python source: the type stub, and the API reference."""

import ast
import re
import textwrap
from collections.abc import Iterator
from pathlib import Path

PACKAGE = Path(__file__).resolve().parent.parent / "pyeos"
OF_EOS = {
    "point_methods": "Functions of a point",
    "layer_methods": "Anomalies, and means over one layer",
    "inverse_methods": "Inverses",
    "water_methods": "Temperature, salinity and freezing",
    "column_methods": "Functions of layers",
    "profile_methods": "Functions of profiles",
}
OTHERS = {
    "_validation.validate": ["validate"],
    "_validation.report.report": ["Report"],
    "_layered.run.lazy": ["open_dataset", "geopotential_dataset"],
    "_core.errors": ["InputError"],
    "_core.threads": ["set_num_threads", "get_num_threads"],
    "_core.kernels": ["instruction_set"],
}
# The API reference says these once, at its top, and not under each function.
COMMON_ARGUMENTS = {
    "SA": "Absolute Salinity [g/kg]",
    "CT": "Conservative Temperature [degC]",
    "p": "Sea pressure [dbar]",
    "lat": "Latitude [degrees north]",
}
STUB = """\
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


def definitions(module: str) -> dict[str, ast.ClassDef | ast.FunctionDef]:
    """Return a module's classes and functions."""
    tree = ast.parse((PACKAGE / f"{module.replace('.', '/')}.py").read_text())
    return {x.name: x for x in tree.body if isinstance(x, ast.ClassDef | ast.FunctionDef)}


def methods(owner: ast.AST) -> list[ast.FunctionDef]:
    """Return a class's public methods."""
    found = (x for x in ast.iter_child_nodes(owner) if isinstance(x, ast.FunctionDef))
    return [x for x in found if not x.name.startswith("_")]


def methods_of_eos(module: str) -> list[ast.FunctionDef]:
    """Return the methods that one module gives EOS."""
    return [
        m
        for x in definitions(f"_core.{module}").values()
        if "Methods" in x.name
        for m in methods(x)
    ]


def overloads(method: ast.FunctionDef, of_points: bool) -> Iterator[str]:
    """Yield a method's types: its result is of the kind of its arguments."""
    signature, returns = ast.unparse(method.args), ast.unparse(method.returns or ast.Constant(None))
    required = re.findall(r"(\w+): ArrayLike(?=,|$)", signature)
    number = "np.bool_" if method.name == "infunnel" else "np.float64"
    cases = [({name: "xr.DataArray"}, "xr.DataArray") for name in required]
    cases += [({name: "da.Array"}, "da.Array") for name in required[:2]]
    cases += [(dict.fromkeys(required, "float"), number)] if of_points else []
    for given, result in [*cases, ({}, f"NDArray[{number}]")]:
        text = signature.replace("ArrayLike", "float") if result == number else signature
        for name, kind in given.items():
            text = re.sub(rf"\b{name}: ArrayLike", f"{name}: {kind}", text)
        yield "    @overload"
        yield f"    def {method.name}({text}) -> {returns.replace('Any', result)}: ..."


def stub() -> str:
    """Return pyeos/__init__.pyi."""
    lines = [f"from .{module} import {x} as {x}" for module, names in OTHERS.items() for x in names]
    lines += ["", "__version__: str", "cp0: float", "", "class EOS(_eos.EOS):", "    @classmethod"]
    lines += ["    def from_config(cls, path: str | os.PathLike[str]) -> EOS: ..."]
    names = []
    for module in OF_EOS:
        for method in methods_of_eos(module):
            of_points = "axis" not in ast.unparse(method.args)
            lines += overloads(method, of_points)
            names.append(method.name)
    lines += ["", "class ModelEOS(_model_eos.ModelEOS):"]
    for method in methods(definitions("_core.model_eos")["ModelEOS"]):
        lines += [] if method.decorator_list else overloads(method, True)
    lines += ["", "_DEFAULT: EOS", *(f"{name} = _DEFAULT.{name}" for name in names)]
    return STUB + "\n".join(lines) + "\n"


def entry(item: ast.ClassDef | ast.FunctionDef, prefix: str = "") -> Iterator[str]:
    """Yield the reference of one name: its call, and its docstring as Markdown."""
    call = ""
    if isinstance(item, ast.FunctionDef) and "property" not in map(
        ast.unparse, item.decorator_list
    ):
        for node in ast.walk(item.args):
            if isinstance(node, ast.arg):
                node.annotation = None
        call = "(" + re.sub(r"^(self|cls)(, |$)", "", ast.unparse(item.args)) + ")"
    text, *sections = re.split(r"\n(\w+)\n-+\n", (ast.get_docstring(item) or "").replace("``", "`"))
    yield from (f"### `{prefix}{item.name}{call}`", "", text.strip(), "")
    items = []
    for title, body in zip(sections[::2], sections[1::2], strict=True):
        lead = "" if title == "Parameters" else f"{title} "
        for name, lines in re.findall(r"^(\S.*)\n((?: +.*\n?)+)", body, re.MULTILINE):
            words = " ".join(lines.split())
            if not is_common(name, words):
                items.append(
                    textwrap.fill(f"- {lead}`{name}`: {words}", 100, subsequent_indent="  ")
                )
    yield from [*items, ""] if items else []


def is_common(names: str, words: str) -> bool:
    """Return whether a docstring says no more of some arguments than COMMON_ARGUMENTS does."""
    common = ", ".join(COMMON_ARGUMENTS.get(name, "") for name in names.split(", "))
    return words.lower() == f"{common}.".lower()


def reference() -> str:
    """Return docs/api.md."""
    lines = [
        "<!-- Written by tools/generate.py from the docstrings. -->",
        "",
        "# API reference",
        "",
    ]
    lines += ["Each method of `EOS` is also a function of `pyeos`, for the 75-term fit."]
    lines += ["`pyeos.cp0` is potential enthalpy for each K of CT, in J/(kg K).", ""]
    lines += ["| Argument | Meaning, unless a function says otherwise |", "| --- | --- |"]
    lines += [*(f"| `{name}` | {words} |" for name, words in COMMON_ARGUMENTS.items()), ""]
    for title, module, name in (
        ("The two fits", "_core.eos", "EOS"),
        ("Other models' equations", "_core.model_eos", "ModelEOS"),
    ):
        owner = definitions(module)[name]
        lines += [f"## {title}", "", *entry(owner)]
        lines += [line for method in methods(owner) for line in entry(method, f"{name}.")]
    for module, title in OF_EOS.items():
        lines += [f"## {title}", "", *(line for m in methods_of_eos(module) for line in entry(m))]
    lines += ["## Runs and settings", ""]
    for module, names in OTHERS.items():
        for item in map(definitions(module).__getitem__, names):
            own = methods(item) if isinstance(item, ast.ClassDef) else []
            lines += [*entry(item), *(line for m in own for line in entry(m, f"{item.name}."))]
    return "\n".join(lines)
