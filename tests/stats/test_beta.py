import numpy as np
import pytest
from scipy import special, stats

from catlib.stats.beta import TOLERANCE, BetaQuantiles, beta_shapes
from catlib.stats.errors import DataError


def test_shapes_give_back_the_moments():
    law = stats.beta(*beta_shapes(0.2, 0.3))
    assert (law.mean(), law.std()) == pytest.approx((0.2, 0.3))


@pytest.mark.parametrize(
    ("alphas", "betas", "fast_share"),
    [
        ((0.1, 30), (2, 1e6), 0.99),
        ((1e-4, 0.1), (1, 1e4), 0.1),
        ((0.01, 5), (0.01, 5), 0.3),
        ((1e3, 1e5), (1e3, 1e5), 0.99),
        ((1e-8, 1e-6), (1e-8, 1e-6), 0),
    ],
)
def test_quantiles_keep_their_tolerance(alphas, betas, fast_share):
    rng = np.random.default_rng(1)
    alpha, beta = (np.exp(rng.uniform(*np.log(bounds), 2000)) for bounds in (alphas, betas))
    law, probability = rng.integers(2000, size=20_000), special.ndtr(rng.uniform(-5, 5, 20_000))
    quantiles = BetaQuantiles(alpha, beta)
    exact = special.betaincinv(alpha[law], beta[law], probability)
    allowed = TOLERANCE * (exact + (alpha / (alpha + beta))[law])
    assert np.all(np.abs(quantiles(law, probability) - exact) <= allowed)
    assert quantiles.tabulated_share >= fast_share


def test_ends_of_the_range():
    assert BetaQuantiles([2], [5])(np.array([0, 0]), np.array([0.0, 1.0])).tolist() == [0, 1]


def test_refusals():
    with pytest.raises(DataError, match="sd"):
        beta_shapes(0.5, 0.5)
    with pytest.raises(DataError, match="above zero"):
        BetaQuantiles([0], [1])
