"""Draws the picture of `pyeos geopotential`.

Read `plot` first.
"""
