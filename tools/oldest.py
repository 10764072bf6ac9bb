"""Print pip constraints that pin each package to the oldest release that pyproject.toml allows."""

import re
import tomllib
from pathlib import Path

project = tomllib.loads((Path(__file__).parent.parent / "pyproject.toml").read_text())
extras = project["project"]["optional-dependencies"]
requirements = [
    *project["build-system"]["requires"],
    *project["project"]["dependencies"],
    *extras["plot"],
    *extras["distributed"],
]
for requirement in dict.fromkeys(requirements):
    floor = re.fullmatch(r"([\w-]+)(?:\[\w+\])?>=([\d.]+)", requirement)
    if floor is None:
        raise SystemExit(f"pyproject.toml: give {requirement!r} a floor, as NAME>=VERSION")
    print(f"{floor[1]}=={floor[2]}")
