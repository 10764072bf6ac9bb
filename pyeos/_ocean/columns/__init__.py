"""Places the layers of each column between its surface and its floor.

Read `state` first for the result, then `reading` for the steps, and `vertical` for what each
vertical coordinate must supply.
"""
