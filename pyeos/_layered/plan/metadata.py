"""The CF attributes of a result."""

import re
from importlib.metadata import version
from typing import Any

from ..._core.arrays.names import attributes
from ..._files.catalog import OWN_TITLE
from .diagnostics import VELOCITY, Diagnostics
from .product import Product

NO_SURFACE = (
    "Heights are below the sea surface, whose own height is not in the files, so horizontal "
    "gradients of geopotential lack its slope."
)
_FROM_SEA_LEVEL = ("geopotential", "z", "interface_height", "montgomery_potential")


def variable_attributes(product: Product, name: str) -> dict[str, Any]:
    """Return the attributes of a variable."""
    name, is_mean, is_coverage = name.partition("_mean")
    attrs: dict[str, Any] = attributes(name)
    if isinstance(product.job, Diagnostics):
        if product.job.locations[name] in ("layers", "levels"):
            attrs["long_name"] = attrs["long_name"].removesuffix(" at layer interfaces")
        if name.endswith(("dynamic_height", "steric_height")):
            attrs["comment"] = f"{_where_zero(product.job)}, against {product.reference}"
        if name in VELOCITY:
            attrs["comment"] = f"Relative to the flow at {product.job.p_ref:g} dbar"
        if (product.job.surface or is_mean) and name != "bottom_pressure":
            what = re.sub(" (at|of) layer interfaces", "", attrs["long_name"])
            attrs["long_name"] = f"{what} at the top of each column"
    if is_coverage:
        return {
            "units": "1",
            "long_name": f"share of the sea's area in the mean of {attrs['long_name']}",
        }
    if is_mean:
        attrs["long_name"] = f"area mean of {attrs['long_name']}"
        attrs |= {"cell_methods": "area: mean", "ancillary_variables": f"{name}_mean_coverage"}
    if name in _FROM_SEA_LEVEL and product.lacks_surface:
        attrs["comment"] = NO_SURFACE
    return attrs


def _where_zero(job: Diagnostics) -> str:
    if job.depth_range:
        return "Of the water between {:g} and {:g} m".format(*job.depth_range)
    return (
        "Zero at each column's bottom" if job.p_ref == "bottom" else f"Zero at {job.p_ref:g} dbar"
    )


def global_attributes(product: Product) -> dict[str, str]:
    """Return what made it, and each assumption."""
    title = OWN_TITLE if isinstance(product.job, Diagnostics) else "Ocean state by pyeos"
    comments = [*([NO_SURFACE] if product.lacks_surface else []), *product.warnings]
    return {
        "Conventions": "CF-1.8",
        "title": f"{title}, of {product.run.model} output",
        "source": f"pyeos {version('pyeos-ocean')}",
        "equation_of_state": product.eos.name,
        "history": "\n".join(f"{a.subject}: {a.value} ({a.source})" for a in product.evidence),
        **({"comment": " ".join(comments)} if comments else {}),
    }
