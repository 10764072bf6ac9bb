"""Cuts a run into blocks that fit in memory, and runs a job on each block.

This package knows no oceanography. Read `grid` and `block` first, then `planning` for the cuts and
`pool` for the workers.
"""
