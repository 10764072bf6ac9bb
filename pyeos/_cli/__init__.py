"""The command line.

Read `commands` first. It declares the arguments, and hands each command to `geopotential`,
`selfcheck`, `demo` or `fortran`, or straight to `_validation`. The commands share `terminal`,
`workers` and `signals`. Around them all, `entry` and `streams` see to the exit code.
"""

from .entry import main

__all__ = ["main"]
