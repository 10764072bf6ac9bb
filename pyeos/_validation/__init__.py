"""Checks a model's equation-of-state output, and names the cause where it is wrong."""
