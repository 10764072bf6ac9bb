"""Places the layers of each column between its surface and its floor.

Read `state` first for the result, then `reading` for the steps, and `vertical` for what each
vertical coordinate must supply. The coordinates are in `resting`, `moving`, `terrain` and
`sampled`, and `ends` decides for all of them where a column starts and stops. `linear` lets the
water vary within each layer.

An array is (levels, columns), from the top down, or has one value for each column. A height is
positive up and a depth is positive down. These words are used throughout:

draft
    The depth of an ice shelf's base when the sea is at rest. It is 0 in the open sea.
ceiling
    The depth at which the dry cells above a column's water end.
load
    The pressure of air and ice on the top of the water.
lost
    Said of water that the ocean has, but whose values the files lack.
"""
