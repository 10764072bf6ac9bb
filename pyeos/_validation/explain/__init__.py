"""Looks for the simplest change to a hypothesis that accounts for a mismatch.

Read `faults` first for the known causes, and then `search` for how one is chosen.
"""
