"""A run as a value: its water, layers and equation, and any block of it. It knows no model.

Read `run` first: each folder here holds some of a `Run`'s parts.
"""
