"""Cuts a run into blocks that fit in memory, and runs a job on each. It knows no oceanography.

Read `grid` and `block` first, then `planning` for the cuts and `pool` for the workers.
"""
