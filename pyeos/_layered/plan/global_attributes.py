"""The global attributes of a result that are known before it is computed."""

from importlib.metadata import version

from .jobs import NO_SURFACE_COMMENT
from .product import Product


def global_attributes(product: Product) -> dict[str, str]:
    """Return the attributes that record a result's source, assumptions and warnings."""
    history = (f"{subject}: {value} ({source})" for subject, value, source in product.evidence)
    attrs = {
        "Conventions": "CF-1.8",
        "title": f"{product.job.title}, of {product.run.model} output",
        "source": f"pyeos {version('pyeos-ocean')}",
        "equation_of_state": product.eos.name,
        "history": "\n".join(history),
    }
    comments = [NO_SURFACE_COMMENT] if product.job.lacks_surface else []
    if comments := [*comments, *product.warnings]:
        attrs["comment"] = " ".join(comments)
    return attrs
