"""Cuts a run into blocks that fit in memory, and runs a job on each block.

This package knows no oceanography. Read `grid` and `block` first, then `cutting` for the size of a
block, `planning` for the order of the tasks, and `pool` for the workers.

bundles, sharing    Compressed chunks that several blocks need, and which blocks those are
shelves, scratch    Where blocks keep values for one another, in memory or in scratch files
budget              The workers and the memory that a pass may use
neighbours          Which cells are neighbours, also across the sides of tiles
parts               Finds the variables that a job refers to
processes           A command's worker processes
"""
