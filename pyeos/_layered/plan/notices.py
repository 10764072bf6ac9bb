"""What the user is told before any block is read: the assumptions, and the warnings."""

import math
from collections.abc import Collection, Iterator

from ..._blocks.planning import Blocking, worker_gigabytes
from ..._core import listing
from ..._files.variables.source import A_DATASET
from ..._ocean.columns.state import Ocean
from ..._ocean.evidence import Assumption, or_raise
from ..._ocean.run import FOR_DENSITY, Run
from ..._ocean.water.constants import MEAN_GRAVITY
from ..._ocean.water.kinds import KIND_NAMES

_MANY_REPEATS = 5  # From here on, decompression takes most of the time

# Practical Salinity is 0.165 below Absolute; in-situ temperature is up to 0.4 K above Conservative.
_IF_WRONG = {
    "salinity": "If it is Practical, dynamic height is 1.2 m2/s2 too high for each 1000 dbar.",
    "temperature": (
        "If it is potential or in-situ, dynamic height over 4000 dbar is off by about 0.03 or "
        "1 m2/s2."
    ),
}


def evidence_of(run: Run, ocean: Ocean | None) -> Iterator[Assumption]:
    """Yield the assumptions that no part of the run carries, such as defaults for absent ones."""
    if steps := run.water.conversions(run.position):
        yield Assumption("converted", "; ".join(steps), "their kinds")
    if ocean is None:
        return
    yield Assumption("layers", ocean.vertical.text, "what the files hold; --layers changes it")

    def why_no(*roles: str) -> str:
        return "see the warning" if run.unused.keys() & set(roles) else "none is found"

    if not ocean.has_surface:
        text = "below the sea surface; horizontal gradients lack its slope"
        yield Assumption("height", text, f"sea surface height: {why_no('surface_height')}")
    elif ocean.vertical.finds_surface(ocean.extent, ocean.surface):
        yield Assumption("height", "from the model's sea level, by its layers", "the files")
        if why := run.unused.get("surface_height"):
            yield Assumption("surface check", "not made", why)
    else:
        yield Assumption("height", "from the model's sea level, with its free surface", "the files")
    text = "zero, or under an ice shelf that of floating ice"
    yield Assumption("surface pressure", text, why_no("surface_pressure", "ice_mass", "shelf_mass"))
    if run.position.latitude:
        yield Assumption("gravity", "of latitude and height", "TEOS-10; --gravity sets a constant")
    yield Assumption("gravity", f"{MEAN_GRAVITY} m/s2", "the mean, for want of a latitude")


def cautions(run: Run, ocean: Ocean | None, names: Collection[str]) -> Iterator[str]:
    """Yield the warnings about a run, of which the variables `names` are asked for."""
    water = run.water
    if water.guessed:
        guesses = " and ".join(
            f"{getattr(water, role).name!r} is {KIND_NAMES[getattr(water, f'{role}_kind')]}"
            for role in water.guessed
        )
        flags = listing(f"--{role}-kind" for role in water.guessed)
        sizes = " ".join(_IF_WRONG[role] for role in water.guessed)
        yield f"It is a guess that {guesses}: nothing in the files says. {sizes} Pass {flags}."
    if run.physics.caveat:
        yield run.physics.caveat
    irrelevant = {"pressure", FOR_DENSITY}
    if ocean is None or ocean.vertical.finds_surface(ocean.extent, None):
        irrelevant.add("surface_height")
    unused = (why for role, why in run.unused.items() if role not in irrelevant)
    yield from (f"This is not used: {why}." for why in dict.fromkeys(unused))
    if ocean is None:
        return
    yield from or_raise(run.column).cautions
    surface = ocean.surface
    if surface is None or ocean.load or ocean.vertical.finds_surface(ocean.extent, surface):
        return
    if surface.kind == "dynamic" and "bottom_pressure" in names:
        yield (
            f"The surface {surface.variable.name!r} has no global mean, so bottom pressure lacks "
            "that too; add the model's actual surface, or its moving thickness and floor."
        )


def of_large_chunks(blocking: Blocking) -> Iterator[str]:
    """Yield a warning if the files' chunks are so large that the pass will be slow."""
    # A Dataset keeps its file's chunk sizes after it has been loaded, so they say nothing.
    many = [
        (x.name, n)
        for x, n in blocking.decompressions.items()
        if n >= _MANY_REPEATS and x.path != A_DATASET
    ]
    if many:
        names = listing(repr(name) for name, _ in many)
        enough = math.ceil(10 * (worker_gigabytes() + blocking.shortfall_bytes / 1e9)) / 10
        yield (
            f"Compressed chunks of {names} are too large for a worker's memory, so each is "
            f"decompressed up to {max(n for _, n in many)} times. It is quicker to set "
            f"PYEOS_WORKER_GB higher ({enough:g} for once), or to make the chunks smaller with "
            "nccopy -c."
        )
