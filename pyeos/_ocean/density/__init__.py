"""How a model computes density: its equation, the pressure that it uses, and what it writes.

Read `equations` first, then `pressure` for what a model gives its equation as pressure, and
`fields` for how a variable in a file stands for a result of the equation.
"""
