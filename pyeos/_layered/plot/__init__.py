"""Draws the picture of `pyeos geopotential`.

Read `plot` first, which lays out the usual picture; `budget` lays out that of the budget of sea
level. Both take their values from `snapshot`. The panels are drawn by `maps`, `section` and
`series`, with the scales of `colours` and the dates of `time_axis`.
"""
