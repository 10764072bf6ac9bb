"""Looks for the simplest change to a hypothesis that accounts for a mismatch.

Read `faults` first for the known causes, then `search` for how a cause is chosen, and then
`settling` for the order in which causes and innocent accounts are tried.
"""
