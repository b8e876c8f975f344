import numpy as np
import pytest
from scipy import stats

from catlib.stats.errors import DataError
from catlib.stats.gev import block_maxima, fit_gev


def draws(shape, n, seed=1):
    return stats.genextreme.rvs(-shape, loc=10, scale=3, size=n, random_state=seed)


@pytest.mark.parametrize("shape", [-0.3, 0.0, 0.4, 1.1, 2.0])
def test_fit_is_the_maximum_that_scipy_finds_from_the_truth(shape):
    x = draws(shape, 400)
    fit = fit_gev(x)
    c, location, scale = stats.genextreme.fit(x, -shape, loc=10, scale=3)
    assert (fit.shape, fit.location, fit.scale) == pytest.approx((-c, location, scale), abs=2e-3)


@pytest.mark.parametrize("unit", [1e-9, 1e9])
def test_unit_and_origin_have_no_effect(unit):
    x = draws(0.8, 100)
    fit, other = fit_gev(x), fit_gev((x + 500) * unit)
    assert other.shape == pytest.approx(fit.shape, abs=1e-5)
    assert other.location / unit - 500 == pytest.approx(fit.location, rel=1e-5)
    assert other.shape_standard_error == pytest.approx(fit.shape_standard_error, rel=1e-3)


def test_standard_error_approaches_the_fisher_information_of_a_gumbel():
    # At shape 0 the variance of the estimated shape is 0.4767 / n.
    fit = fit_gev(draws(0.0, 5000))
    assert fit.shape_standard_error == pytest.approx((0.4767 / 5000) ** 0.5, rel=0.06)


def test_levels_for_one_value_follow_from_the_law_of_the_block():
    fit = fit_gev(draws(0.4, 100))
    expected = stats.genextreme.ppf(0.995**20, -fit.shape, fit.location, fit.scale)
    assert fit.exceeded_with(0.005, block_size=20) == pytest.approx(expected)


def test_an_incomplete_block_is_left_out():
    assert block_maxima([1, 5, 2, 4, 3, 0, 99], 3).tolist() == [5, 4]


@pytest.mark.parametrize(
    ("maxima", "reason"),
    [
        (np.arange(9.0), "Too few different maxima"),
        (np.r_[np.zeros(90), np.arange(12.0)], "half of the sample"),
        (np.r_[np.zeros(40), np.geomspace(1, 1e6, 60)], "crowd against a bound"),
    ],
)
def test_unusable_maxima_are_refused(maxima, reason):
    with pytest.raises(DataError, match=reason):
        fit_gev(maxima)
