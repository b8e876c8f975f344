import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from catlib.errors import InputError
from catlib.losses.occurrence import BernoulliOccurrence, PoissonOccurrence, _alias_table


@given(st.lists(st.sampled_from([0, 0.1, 1, 2]) | st.floats(1e-9, 1e3), min_size=1).filter(any))
def test_the_alias_table_holds_each_chance_exactly(weights):
    weights = np.array(weights, dtype=float)
    keep, pairs = _alias_table(weights)
    keep = np.clip(keep, 0, 1)
    chance = (keep + np.bincount(pairs[::2], 1 - keep, weights.size)) / weights.size
    np.testing.assert_allclose(chance, weights / weights.sum(), atol=1e-12)


@pytest.mark.parametrize("kind", [PoissonOccurrence, BernoulliOccurrence])
def test_counts_have_the_mean_and_variance_of_their_law(kind):
    rates, n = np.array([0.05, 0, 0.4, 0.9, 1]), 100_000
    year, event = kind(rates).draw(n, np.random.default_rng(1))
    counts = np.bincount(year * 5 + event, minlength=5 * n).reshape(n, 5)
    variance = rates if kind is PoissonOccurrence else rates * (1 - rates)
    assert np.all(np.abs(counts.mean(axis=0) - rates) <= 4 * np.sqrt(variance / n))
    np.testing.assert_allclose(counts.var(axis=0), variance, rtol=0.05)
    assert np.all(np.diff(year) >= 0)
    steps = np.diff(event)[np.diff(year) == 0]
    assert np.sign(steps).mean() == pytest.approx(0, abs=0.01)


def test_a_bernoulli_rate_is_a_probability():
    with pytest.raises(InputError, match="Use Poisson"):
        BernoulliOccurrence(np.array([1.5]))
