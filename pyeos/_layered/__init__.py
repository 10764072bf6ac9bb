"""Geopotential, dynamic height and steric height, for the whole of a model's output."""
