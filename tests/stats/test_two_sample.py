import numpy as np
import pytest
from scipy import special
from statsmodels.stats.weightstats import CompareMeans, DescrStatsW

from catlib.stats.errors import DataError
from catlib.stats.two_sample import ks_test, paired_test, wald_test

RNG = np.random.default_rng(1)
A = RNG.exponential(1.0, 4000)
B = 0.5 * A + RNG.exponential(0.48, 4000)
NAMES = {"two-sided": "two-sided", "greater": "larger", "less": "smaller"}


@pytest.mark.parametrize("alternative", NAMES)
def test_mean_tests_match_statsmodels(alternative):
    peer = CompareMeans.from_data(A, B[:3000]).ztest_ind(NAMES[alternative], usevar="unequal")
    assert wald_test(A, B[:3000], alternative).p_value == pytest.approx(peer[1])
    peer = DescrStatsW(A - B).ztest_mean(alternative=NAMES[alternative])
    assert paired_test(A, B, alternative).p_value == pytest.approx(peer[1])


def test_constant_samples():
    assert paired_test(A, A).p_value == wald_test([0, 0], [0, 0]).p_value == 1
    assert wald_test([1, 1], [0, 0]).p_value == 0


def test_ks_follows_kolmogorovs_law():
    grid = np.arange(10_000.0)
    outcome = ks_test(grid, grid + 150)
    assert outcome.distance == pytest.approx(0.015)
    assert outcome.p_value == pytest.approx(special.kolmogorov(0.015 * 5000**0.5), rel=0.02)


@pytest.mark.parametrize("other", [[1.0], [1.0, np.nan, 2.0], [1.0, 2.0]])
def test_refuses_bad_samples(other):
    with pytest.raises(DataError):
        paired_test([1.0, 2.0, 3.0], other)
