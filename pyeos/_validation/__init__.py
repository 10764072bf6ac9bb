"""Checks a model's equation-of-state output, and names the cause of any mismatch.

Read `validate` first. It calls `passes`, which reads the data, and then `verdict`, which judges the
fields with the help of `diagnosis` and `notes`. Beneath those, `compare` measures residuals,
`explain` looks for their cause, and `report` presents the verdict. Last, `derived` adds the checks
of N2, hydrostatic pressure and a second temperature.
"""
