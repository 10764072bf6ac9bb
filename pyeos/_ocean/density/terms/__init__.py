"""The published equations term by term, so that a check can ask what one wrong term would do.

`forms` says how each equation is made of polynomials, and `names` what its terms are called.
`evaluation` computes any quantity from those polynomials. It is slow, and is no rival to the
Fortran kernels, from whose tables `coefficients` is generated.
"""
