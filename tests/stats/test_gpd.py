import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, optimize, stats

from catlib.stats.errors import DataError
from catlib.stats.gpd import GpdTail, excesses_over, fit_gpd

SHAPES = [-0.4, -1e-9, 0.0, 0.3, 1 - 1e-9, 1.0, 1.15, 2.5]


def draws(shape, n, seed=1):
    return stats.genpareto.rvs(shape, scale=3.0, size=n, random_state=seed)


@pytest.fixture
def danish(reference_data):
    return pd.read_csv(reference_data / "losses" / "danishmulti.csv")["Total"].to_numpy()


@pytest.mark.parametrize("shape", SHAPES)
def test_closed_forms_match_scipy_and_quadrature(shape):
    tail, law = GpdTail(2.0, 0.2, shape, 3.0), stats.genpareto(shape, loc=2.0, scale=3.0)
    x = np.array([2.0, 2.5, 8.0, 40.0])
    assert tail.survival(x) == pytest.approx(0.2 * law.sf(x), rel=1e-9)
    assert tail.exceeded_with([0.2, 0.01]) == pytest.approx(law.isf([1, 0.05]), rel=1e-9)
    area, _ = integrate.quad(law.sf, 4.0, 40.0, points=[9.5])
    assert tail.layer_mean(4.0, 40.0) == pytest.approx(0.2 * area, rel=1e-8)


def test_an_unlimited_layer_has_a_mean_only_below_shape_one():
    assert GpdTail(0, 1, 0.5, 3).layer_mean(0, np.inf) == pytest.approx(6)
    assert GpdTail(0, 1, 1.0, 3).layer_mean(0, np.inf) == np.inf


def test_danish_fire_losses_give_the_fit_of_evd(danish):
    fit = fit_gpd(danish, 10)
    assert (fit.n_excesses, round(fit.shape, 3), round(fit.scale, 3)) == (109, 0.497, 6.975)
    in_another_unit = fit_gpd(danish * 1e9, 1e10)
    assert in_another_unit.shape == pytest.approx(fit.shape, abs=1e-6)
    assert in_another_unit.scale == pytest.approx(fit.scale * 1e9, rel=1e-6)


@pytest.mark.parametrize("shape", [-0.4, 0.0, 0.5, 1.1, 4.0])
@pytest.mark.parametrize("n", [40, 2000])
def test_fit_is_the_maximum_that_scipy_finds(shape, n):
    x = draws(shape, n)
    fit = fit_gpd(x, 0)
    c, _, scale = stats.genpareto.fit(x, shape, floc=0, scale=3.0)
    assert (fit.shape, fit.scale) == pytest.approx((c, scale), abs=2e-3)
    assert stats.genpareto.nnlf((fit.shape, 0, fit.scale), x) <= (
        stats.genpareto.nnlf((c, 0, scale), x) + 1e-9
    )


@given(st.floats(-0.2, 2), st.floats(-12, 12), st.integers(0, 99))
def test_the_unit_of_money_has_no_effect(shape, log_unit, seed):
    x, unit = 1 + draws(shape, 150, seed), 10**log_unit
    fit, other = fit_gpd(x, 1), fit_gpd(x * unit, unit)
    assert other.shape == pytest.approx(fit.shape, abs=1e-5)
    assert other.scale / unit == pytest.approx(fit.scale, rel=1e-5)
    assert other.shape_standard_error == pytest.approx(fit.shape_standard_error, rel=1e-3)


@pytest.mark.parametrize("shape", [0.0, 1.0])
def test_standard_errors_approach_the_fisher_information(shape):
    fit = fit_gpd(draws(shape, 20_000), 0)
    assert fit.shape_standard_error == pytest.approx((1 + shape) / 20_000**0.5, rel=0.04)
    assert fit.scale_standard_error == pytest.approx(3 * ((1 + shape) / 10_000) ** 0.5, rel=0.04)


def test_profile_interval_ends_where_the_likelihood_has_fallen_enough():
    x = draws(0.6, 60)
    fit = fit_gpd(x, 0)
    best = stats.genpareto.nnlf((fit.shape, 0, fit.scale), x)
    for end in fit.shape_interval(0.9):
        profile = optimize.minimize_scalar(
            lambda s, end=end: stats.genpareto.nnlf((end, 0, s), x), bounds=(0.1, 50)
        )
        assert 2 * (profile.fun - best) == pytest.approx(stats.chi2.ppf(0.9, 1), abs=1e-4)


def test_an_irregular_shape_has_no_standard_error_but_has_an_interval():
    fit = fit_gpd(draws(-0.75, 500), 0)
    low, high = fit.shape_interval()
    assert np.isnan(fit.shape_standard_error)
    assert -1 <= low < fit.shape < high < -0.5


def test_a_value_equal_to_the_threshold_but_for_rounding_is_no_excess():
    assert excesses_over([0.1 + 0.2, 1.3], 0.3) == pytest.approx([1.0])


@pytest.mark.parametrize(
    ("values", "threshold", "reason"),
    [
        (np.arange(30.0), 25, "too few values: 4 of 30.*at least 10.*below 20"),
        ([1.0, 2.0], 0, "More data is needed"),
        ([1.0, 2.0] * 20, 0, "too few different values"),
        ([1.0, np.nan], 0, "finite"),
        ([], 0, "list of numbers"),
        (np.arange(30.0), np.nan, "threshold must be a finite"),
        (np.minimum(np.arange(1.0, 60), 10), 0, "upper bound"),
    ],
)
def test_unusable_samples_are_refused(values, threshold, reason):
    with pytest.raises(DataError, match=reason):
        fit_gpd(values, threshold)


def test_questions_outside_the_tail_are_refused():
    tail = GpdTail(10, 0.1, 0.5, 1)
    with pytest.raises(DataError, match="below its threshold"):
        tail.layer_mean(5, 20)
    with pytest.raises(DataError, match=r"at most 0\.1"):
        tail.exceeded_with(0.2)
    with pytest.raises(DataError, match="positive scale"):
        GpdTail(10, 0.1, 0.5, 0)
