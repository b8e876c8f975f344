import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, stats

from catlib.data import published
from catlib.stats.errors import DataError
from catlib.stats.pareto import (
    HillEstimate,
    TruncatedPareto,
    hill,
    hill_path,
    hill_under_rounding,
    log_log_slope,
    truncated_alpha,
)

SAMPLE = stats.pareto.rvs(0.9, scale=2, size=300, random_state=1)


def test_hill_is_the_maximum_likelihood_estimate():
    assert hill(SAMPLE, 2).alpha == pytest.approx(stats.pareto.fit(SAMPLE, floc=0, fscale=2)[0])


@given(st.floats(-12, 12))
def test_the_unit_of_money_has_no_effect_even_on_ties(log_unit):
    unit = 10**log_unit
    values = np.array([3.3, 3.3, 4.0, 5.0, 7.5, 12.6, 44.0, 1.0])
    estimate = hill(values / 7 * unit * 7, 3.3 * unit)
    assert (estimate.n, estimate.alpha) == pytest.approx((7, hill(values, 3.3).alpha))


def test_exact_interval_covers_at_its_level_in_small_samples():
    samples = stats.pareto.rvs(1.5, size=(4000, 8), random_state=1)
    low, high = np.transpose([hill(x, 1).exact_interval(0.9) for x in samples])
    assert np.mean((low < 1.5) & (high > 1.5)) == pytest.approx(0.9, abs=3 * 0.0047)


@pytest.mark.parametrize("row", published("pareto_tail")["table_3"])
def test_intervals_of_the_papers_table_3_follow_from_its_alpha_and_n(row):
    interval = HillEstimate(row["alpha"], row["n"], row["threshold"]).approximate_interval()
    # The printed alpha is rounded to 0.005, which the upper end can double.
    assert interval == pytest.approx(row["interval"], abs=0.016)


def test_hill_path_repeats_hill_at_each_threshold():
    path = hill_path(np.r_[0.0, SAMPLE], max_points=20)
    assert (path.n.min(), path.n.max()) == (5, 300)
    ordered = np.sort(SAMPLE)[::-1]
    expected = [1 / np.log(ordered[:n] / ordered[n - 1]).mean() for n in path.n]
    assert path.alpha.tolist() == pytest.approx(expected)


def test_lowering_the_threshold_by_half_a_step_undoes_rounding():
    rounded = np.round(stats.pareto.rvs(1.0, scale=0.5, size=400_000, random_state=1), 1)
    alpha = {name: fit.alpha for name, fit in hill_under_rounding(rounded, 1.0).items()}
    assert alpha["dropped"] < 0.97 and alpha["kept"] > 1.03
    assert alpha["rounded"] == pytest.approx(1.0, abs=0.007)
    assert list(hill_under_rounding(SAMPLE, 2)) == ["kept"]


def test_slope_of_exact_pareto_quantiles_is_minus_alpha():
    assert log_log_slope((50 / np.arange(1, 51)) ** (1 / 0.8), 1) == pytest.approx(-0.8)


@pytest.mark.parametrize("alpha", [0.5, 1 - 1e-10, 1.0, 1.7, 2.0, 6.0])
def test_truncated_pareto_matches_scipy_and_quadrature(alpha):
    law, peer = TruncatedPareto(alpha, 6, 100), stats.truncpareto(alpha, 100 / 6, scale=6)
    assert law.survival([1, 6, 20, 100, 200]) == pytest.approx(peer.sf([1, 6, 20, 100, 200]))
    assert law.exceeded_with([0, 0.3, 1]) == pytest.approx(peer.isf([0, 0.3, 1]))
    assert law.mean == pytest.approx(peer.expect())
    assert law.variance == pytest.approx(peer.expect(lambda x: (x - law.mean) ** 2))
    for lower, upper in [(2, 4), (2, 50), (10, 30), (10, np.inf), (150, 200), (150, np.inf)]:
        for k in (1, 2):
            area, _ = integrate.quad(
                lambda x, k=k, a=lower: k * (x - a) ** (k - 1) * peer.sf(x),
                lower,
                min(upper, 300),
                points=[6, 100],
            )
            assert law.layer_moment(k, lower, upper) == pytest.approx(area, abs=1e-7)


def test_bins_keep_the_mean_and_nearly_the_variance():
    law = TruncatedPareto(0.9, 1, 100)
    values, mass = law.discretised()
    assert (mass.sum(), mass @ values) == pytest.approx((1, law.mean), rel=1e-10)
    assert mass @ (values - law.mean) ** 2 == pytest.approx(law.variance, rel=1e-6)


def test_truncated_alpha_is_free_of_the_bias_that_a_maximum_gives_hill():
    x = stats.truncpareto.ppf((np.arange(2000) + 0.5) / 2000, 0.8, 30)
    assert truncated_alpha(x, 1, 30) == pytest.approx(0.8, abs=1e-3)
    assert hill(x, 1).alpha > 0.95
    assert truncated_alpha(x, 1, 1e30) == pytest.approx(hill(x, 1).alpha)
    assert truncated_alpha(x, 1, 20) is None
    assert truncated_alpha([20, 25, 26, 28, 29], 1, 30) is None


def test_equations_9_and_15_of_the_paper_hold_at_alpha_one():
    law, log = TruncatedPareto(1, 1, 100), np.log(100)
    assert law.mean == pytest.approx(100 * log / 99)
    assert law.variance == pytest.approx(100 * (1 - 100 * log**2 / 99**2))


@pytest.mark.parametrize(
    ("values", "threshold", "reason"),
    [
        (SAMPLE, 1e9, "too few values: 0 of 300"),
        (SAMPLE, 0, "positive"),
        ([2.0] * 8, 2, "all equal"),
        ([3.0] * 8, 2, "all equal"),
    ],
)
def test_unusable_thresholds_are_refused(values, threshold, reason):
    with pytest.raises(DataError, match=reason):
        hill(values, threshold)


def test_a_maximum_below_the_minimum_is_refused():
    with pytest.raises(DataError, match=r"maximum \(2\) must be finite and above minimum \(6\)"):
        TruncatedPareto(1, 6, 2)
