import numpy as np
import pytest
from scipy import integrate, stats

from catlib.finance.treaties import ExcessOfLoss
from catlib.io.elt import read_elt
from catlib.losses.exact import against_exact, event_sizes
from catlib.losses.years import simulate_years
from catlib.stats import risk
from tests.support.portfolio import elt_of

PERIODS = np.array([2, 5, 10, 50, 200, 1_000])


@pytest.mark.parametrize("rate", [0.01, 0.5, 40])
def test_one_fixed_loss_gives_poisson_quantiles(rate):
    sizes = event_sizes(elt_of(rate=[rate], mean=7))
    counts = stats.poisson.ppf(1 - 1 / PERIODS, rate)
    assert sizes.aep(PERIODS) == pytest.approx(7 * counts, rel=1e-3)
    assert sizes.oep(PERIODS).tolist() == (7 * (counts > 0)).tolist()
    assert sizes.mean_annual_maximum == pytest.approx(7 * -np.expm1(-rate))


def test_one_beta_loss_gives_its_own_quantiles():
    law = stats.beta(0.7, 30, scale=1_000)
    sizes = event_sizes(elt_of(rate=[3], mean=law.mean(), sd=law.std(), exposure=1_000))
    assert sizes.oep(PERIODS) == pytest.approx(law.isf(-np.log1p(-1 / PERIODS) / 3), rel=2e-3)


def test_rows_of_an_event_convolve():
    a, b = stats.beta(2, 9, scale=100), stats.beta(3, 2, scale=40)
    means, sds = [a.mean(), b.mean(), 5], [a.std(), b.std(), 0]
    elt = elt_of(event_id=1, line=list("abc"), rate=1, mean=means, sd=sds, exposure=[100, 40, 5])
    loss = event_sizes(elt).oep(200)
    beyond = integrate.quad(lambda y: b.pdf(y) * a.sf(loss - 5 - y), 0, 40)[0]
    assert -np.expm1(-beyond) == pytest.approx(1 / 200, rel=5e-3)


def test_the_aggregate_manual_layer():
    elt = elt_of(rate=1.6 / 3, mean=[100, 200, 1_100], sd=[100, 150, 600], exposure=2_500)
    layer = ExcessOfLoss(1_000, 1_000)
    assert event_sizes(elt).map(layer.ceded).annual_mean == pytest.approx(154.21, abs=0.01)


def test_moments_survive_extreme_shapes():
    elt = elt_of(rate=[1, 1, 1, 0], mean=[1, 50, 50, 9], sd=[9.9, 50, 1e-3, 1], exposure=100)
    sizes = event_sizes(elt)
    assert sizes.annual_mean == pytest.approx(elt.aal, rel=1e-6)
    assert sizes.annual_sd == pytest.approx(elt.annual_sd, rel=1e-3)


def test_a_wrong_curve_is_far():
    sample = np.random.default_rng(1).exponential(size=20_000)
    found = against_exact(sample, np.log([10, 10]) * [1, 1.1], [10, 10])
    assert found["far"].tolist() == [False, True]


def test_us_hurricane_simulation_agrees_with_the_exact_distribution(reference_data):
    elt = read_elt(reference_data / "elt" / "UShurricane.csv.gz")
    sizes, years = event_sizes(elt), simulate_years(elt, 100_000, np.random.default_rng(1))
    assert (sizes.annual_mean, sizes.annual_sd) == pytest.approx((6_309_377.06, 5_116_657.73))
    totals = years.annual_total()
    for sample, moment in (
        (totals, sizes.annual_mean),
        ((totals - totals.mean()) ** 2, sizes.annual_sd**2),
    ):
        low, high = risk.mean(sample).interval(0.99)
        assert low < moment < high
    for sample, exact in ((totals, sizes.aep), (years.annual_maximum(), sizes.oep)):
        # Twelve intervals at 99.5% hold together about 19 times in 20.
        curve = risk.exceedance_curve(sample, PERIODS, confidence=0.995)
        assert np.all((curve["lower"] <= exact(PERIODS)) & (exact(PERIODS) <= curve["upper"]))
