"""Turns a run's open files into a `Run`, with the steps that all the models share.

It finds each variable by its role, weighs the evidence for what the variable is, and applies the
user's options. Read `opening` first, which leads from paths to a model, and then `assembly`, which
builds the `Run` from the parts that `variables`, `water` and `columns` find.
"""
