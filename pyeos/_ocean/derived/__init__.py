"""What models derive from their water and density: N2, hydrostatic pressure, a second temperature.

Read `formula` first. `temperature`, `stratification` and `hydrostatic` hold the formulas, of which
the last two get the distance between levels from `spacing`. `hydrostatic` also uses `stretching`.
"""
