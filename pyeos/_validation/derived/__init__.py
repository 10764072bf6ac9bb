"""Checks the derived variables: N2, hydrostatic pressure, geopotential and a second temperature.

Read `verdict` first, and then `second_look`. The cells are compared in `compare/tallies`, with the
formulas of `_ocean/derived`.
"""
