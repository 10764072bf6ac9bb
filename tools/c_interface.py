"""Write the C header, and the Fortran procedures that it declares.

Each pointwise function and column routine becomes an `Export`: its arguments, its comment, and the
Fortran statements that call the library. The header and the procedures are both written from those
records, so that they cannot disagree.
"""

import re
import textwrap
from typing import NamedTuple

import at_pressures
from column_routines import ROUTINES, SHAPES, Routine
from functions import ARGUMENTS, FUNCTIONS, RHO_LEVEL, Function
from layout import WIDTH, listed, module

HEAD = """\
/* Written by tools/generate.py; change that, not this. */

/* TEOS-10's 48-term and 75-term equations of state, for C and C++.
 *
 * pyeos_NAME is the Fortran library's eos_NAME_array or eos_NAME, with the same bits. Each returns
 * a status, keeps no state, and may be called from any thread. A result must not share memory with
 * an input. If the fit is neither of the two, results are NaN.
 *
 * The functions of columns take layers as [nk][ncol] and interfaces as [nk + 1][ncol], from the top
 * down. k_top and k_bottom are each column's first and last wet layer, counted from 1; k_bottom is
 * 0 on land, and NULL means all layers. Results outside them are fill. A k_top of 0 in a wet
 * column is refused.
 */
#ifndef PYEOS_H
#define PYEOS_H

#include <float.h>

#ifdef __cplusplus
extern "C" {{
#endif

/* As fit */
enum {{ PYEOS_TEOS48 = 48, PYEOS_TEOS75 = 75 }};

/* What a function returns */
enum {{
{statuses}
}};

/* As part: which properties depart from the reference water */
enum {{ PYEOS_STERIC = 0, PYEOS_THERMOSTERIC = 1, PYEOS_HALOSTERIC = 2 }};

/* Potential enthalpy for each K of Conservative Temperature [J/(kg K)] */
#define PYEOS_CP0 {cp0}

/* In p_ref: the column's own bottom */
#define PYEOS_AT_BOTTOM DBL_MAX
"""
TAIL = "\n#ifdef __cplusplus\n}\n#endif\n\n#endif\n"
STATUSES = "success not_selected inverted_layer bad_arguments other_bits wrong_values"


class Kind(NamedTuple):
    """How each language declares one kind of argument."""

    c: str
    fortran: str


INTEGER = Kind("int ", "integer(c_int), value, intent(in)")
NUMBER = Kind("double ", "real(c_double), value, intent(in)")
INPUT = Kind("const double *", "real(c_double), intent(in)")
OUTPUT = Kind("double *", "real(c_double), intent(inout)")
OPTIONAL = Kind("const double *", "real(c_double), intent(in), optional")
LEVELS = Kind("const int *", "integer(c_int), intent(in), optional")

REFUSE_OTHER_FITS = "if (fit /= teos48 .and. fit /= teos75) status = eos_not_selected"
CHOSEN = [
    "pure function chosen(fit) result(eos)",
    "integer(c_int), intent(in) :: fit",
    "type(eos_t) :: eos, neither",
    "",
    "eos = neither",
    "if (fit == teos48) eos = eos_teos48",
    "if (fit == teos75) eos = eos_teos75",
    "end function chosen",
]
COUNTS_FROM_0 = [
    "!> Fortran takes a k_top of 0 as 1. From C it is a sign that every level is one too low.",
    "pure function counts_from_0(ncol, k_top, k_bottom) result(found)",
    "integer(c_int), intent(in) :: ncol",
    "integer(c_int), intent(in), optional :: k_top(ncol), k_bottom(ncol)",
    "logical :: found",
    "",
    "found = .false.",
    "if (.not. present(k_top)) return",
    "found = any(k_top == 0)",
    "if (present(k_bottom)) found = any(k_top == 0 .and. k_bottom > 0)",
    "end function counts_from_0",
]


class Argument(NamedTuple):
    """One argument of an exported function."""

    name: str
    kind: Kind
    shape: str = ""  # The shape in the Fortran declaration, such as (n)


class Export(NamedTuple):
    """One function of the header."""

    name: str
    doc: list[str]  # The lines of its comment in the header
    arguments: list[Argument]
    body: list[str]  # The Fortran statements, which set `status`


def export_of_points(function: Function) -> Export:
    """Return the export of an array routine."""
    inputs, outputs = function.inputs.split(), function.outputs.split()
    optional, switch = function.optional.split(), function.switch.split()
    scalars = function.scalar_inputs.split()
    integers = ["fit", "n"] if function.takes_eos else ["n"]
    arguments = [
        *(Argument(name, INTEGER) for name in integers),
        *(
            Argument(name, NUMBER) if name in scalars else Argument(name, INPUT, "(n)")
            for name in inputs
        ),
        *(Argument(name, OUTPUT, "(n)") for name in outputs),
        *(Argument(name, OPTIONAL, "(n)") for name in optional),
        *(Argument(name, INTEGER) for name in switch),
    ]
    passed = ["chosen(fit)"] if function.takes_eos else []
    passed += ["n", *inputs, *outputs, *optional, *(f"{name} /= 0" for name in switch)]
    body = [
        f"call {function.array_name}({listed(passed)})",
        "status = merge(eos_success, eos_bad_arguments, n >= 0)",
        *([REFUSE_OTHER_FITS] if function.takes_eos else []),
    ]
    doc = [f"{function.doc}."]
    doc += [f"  {name}: {ARGUMENTS[name]}" for name in [*inputs, *outputs, *optional, *switch]]
    doc += [f"{' and '.join(optional)} may be NULL."] if optional else []
    return Export(function.name, doc, arguments, body)


