import numpy as np
import pytest
from scipy import special

from catlib.stats import _normal, beta
from catlib.stats._beta_kernel import read_logits
from catlib.stats._sorting import argsort


@_normal.compiled
def tabulated_cdf(table, scores):
    return np.array([_normal.normal_cdf(table, score) for score in scores])


@_normal.compiled
def tabulated_quantile(table, chances):
    return np.array([_normal.normal_quantile(table, chance) for chance in chances])


def test_the_normal_tables_are_scipys():
    scores = np.append(np.linspace(-8, 9, 100_003), np.inf)
    found = tabulated_cdf(_normal.CDF_TABLE, scores)
    np.testing.assert_allclose(found, special.ndtr(scores), 3e-9)
    chances = np.append(special.ndtr(np.linspace(-10.9, 8, 100_003)), 0.5)
    found = tabulated_quantile(_normal.QUANTILE_TABLE, chances)
    np.testing.assert_allclose(found, special.ndtri(chances), 0, 1e-10)


def test_the_compiled_reading_of_beta_tables_is_the_plain_one():
    rng = np.random.default_rng(1)
    logits = (np.sort(rng.normal(size=(30, 69))) * 3).astype(np.float32)
    law, scores = rng.integers(30, size=5000), rng.uniform(-4.1, 4.1, 5000)
    found = read_logits(logits, law, special.ndtr(scores), 0.125)
    np.testing.assert_allclose(special.expit(found), beta._read(logits, law, scores * 8 + 34), 1e-8)


def test_nothing_is_read_from_beyond_a_beta_table():
    logits, chances = np.zeros((2, 69), np.float32), np.array([0, 1e-5, 1, -1, 2, np.inf, np.nan])
    assert np.isnan(read_logits(logits, np.zeros(7, dtype=int), chances, 0.125)).all()
    with pytest.raises(IndexError):
        read_logits(logits, np.full(7, 2), chances, 0.125)


@pytest.mark.parametrize("n", [0, 1, 5000])
def test_sorting_gives_numpys_order(n):
    values = np.random.default_rng(1).normal(size=n)
    close, gaps = 1 + values * 1e-13, np.where(values > 1, np.inf, values)
    for case in (values, values**-3, values.round(1), close, gaps, values.astype("f4")):
        np.testing.assert_array_equal(argsort(case), np.argsort(case, kind="stable"))
