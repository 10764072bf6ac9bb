"""Compares a field with a hypothesis of how it was computed.

Read `hypothesis` first, then `comparison` for some cells and `survey` for a whole run.
`tallies` does the same for derived variables.
"""
