"""Keeps EOS at the path by which the pickles of pyeos 0.1 name it."""

from ._core.eos import EOS

__all__ = ["EOS"]
