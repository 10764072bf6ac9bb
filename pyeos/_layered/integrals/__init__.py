"""The physics from which the output variables are made, for some columns at a time.

Read `integrals` first, and then `layer_integrals`, which is for the output of models. `baseline`
finds the state that a change is measured against. `area_means` and `currents` combine columns.
"""