def export_of_columns(routine: Routine) -> Export:
    """Return the export of a column routine."""
    inputs, outputs, optional = map(routine.arrays, ("inputs", "outputs", "optional"))
    switch = routine.switch.split()
    arguments = [
        *(Argument(name, INTEGER) for name in ("fit", "ncol", "nk")),
        *(
            Argument(name, kind, SHAPES[location])
            for kind, group in ((INPUT, inputs), (OUTPUT, outputs), (OPTIONAL, optional))
            for name, location in group.items()
        ),
        *(Argument(name, INTEGER) for name in switch),
        *(Argument(name, LEVELS, "(ncol)") for name in ("k_top", "k_bottom")),
        Argument("fill", NUMBER),
    ]
    passed = [*inputs, *outputs, "status", *optional]
    # Fortran takes `linear` as a logical, and `part` as an integer.
    passed += [f"{name} /= 0" if name == "linear" else name for name in switch]
    passed += ["k_top", "k_bottom", "fill"]
    locations = inputs | outputs | optional
    doc = [f"{routine.doc}."]
    for location, size in (("layers", "[nk]"), ("faces", "[nk + 1]"), ("columns", "")):
        names = [name for name in locations if locations[name] == location]
        doc += [f"  {listed(names)}: {size}[ncol]"] if names else []
    doc += [f"{listed(optional)} may be NULL."]
    body = [
        "status = eos_bad_arguments",
        "if (min(ncol, nk) < 0) return",
        "if (counts_from_0(ncol, k_top, k_bottom)) then",
        *(f"{name} = nan" for name in outputs),
        "return",
        "end if",
        f"call eos_{routine.name}(chosen(fit), ncol, nk, {listed(passed)})",
    ]
    return Export(routine.name, doc, arguments, body)


EXPORTS = [
    Export(
        "selfcheck",
        ["Whether this build meets TEOS-10's check values, and has the bits of other builds."],
        [Argument("fit", INTEGER)],
        ["call eos_selfcheck(chosen(fit), status)"],
    ),
    *map(export_of_points, [*FUNCTIONS, RHO_LEVEL]),
    Export(
        "rho_at_pressures",
        [f"{at_pressures.DOC}.", "  sa, ct: [n]", "  p, rho: [m][n]"],
        [
            *(Argument(name, INTEGER) for name in ("fit", "n", "m")),
            *(Argument(name, INPUT, "(n)") for name in ("sa", "ct")),
            Argument("p", INPUT, "(n, m)"),
            Argument("rho", OUTPUT, "(n, m)"),
        ],
        [
            f"call {at_pressures.NAME}(chosen(fit), n, m, sa, ct, p, rho)",
            "status = merge(eos_success, eos_bad_arguments, min(n, m) >= 0)",
            REFUSE_OTHER_FITS,
        ],
    ),
    *map(export_of_columns, ROUTINES),
]


def header(values: dict[str, str]) -> str:
    """Return pyeos.h, given the digits of the library's constants."""
    statuses = ",\n".join(
        f"  PYEOS_{status.upper()} = {values[f'eos_{status}']}" for status in STATUSES.split()
    )
    text = HEAD.format(statuses=statuses, cp0=values["cp0"])
    for export in EXPORTS:
        # A tilde stands for a blank at which a line must not break.
        arguments = listed(kind.c.replace(" ", "~") + name for name, kind, _ in export.arguments)
        declaration = f"int pyeos_{export.name}({arguments});"
        wrapped = textwrap.fill(declaration, WIDTH, subsequent_indent="    ").replace("~", " ")
        text += "\n/* " + "\n * ".join(export.doc) + " */\n" + wrapped + "\n"
    return text + TAIL


def procedure(export: Export) -> list[str]:
    """Return the Fortran function that C calls for one export."""
    names = listed(argument.name for argument in export.arguments)
    return [
        f'function c_{export.name}({names}) result(status) bind(c, name="pyeos_{export.name}")',
        *(f"{kind.fortran} :: {name}{shape}" for name, kind, shape in export.arguments),
        "integer(c_int) :: status",
        "",
        *export.body,
        f"end function c_{export.name}",
    ]


def procedures() -> str:
    """Return the module pyeos_c."""
    bodies = {f"c_{export.name}": procedure(export) for export in EXPORTS}
    statements = [*CHOSEN, *(line for export in EXPORTS for line in export.body)]
    names = re.findall(r"\beos_\w+", " ".join(statements))
    uses = [
        "use, intrinsic :: iso_c_binding, only: c_double, c_int",
        "use pyeos_constants, only: nan",
        "use pyeos_selection, only: teos48, teos75",
        f"use pyeos, only: {listed(dict.fromkeys(names))}",
    ]
    private = {"chosen": CHOSEN, "counts_from_0": COUNTS_FROM_0}
    text = module("pyeos_c", "What pyeos.h declares.", uses, bodies | private, bodies)
    return text.replace("implicit none", "implicit none (type, external)")
