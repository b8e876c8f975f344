import numpy as np
import pytest
from scipy import stats

from catlib.stats.counts import change_point, dispersion_p_value, poisson_frequencies
from catlib.stats.errors import DataError


def test_frequencies_by_hand():
    table = poisson_frequencies([0, 0, 1, 3])
    assert table.observed.tolist() == [0.5, 0.25, 0, 0.25]
    assert table.poisson.tolist() == pytest.approx(np.exp(-1) / np.array([1, 1, 2, 6]))


def test_dispersion_test_is_pearsons_made_two_sided():
    counts = [0, 9, 1, 4, 7, 2]
    assert dispersion_p_value(counts) == pytest.approx(2 * stats.chisquare(counts).pvalue)
    assert np.isnan(dispersion_p_value([0, 0, 0]))


def test_change_point_maximises_the_poisson_likelihood():
    counts = np.array([1, 0, 2, 1, 0, 1, 6, 4, 7, 5])

    def fit(part):
        return stats.poisson.logpmf(part, part.mean()).sum()

    ratios = {k: 2 * (fit(counts[:k]) + fit(counts[k:]) - fit(counts)) for k in range(3, 8)}
    change = change_point(counts, np.random.default_rng(1))
    assert change.index == max(ratios, key=ratios.get) == 6
    assert change.statistic == pytest.approx(ratios[6])
    assert (change.rate_before, change.rate_after) == pytest.approx((5 / 6, 5.5))
    assert change.p_value < 0.001 and 6 in change.plausible


def test_with_one_possible_split_the_p_value_is_binomial():
    change = change_point([1, 2, 1, 4, 3, 4], np.random.default_rng(1))
    exact = stats.binomtest(4, 15).pvalue
    assert change.p_value == pytest.approx(exact, abs=3 * change.p_value_standard_error)


def test_the_search_over_splits_does_not_inflate_false_alarms():
    rng = np.random.default_rng(1)
    p = np.array([change_point(rng.poisson(3, 25), rng, 199).p_value for _ in range(400)])
    assert np.mean(p <= 0.1) == pytest.approx(0.1, abs=3 * 0.015)


@pytest.mark.parametrize("counts", [[1, 2, 3], [0] * 9, [1.5] * 9, [-1] * 9])
def test_unusable_counts_are_refused(counts):
    with pytest.raises(DataError, match="counts"):
        change_point(counts, np.random.default_rng(1))
