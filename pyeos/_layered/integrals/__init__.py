"""The physics of the output variables, for some columns at a time.

Read `integrals` first, and then `layer_integrals`.
"""
