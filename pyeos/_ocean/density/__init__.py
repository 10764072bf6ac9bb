"""How a model computes density: its equation, the pressure that it uses, and what it writes.

Read `equations` first.
"""
