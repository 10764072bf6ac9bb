"""Slips of code, as against wrong conventions: a wrong digit, sign, factor, limit or index.

Read `contest` first. It weighs the conventions that `search` found against the slips of `inputs`
and the wrong terms that `term_search` finds among the `candidates`, and that `wording` describes.
`fitter` finds the sizes of wrong terms, and `odds` judges the smallest, with the help of `typos`.
`neighbours` looks for an index that is off by one, and `quantity` for a result under a wrong name.
"""
