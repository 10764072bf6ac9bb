"""Where pickles made by pyeos 0.1 look for EOS."""

from ._core.eos import EOS

__all__ = ["EOS"]
