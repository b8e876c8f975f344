import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from catlib.stats.compound import compound_poisson
from catlib.stats.errors import DataError


def panjer(values, rates, size):
    """P(S = 0..size - 1) for whole-number values, by recursion."""
    mass = np.zeros(size)
    mass[0] = np.exp(-sum(rates))
    for k in range(1, size):
        terms = [r * v * mass[k - v] for v, r in zip(values, rates, strict=True) if v <= k]
        mass[k] = sum(terms) / k
    return mass


@pytest.mark.parametrize("scale", [0.01, 1.0, 40.0])
def test_matches_panjer_even_when_most_mass_lies_beyond_the_cap(scale):
    values, rates = [1, 3, 7, 250], scale * np.array([0.9, 0.5, 0.2, 0.03])
    total = compound_poisson(values, rates, cap=100, points=101)
    expected = panjer(values, rates, 100)
    np.testing.assert_allclose(total.probabilities[:-1], expected, atol=1e-9)
    assert total.at_least(100) == pytest.approx(1 - expected.sum(), abs=1e-9)


def test_regimes_mix_and_one_may_have_no_event():
    total = compound_poisson([1, 1], [1 / 3, 4 / 3], ["a", "b"], n_regimes=3, cap=20, points=21)
    k = np.arange(20)
    expected = (stats.poisson.pmf(k, 1) + stats.poisson.pmf(k, 4) + (k == 0)) / 3
    np.testing.assert_allclose(total.probabilities[:-1], expected, atol=1e-10)
    assert total.zero_probability == pytest.approx(expected[0])
    assert total.std**2 == pytest.approx(5 / 3 + np.var([0, 1, 4]))


@pytest.mark.parametrize("rate", [3.0, 5000.0])
def test_far_quantile_of_a_poisson_count(rate):
    total = compound_poisson([1.0], [rate])
    assert total.quantile(0.9999) == pytest.approx(stats.poisson.ppf(0.9999, rate), rel=1e-3)


def test_tvar_counts_the_tail_beyond_the_cap():
    values, rates = [1, 4, 60], [1.0, 0.5, 0.004]
    cumulative = np.cumsum(panjer(values, rates, 600))
    above = np.diff(np.maximum(cumulative, 0.99), prepend=0.99)
    total = compound_poisson(values, rates, cap=32, points=33)
    assert total.tvar(0.99) == pytest.approx(above @ np.arange(600) / 0.01, rel=1e-6)


def test_survival_of_exponential_sizes_has_its_closed_form():
    sizes = stats.expon.ppf((np.arange(20_000) + 0.5) / 20_000)
    total = compound_poisson(sizes, np.full(sizes.size, 2 / sizes.size))
    counts, x = np.arange(1, 40)[:, None], np.array([0.0, 0.5, 2.0, 6.0])
    expected = (stats.poisson.pmf(counts, 2) * stats.gamma.sf(x, counts)).sum(axis=0)
    np.testing.assert_allclose(total.survival(x), expected, atol=3e-4)


@settings(max_examples=25, deadline=None)
@given(st.lists(st.tuples(st.floats(1e-3, 1e9), st.floats(1e-3, 5), st.booleans()), min_size=1))
def test_grid_has_the_closed_form_moments(events):
    total = compound_poisson(*zip(*events, strict=True))
    assert total.probabilities.sum() == pytest.approx(1, abs=1e-9)
    assert total.expect(lambda x: x) == pytest.approx(total.mean, rel=1e-6)
    assert total.expect(lambda x: (x - total.mean) ** 2) == pytest.approx(total.std**2, rel=1e-3)


def test_no_event_gives_zero():
    total = compound_poisson([0.0, 5.0], [1.0, 0.0], cap=10)
    assert (total.quantile(0.999), total.survival(0), total.at_least(10)) == (0, 0, 0)
    assert total.tvar(0.9) == 0


@pytest.mark.parametrize(
    "call",
    [
        lambda: compound_poisson([1, np.nan], [1, 1]),
        lambda: compound_poisson([1], [-1]),
        lambda: compound_poisson([1, 2], [1]),
        lambda: compound_poisson([1, 2], [1, 1], [0, 1], n_regimes=1),
        lambda: compound_poisson([1], [1], cap=0),
        lambda: compound_poisson([1], [5], cap=3).quantile(0.99),
        lambda: compound_poisson([1], [5], cap=3).survival(3),
        lambda: compound_poisson([1], [5], cap=3).at_least(4),
        lambda: compound_poisson([1], [5]).quantile(1),
    ],
)
def test_refuses_what_it_cannot_answer(call):
    with pytest.raises(DataError):
        call()
