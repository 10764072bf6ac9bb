"""Checks the derived variables: N2, hydrostatic pressure, geopotential and a second temperature.

Read `verdict` first. It calls `survey`, which reads the data. The formulas are in `_ocean/derived`.
"""
