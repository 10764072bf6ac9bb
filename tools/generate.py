"""Write the generated files, or with --check verify that the committed copies are current."""

import argparse
import sys
from pathlib import Path

import interfaces
import model_equations
import polynomials
import public

FORTRAN = Path(__file__).resolve().parent.parent / "fortran"
NOTICE = "! Written by tools/generate.py; change that, not this.\n"


def generated() -> dict[Path, str]:
    """Return the text of each generated file."""
    src = FORTRAN / "src"
    table75 = (src / "pyeos_teos75_table.f90").read_text()
    table48 = (src / "pyeos_teos48_table.f90").read_text()
    tables = (FORTRAN / "models" / "pyeos_model_tables.f90").read_text()
    files = {
        src / "pyeos_teos75.f90": polynomials.teos75(table75),
        src / "pyeos_teos48_polynomials.f90": polynomials.teos48(table48),
        src / "pyeos_points.f90": interfaces.points(),
        FORTRAN / "python" / "point_bindings.f90": interfaces.bindings(),
        FORTRAN / "models" / "pyeos_model_equations.f90": model_equations.kernels_module(tables),
        FORTRAN / "python" / "model_bindings.f90": model_equations.bindings(),
    }
    return {
        **{path: NOTICE + "\n" + text for path, text in files.items()},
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
