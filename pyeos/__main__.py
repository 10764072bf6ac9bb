"""Runs the command line for ``python -m pyeos``."""

import sys

from ._cli import main

sys.exit(main())
