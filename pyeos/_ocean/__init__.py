"""Describes a run as a value: its water, its layers and its equation. No model is known here.

`_finding` and `_models` build a `Run` from the files. Its parts refer to variables, and turn any
block of them into arrays.

Read `run` first, and `evidence` for how each part says where it came from. Then `water` has the
temperature and salinity, `columns` places the layers, `density` has the model's equation, and
`derived` has its formulas for N2, hydrostatic pressure and a second temperature.
"""
