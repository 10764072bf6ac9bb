"""Write the installed library's module pyeos, which chooses an instruction set at each call."""

import re
from collections.abc import Callable

from layout import listed, module
from one_point import Kernels, statements

DOC = """\
The module pyeos of the installed library, with the names and bits of fortran/src/pyeos.f90.

Each routine for arrays or columns calls the copy that was compiled for this processor's widest
vectors. tools/variant.sh makes those copies. The elemental forms are scalar, and exist once."""
VARIANTS = {"avx512": "case (512)", "avx2": "case (256)", "baseline": "case default"}
VECTOR_BITS = [
    "interface",
    'pure function vector_bits() result(bits) bind(c, name="pyeos_vector_bits")',
    "import :: c_int",
    "implicit none",
    "integer(c_int) :: bits",
    "end function vector_bits",
    "end interface",
]
# Routines that are called with no array, and so are not worth a copy, lie in these modules.
SHARED = ("pyeos_constants", "pyeos_selection", "pyeos_namelist")


def chooser(name: str, original: list[str]) -> list[str]:
    """Return a routine with the original's arguments, which passes them on to one of its copies."""
    arguments = original[0].partition("(")[2]
    calls = [(case, f"call {copy_of(name, x)}({arguments}") for x, case in VARIANTS.items()]
    return [
        original[0],
        *(line for line in original if "intent(" in line),
        "",
        "select case (vector_bits())",
        *(line for call in calls for line in call),
        "end select",
        f"end subroutine {name}",
    ]


def copy_of(name: str, variant: str) -> str:
    """Return the name that one copy of a routine has in this module."""
    return name.replace("eos_", f"{variant}_", 1)


def dispatch(facade: str, source: Callable[[str], str]) -> str:
    """Return the module, from the plain module pyeos and the source of each module that it uses."""
    uses = ["use, intrinsic :: iso_c_binding, only: c_int", "use pyeos_constants, only: wp"]
    public, choosers = [], {}
    for used, only in re.findall(r"use (\w+)(?:, only: (.*))?", "\n".join(statements(facade))):
        declared = (x for x in statements(source(used)) if x.startswith("public :: "))
        names = (only or listed(x.removeprefix("public :: ") for x in declared)).split(", ")
        public += [name.partition(" =>")[0] for name in names]
        routines = Kernels()
        if used not in SHARED:
            routines.add(source(used))
        copied = [name for name in names if name in routines.procedures]
        choosers |= {name: chooser(name, routines.procedures[name]) for name in copied}
        if kept := [name for name in names if name not in copied]:
            uses.append(f"use {used}, only: {listed(kept)}")
        for variant in VARIANTS if copied else []:
            copy = used if variant == "baseline" else used.replace("_", f"_{variant}_", 1)
            uses.append(
                f"use {copy}, only: {listed(f'{copy_of(x, variant)} => {x}' for x in copied)}"
            )
    return module("pyeos", DOC, uses, choosers, public, VECTOR_BITS)
