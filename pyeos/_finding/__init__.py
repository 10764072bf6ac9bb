"""What the models share: finds variables by their role, and applies the user's options.

Read `opening` first, which leads from paths to a model, and then `assembly`, which builds the
`Run`.
"""
