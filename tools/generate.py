"""Write the generated files, or with --check verify that the committed copies are current."""

import argparse
import re
import sys
from pathlib import Path

import c_interface
import coefficients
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

ROOT = Path(__file__).resolve().parent.parent
FORTRAN = ROOT / "fortran"
NOTICE = "! Written by tools/generate.py; change that, not this.\n"
# The modules of fortran/src that are written by hand, without the prefix "pyeos_".
KERNEL_MODULES = ["teos48", "fit", "properties", "heights", "inverses", "water"]
CONSTANT_MODULES = ["constants", "teos75_table", "teos48_table", "gibbs_table"]


def fortran_and_c() -> dict[Path, str]:
    """Return the text of each generated Fortran file, the C header and Python's coefficients."""
    src = FORTRAN / "src"

    def source(name: str) -> str:
        return (src / f"pyeos_{name}.f90").read_text()

    loops = {
        src / "pyeos_teos75.f90": polynomials.teos75(source("teos75_table")),
        src / "pyeos_teos48_polynomials.f90": polynomials.teos48(source("teos48_table")),
        src / "pyeos_layers.f90": layers.layers_module(
            source("teos48_table"), source("teos75_table")
        ),
        src / "pyeos_gibbs.f90": gibbs.polynomials(source("gibbs_table")),
    }
    kernels = Kernels()
    for text in [*loops.values(), *map(source, KERNEL_MODULES)]:
        kernels.add(text)
    constants = {f"pyeos_{name}": source(name) for name in CONSTANT_MODULES}
    declarations = source("constants") + source("selection")
    parameter_values = dict(re.findall(r":: (\w+) = ([\d.]+)", declarations))
    tables = (FORTRAN / "models" / "pyeos_model_tables.f90").read_text()
    files = {
        **loops,
        src / "pyeos_elemental.f90": interfaces.elemental_module(kernels, constants),
        src / "pyeos_points.f90": interfaces.points(),
        src / "pyeos_single.f90": single.single_module(parameter_values["cp0"]),
        FORTRAN / "hosts" / "mom6" / "pyeos_mom6_point.F90": paired.paired_module(
            source("teos75_table")
        ),
        FORTRAN / "c" / "pyeos_c.f90": c_interface.procedures(),
        FORTRAN / "python" / "point_bindings.f90": interfaces.bindings(),
        FORTRAN / "models" / "pyeos_model_equations.f90": model_equations.kernels_module(tables),
        FORTRAN / "python" / "model_bindings.f90": model_equations.bindings(),
    }
    files[FORTRAN / "installed" / "pyeos.f90"] = dispatch.dispatch_module(
        (src / "pyeos.f90").read_text(),
        lambda name: files.get(src / f"{name}.f90") or (src / f"{name}.f90").read_text(),
    )
    return {
        **{path: NOTICE + "\n" + text for path, text in files.items()},
        FORTRAN / "c" / "pyeos.h": c_interface.header(parameter_values),
        ROOT / "pyeos/_ocean/density/terms/coefficients.py": coefficients.python_module(
            source("teos48_table"), source("teos75_table"), tables
        ),
    }


def stub_and_docs() -> dict[Path, str]:
    """Return the text of each file that is generated from the Python package."""
    # This imports pyeos, which rebuilds its kernels. So the Fortran must be written first.
    import names

    return {
        ROOT / "pyeos" / "__init__.pyi": public.stub(),
        ROOT / "docs" / "api.md": public.reference(),
        ROOT / "docs" / "names.md": names.page(),
    }


def main() -> int:
    """Run the command, and return 1 if --check finds a file that is out of date."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true")
    only_checks = parser.parse_args().check
    exit_code = 0
    for generate in (fortran_and_c, stub_and_docs):
        for path, text in generate().items():
            if path.exists() and path.read_text() == text:
                continue
            if only_checks:
                print(f"{path.name} is out of date: run python tools/generate.py", file=sys.stderr)
                exit_code = 1
            else:
                path.write_text(text)
    return exit_code


if __name__ == "__main__":
    sys.exit(main())
