"""Write the C header, and the Fortran procedures that it declares."""

import re
import textwrap
from typing import NamedTuple

import at_pressures
from column_routines import ROUTINES, SHAPES, Routine
from functions import ARGUMENTS, FUNCTIONS, RHO_LEVEL, Function
from interfaces import eos_of, shape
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
# Each kind of argument, in C and in Fortran.
KINDS = {
    "integer": ("int ", "integer(c_int), value, intent(in)"),
    "number": ("double ", "real(c_double), value, intent(in)"),
    "input": ("const double *", "real(c_double), intent(in)"),
    "output": ("double *", "real(c_double), intent(inout)"),
    "optional": ("const double *", "real(c_double), intent(in), optional"),
    "levels": ("const int *", "integer(c_int), intent(in), optional"),
}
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


class Export(NamedTuple):
    """One function of the header."""

    name: str
    doc: list[str]
    arguments: list[tuple[str, str, str]]  # Name, kind and shape
    body: list[str]


def of_points(f: Function) -> Export:
    """Return the export of an array routine."""
    inputs, outputs, optional = f.inputs.split(), f.outputs.split(), f.optional.split()
    switch, fit = f.switch.split(), ["fit" for _ in eos_of(f)]
    arguments = [
        *((x, "integer", "") for x in [*fit, "n"]),
        *((x, "input", "(n)") if shape(f, x, "(n)") != x else (x, "number", "") for x in inputs),
        *((x, "output", "(n)") for x in outputs),
        *((x, "optional", "(n)") for x in optional),
        *((x, "integer", "") for x in switch),
    ]
    passed = [*("chosen(fit)" for _ in fit), "n", *inputs, *outputs, *optional]
    body = [
        f"call {f.array}({listed(passed + [f'{x} /= 0' for x in switch])})",
        "status = merge(eos_success, eos_bad_arguments, n >= 0)",
        *(REFUSE_OTHER_FITS for _ in fit),
    ]
    doc = [f"{f.doc}."]
    doc += [f"  {x}: {ARGUMENTS[x]}" for x in [*inputs, *outputs, *optional, *switch]]
    doc += [f"{' and '.join(optional)} may be NULL."] if optional else []
    return Export(f.name, doc, arguments, body)


def of_columns(r: Routine) -> Export:
    """Return the export of a column routine."""
    groups = {kind: r.arrays(f"{kind}s") for kind in ("input", "output")}
    optional, switch = r.arrays("optional"), r.switch.split()
    arguments = [
        *((x, "integer", "") for x in ("fit", "ncol", "nk")),
        *((x, kind, SHAPES[place]) for kind, own in groups.items() for x, place in own.items()),
        *((x, "optional", SHAPES[place]) for x, place in optional.items()),
        *((x, "integer", "") for x in switch),
        *((x, "levels", "(ncol)") for x in ("k_top", "k_bottom")),
        ("fill", "number", ""),
    ]
    passed = [*groups["input"], *groups["output"], "status", *optional]
    passed += [*(f"{x} /= 0" if x == "linear" else x for x in switch), "k_top", "k_bottom", "fill"]
    arrays = groups["input"] | groups["output"] | optional
    doc = [f"{r.doc}."]
    for place, size in (("layers", "[nk]"), ("faces", "[nk + 1]"), ("columns", "")):
        names = [x for x in arrays if arrays[x] == place]
        doc += [f"  {listed(names)}: {size}[ncol]"] if names else []
    doc += [f"{listed(optional)} may be NULL."]
    body = [
        "status = eos_bad_arguments",
        "if (min(ncol, nk) < 0) return",
        "if (counts_from_0(ncol, k_top, k_bottom)) then",
        *(f"{x} = nan" for x in groups["output"]),
        "return",
        "end if",
        f"call eos_{r.name}(chosen(fit), ncol, nk, {listed(passed)})",
    ]
    return Export(r.name, doc, arguments, body)


EXPORTS = [
    Export(
        "selfcheck",
        ["Whether this build meets TEOS-10's check values, and has the bits of other builds."],
        [("fit", "integer", "")],
        ["call eos_selfcheck(chosen(fit), status)"],
    ),
    *map(of_points, [*FUNCTIONS, RHO_LEVEL]),
    Export(
        "rho_at_pressures",
        [f"{at_pressures.DOC}.", "  sa, ct: [n]", "  p, rho: [m][n]"],
        [
            *((x, "integer", "") for x in ("fit", "n", "m")),
            *((x, "input", "(n)") for x in ("sa", "ct")),
            ("p", "input", "(n, m)"),
            ("rho", "output", "(n, m)"),
        ],
        [
            f"call {at_pressures.NAME}(chosen(fit), n, m, sa, ct, p, rho)",
            "status = merge(eos_success, eos_bad_arguments, min(n, m) >= 0)",
            REFUSE_OTHER_FITS,
        ],
    ),
    *map(of_columns, ROUTINES),
]


def header(values: dict[str, str]) -> str:
    """Return pyeos.h, given the digits of the library's constants."""
    statuses = ",\n".join(f"  PYEOS_{x.upper()} = {values[f'eos_{x}']}" for x in STATUSES.split())
    text = HEAD.format(statuses=statuses, cp0=values["cp0"])
    for x in EXPORTS:
        # A tilde stands for a blank at which a line must not break.
        arguments = listed(KINDS[kind][0].replace(" ", "~") + name for name, kind, _ in x.arguments)
        call = textwrap.fill(f"int pyeos_{x.name}({arguments});", WIDTH, subsequent_indent="    ")
        text += "\n/* " + "\n * ".join(x.doc) + " */\n" + call.replace("~", " ") + "\n"
    return text + TAIL


def procedures() -> str:
    """Return the module pyeos_c."""
    bodies = {
        f"c_{x.name}": [
            f"function c_{x.name}({listed(name for name, _, _ in x.arguments)}) result(status) "
            f'bind(c, name="pyeos_{x.name}")',
            *(f"{KINDS[kind][1]} :: {name}{size}" for name, kind, size in x.arguments),
            "integer(c_int) :: status",
            "",
            *x.body,
            f"end function c_{x.name}",
        ]
        for x in EXPORTS
    }
    names = re.findall(r"\beos_\w+", " ".join([*CHOSEN, *(s for x in EXPORTS for s in x.body)]))
    uses = [
        "use, intrinsic :: iso_c_binding, only: c_double, c_int",
        "use pyeos_constants, only: nan",
        "use pyeos_selection, only: teos48, teos75",
        f"use pyeos, only: {listed(dict.fromkeys(names))}",
    ]
    private = {"chosen": CHOSEN, "counts_from_0": COUNTS_FROM_0}
    text = module("pyeos_c", "What pyeos.h declares.", uses, bodies | private, bodies)
    return text.replace("implicit none", "implicit none (type, external)")
