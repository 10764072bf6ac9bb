"""The command line.

Read `main` first. It declares the arguments, and hands each command to `geopotential`, `selfcheck`,
`demo` or `fortran`, or straight to `_validation`. The commands share `terminal`, `workers` and
`signals`.
"""

from .main import main

__all__ = ["main"]
