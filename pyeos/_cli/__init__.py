"""The command line, the terminal, the demo and the selfcheck."""

from .main import main

__all__ = ["main"]
