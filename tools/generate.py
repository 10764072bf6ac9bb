"""Write the generated files, or with --check verify that the committed copies are current."""

import argparse
import re
import sys
from pathlib import Path

import c_interface
import dispatch
import gibbs
import interfaces
import layers
import model_equations
import paired
import polynomials
import public
import single
from one_point import Kernels

FORTRAN = Path(__file__).resolve().parent.parent / "fortran"
NOTICE = "! Written by tools/generate.py; change that, not this.\n"
KERNELS = ["teos48", "fit", "properties", "heights", "inverses", "water"]  # Written by hand
CONSTANTS = ["constants", "teos75_table", "teos48_table", "gibbs_table"]


def generated() -> dict[Path, str]:
    """Return the text of each generated file."""
    src = FORTRAN / "src"

    def source(name: str) -> str:
        return (src / f"pyeos_{name}.f90").read_text()

    loops = {
        src / "pyeos_teos75.f90": polynomials.teos75(source("teos75_table")),
        src / "pyeos_teos48_polynomials.f90": polynomials.teos48(source("teos48_table")),
        src / "pyeos_layers.f90": layers.layers(source("teos48_table"), source("teos75_table")),
        src / "pyeos_gibbs.f90": gibbs.polynomials(source("gibbs_table")),
    }
    kernels = Kernels()
    for text in [*loops.values(), *map(source, KERNELS)]:
        kernels.add(text)
    constants = {f"pyeos_{name}": source(name) for name in CONSTANTS}
    values = dict(re.findall(r":: (\w+) = ([\d.]+)", source("constants") + source("selection")))
    tables = (FORTRAN / "models" / "pyeos_model_tables.f90").read_text()
    files = {
        **loops,
        src / "pyeos_elemental.f90": interfaces.elemental_module(kernels, constants),
        src / "pyeos_points.f90": interfaces.points(),
        src / "pyeos_single.f90": single.single(values["cp0"]),
        FORTRAN / "hosts" / "mom6" / "pyeos_mom6_point.F90": paired.paired(source("teos75_table")),
        FORTRAN / "c" / "pyeos_c.f90": c_interface.procedures(),
        FORTRAN / "python" / "point_bindings.f90": interfaces.bindings(),
        FORTRAN / "models" / "pyeos_model_equations.f90": model_equations.kernels_module(tables),
        FORTRAN / "python" / "model_bindings.f90": model_equations.bindings(),
    }
    files[FORTRAN / "installed" / "pyeos.f90"] = dispatch.dispatch(
        (src / "pyeos.f90").read_text(),
        lambda name: files.get(src / f"{name}.f90") or (src / f"{name}.f90").read_text(),
    )
    return {
        **{path: NOTICE + "\n" + text for path, text in files.items()},
        FORTRAN / "c" / "pyeos.h": c_interface.header(values),
        public.PACKAGE / "__init__.pyi": public.stub(),
        FORTRAN.parent / "docs" / "api.md": public.reference(),
    }


def main() -> int:
    """Run the command."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true")
    check = parser.parse_args().check
    stale = {p: text for p, text in generated().items() if not p.exists() or p.read_text() != text}
    for path, text in stale.items():
        if check:
            print(f"{path.name} is out of date: run python tools/generate.py", file=sys.stderr)
        else:
            path.write_text(text)
    return int(check and bool(stale))


if __name__ == "__main__":
    sys.exit(main())
