"""Geopotential, dynamic height and steric height, for the whole of a model's output.

Read `plan` first, which decides what to compute, and then `run`, which computes it block by block
with `integrals` and `checks`.
"""
