"""Turns a user's request into a `Product`: a run, the job for each block, and the result's shape.

Read `request` first, and then `product` and `jobs`. `variables` has a record for each output
variable.
"""
