"""The physics from which the output variables are made, for some columns at a time.

Read `integrals` first, and then `layer_integrals`.
"""
