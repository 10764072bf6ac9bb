"""The layouts in which archives publish measured profiles.

Read `measured` first: it tells measurements from a model's output.
"""
