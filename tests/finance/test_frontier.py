from dataclasses import astuple

import numpy as np
import pytest
from scipy import optimize

from catlib.errors import InputError
from catlib.finance.cat_bond import BondRisk
from catlib.finance.frontier import Market, blended_risk, normal_risk
from catlib.stats.risk import tail_value_at_risk, value_at_risk

CORRELATION = [[1, 0.1, 0.5], [0.1, 1, 0.3], [0.5, 0.3, 1]]
MARKET = Market.from_volatilities([0.08, 0.04, 0.06], [0.16, 0.05, 0.12], CORRELATION)
WITH_BOND = MARKET.with_independent_asset(0.09, 0.13)
RISK = BondRisk(np.array([0.0, 0.4, 1.0]), np.array([0.98, 0.005, 0.015]))


def optimum(cost, n, *equalities):
    constraints = [{"type": "eq", "fun": f} for f in (lambda w: w.sum() - 1, *equalities)]
    return optimize.minimize(cost, np.full(n, 1 / n), constraints=constraints, tol=1e-14)


@pytest.mark.parametrize("market", [MARKET, WITH_BOND])
@pytest.mark.parametrize("mean", [0.03, 0.06, 0.11])
def test_frontier_agrees_with_a_numerical_optimiser(market, mean):
    best = optimum(
        lambda w: w @ market.covariance @ w, market.mean.size, lambda w: w @ market.mean - mean
    )
    assert market.frontier_weights(mean) == pytest.approx(best.x, abs=1e-5)
    assert market.frontier(mean) == pytest.approx(best.fun**0.5)


def test_least_risk_and_best_sharpe_ratio_agree_with_a_numerical_optimiser():
    least = optimum(MARKET.volatility, 3)
    assert MARKET.least_risk_weights() == pytest.approx(least.x, abs=1e-5)
    best = optimum(lambda w: -(w @ MARKET.mean - 0.03) / MARKET.volatility(w), 3)
    assert MARKET.best_sharpe_ratio(0.03) == pytest.approx(-best.fun)


def test_an_independent_asset_adds_its_squared_sharpe_ratio_and_never_hurts():
    gain = WITH_BOND.best_sharpe_ratio(0.03) ** 2 - MARKET.best_sharpe_ratio(0.03) ** 2
    assert gain == pytest.approx((0.06 / 0.13) ** 2)
    means = np.linspace(0, 0.15, 16)
    assert np.all(WITH_BOND.frontier(means) <= MARKET.frontier(means))


def test_with_no_bond_the_blend_is_normal():
    blend = blended_risk(0.06, 0.1, RISK, 0.1, 0.0, 0.99)
    assert astuple(blend) == pytest.approx(astuple(normal_risk(0.06, 0.1, 0.99)))
    assert blend.tail_value_at_risk == pytest.approx(0.26652 - 0.06, abs=1e-5)


def test_the_bond_alone_by_hand():
    alone = blended_risk(0.06, 0.1, RISK, 0.1, 1.0, 0.975)
    assert alone.value_at_risk == pytest.approx(-0.1)
    assert alone.tail_value_at_risk == pytest.approx(0.017 / 0.025 - 0.1)


def test_a_blend_agrees_with_simulation():
    rng, n = np.random.default_rng(1), 400_000
    lost = rng.choice(RISK.shares, n, p=RISK.probabilities)
    loss = -(0.3 * (0.1 - lost) + 0.7 * rng.normal(0.06, 0.1, n))
    blend = blended_risk(0.06, 0.1, RISK, 0.1, 0.3, 0.99)
    assert (blend.mean, blend.volatility) == pytest.approx((-loss.mean(), loss.std()), abs=5e-4)
    for exact, simulated in [
        (blend.value_at_risk, value_at_risk(loss, 0.99)),
        (blend.tail_value_at_risk, tail_value_at_risk(loss, 0.99)),
    ]:
        assert exact == pytest.approx(simulated.value, abs=3 * simulated.standard_error)


@pytest.mark.parametrize(
    ("mean", "volatility", "correlation", "reason"),
    [
        ([0.05], [0.1], 0, "at least two assets"),
        ([0.05, 0.05], [0.1, 0.2], 0, "different mean"),
        ([0.05, 0.06], [0.1], 0, "one volatility"),
        ([0.05, 0.06], [0.1, 0.2], 1, "positive definite"),
        ([0.05, 0.06, 0.07], [0.1, 0.2, 0.3], -0.9, "positive definite"),
        ([0.05, 0.06], [0.1, 0.2], [[1, 0.2], [0.3, 1]], "symmetric"),
        ([0.05, 0.06], [0.1, 0.2], [[1, 0.2], [1]], "2 rows"),
    ],
)
def test_impossible_markets_are_refused(mean, volatility, correlation, reason):
    with pytest.raises(InputError, match=reason):
        Market.from_volatilities(mean, volatility, correlation)
