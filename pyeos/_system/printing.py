"""Makes any text safe to print."""


def printable(text: object) -> str:
    """Return text with its control characters spelled out, so that no terminal obeys them."""
    # ascii() puts quotes around its escape, and the slice takes them off.
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in str(text))
