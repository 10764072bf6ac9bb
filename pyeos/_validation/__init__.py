"""Checks a model's equation-of-state output, and names the cause where it is wrong.

Read `validate` first. `compare` measures residuals, `explain` looks for their cause, and `report`
presents the verdict.
"""
