"""Write the installed library's module pyeos, which chooses an instruction set at each call."""

import re
from collections.abc import Callable

from layout import listed, module
from one_point import Kernels, statements

DOC = """\
The module pyeos of the installed library, with the names and bits of fortran/src/pyeos.f90.

Each routine for arrays or columns calls the copy that was compiled for this processor's widest
vectors. tools/variant.sh makes those copies. The elemental forms are scalar, and exist once."""
# Each copy of the library, and the width of vectors [bits] at which it is chosen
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
# The routines of these modules take no arrays, so all instruction sets share one copy of them.
SHARED_MODULES = ("pyeos_constants", "pyeos_selection", "pyeos_namelist")


def chooser(name: str, original: list[str]) -> list[str]:
    """Return a routine with the original's arguments, which passes them on to one of its copies."""
    arguments = original[0].partition("(")[2]
    calls = [
        (case, f"call {copy_of(name, variant)}({arguments}") for variant, case in VARIANTS.items()
    ]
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


def public_names(source: str) -> list[str]:
    """Return the names in a module's public statements."""
    prefix = "public :: "
    lists = (line.removeprefix(prefix) for line in statements(source) if line.startswith(prefix))
    return listed(lists).split(", ")


def dispatch_module(facade: str, source: Callable[[str], str]) -> str:
    """Return the installed module, given the plain module pyeos and a reader of other modules."""
    uses = ["use, intrinsic :: iso_c_binding, only: c_int", "use pyeos_constants, only: wp"]
    public, choosers = [], {}
    use_statements = re.findall(r"use (\w+)(?:, only: (.*))?", "\n".join(statements(facade)))
    for used_module, only in use_statements:
        names = only.split(", ") if only else public_names(source(used_module))
        public += [name.partition(" =>")[0] for name in names]
        routines = Kernels()
        if used_module not in SHARED_MODULES:
            routines.add(source(used_module))
        copied = [name for name in names if name in routines.procedures]
        choosers |= {name: chooser(name, routines.procedures[name]) for name in copied}
        if uncopied := [name for name in names if name not in copied]:
            uses.append(f"use {used_module}, only: {listed(uncopied)}")
        for variant in VARIANTS if copied else []:
            copy = (
                used_module
                if variant == "baseline"
                else used_module.replace("_", f"_{variant}_", 1)
            )
            renamed = (f"{copy_of(name, variant)} => {name}" for name in copied)
            uses.append(f"use {copy}, only: {listed(renamed)}")
    return module("pyeos", DOC, uses, choosers, public, constants=VECTOR_BITS)
