"""The global attributes of a result."""

from importlib.metadata import version

from .jobs import NO_SURFACE
from .product import Product


def global_attributes(product: Product) -> dict[str, str]:
    """Return what made it, and each assumption."""
    comments = [*([NO_SURFACE] if product.job.lacks_surface else []), *product.warnings]
    return {
        "Conventions": "CF-1.8",
        "title": f"{product.job.title}, of {product.run.model} output",
        "source": f"pyeos {version('pyeos-ocean')}",
        "equation_of_state": product.eos.name,
        "history": "\n".join(f"{a.subject}: {a.value} ({a.source})" for a in product.evidence),
        **({"comment": " ".join(comments)} if comments else {}),
    }
