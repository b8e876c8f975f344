import numpy as np
import pytest
from scipy import stats

from catlib.stats import copulas
from catlib.stats.copulas.ranks import count_below


def test_zeros_are_censored_and_other_ties_averaged():
    observed = copulas.pseudo_observations([[0, 1], [0, 5], [3, 5], [9, 7]])
    np.testing.assert_allclose(observed.u * 5, [[2.5, 1], [2.5, 2.5], [3, 2.5], [4, 4]])
    assert observed.censored.T.tolist() == [[True, True, False, False], [False] * 4]


def test_multivariate_tau_of_a_pair_is_kendalls():
    data = np.random.default_rng(1).normal(size=(300, 2)).cumsum(axis=1)
    assert copulas.multivariate_tau(data) == pytest.approx(stats.kendalltau(*data.T)[0])


def test_a_tie_counts_half_each_way():
    data = np.random.default_rng(1).integers(4, size=(60, 2)).cumsum(axis=1)
    signs = np.sign(data[:, None] - data[None]).prod(axis=2)
    assert copulas.multivariate_tau(data) == pytest.approx(signs.sum() / (60 * 59))


def test_counts_hold_past_sixteen_bits():
    points, sample = np.random.default_rng(1).integers(100_000, size=(2, 900, 3))
    expected = (sample[None] <= points[:, None]).all(axis=2).sum(axis=1)
    np.testing.assert_array_equal(count_below(points, sample), expected)


def test_a_tail_filled_by_zeros_is_unknown():
    column = np.maximum(np.arange(100.0) - 30, 0)
    lower, upper = copulas.empirical_tail_dependence(np.column_stack([column, column]))
    assert np.isnan(lower)
    assert upper == 1
