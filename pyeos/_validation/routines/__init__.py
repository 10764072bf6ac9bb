"""Checks a routine without a run: a Python function, or a program in any language.

Read `routine` first. It evaluates the routine at `points`, through `program` if it is one, and
judges the results as those of a run. `own_density` then holds derivatives against density.
"""
