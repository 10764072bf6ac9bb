"""Draws the picture of `pyeos geopotential`.

Read `plot` first. It takes its values from `snapshot`, and draws them with `panels`.
"""
