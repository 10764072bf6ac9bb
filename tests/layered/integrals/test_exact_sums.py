"""Sums that have the same bits in any order."""

from math import fsum

import numpy as np
import pytest

from pyeos._layered.integrals.exact_sums import parts_of, quantum_for, rounded, sum_of_parts


@pytest.mark.parametrize("scale", [1e-3, 1, 1e9, 1e17])
def test_terms_of_any_size_add_to_their_true_sum_in_any_groups(scale):
    random = np.random.default_rng(0)
    terms = scale * random.normal(size=10_000) * 10 ** random.uniform(-3, 0, 10_000)
    totals = set()
    for group_count in (1, 7, 100):
        groups = np.array_split(random.permutation(terms), group_count)
        part_sums = sum(np.array([part.sum() for part in parts_of(x)]) for x in groups)
        totals.add(float(sum_of_parts(part_sums)))
    (total,) = totals
    assert total == pytest.approx(fsum(terms), rel=1e-15)


@pytest.mark.parametrize("count", [2, 3, 1000])
def test_rounded_terms_add_exactly_and_have_moved_by_a_quantum_at_most(count):
    values = np.random.default_rng(0).uniform(-3, 120, (count, 50))
    terms = rounded(values, quantum := quantum_for(128 * count))
    assert abs(terms - values).max() <= quantum
    assert terms.cumsum(0)[-1].tolist() == [fsum(column) for column in terms.T]
    assert (terms.cumsum(0)[-1] == terms[::-1].cumsum(0)[-1]).all()
