import numpy as np
import pytest
from scipy import stats

from catlib.stats import copulas
from catlib.stats.errors import DataError
from tests.support.copulas import example


@pytest.mark.parametrize("family", copulas.FAMILIES)
def test_samples_follow_the_distribution_function(family):
    copula, n = example(family, 11), 40_000
    sample = copula.sample(n, np.random.default_rng(1))
    assert stats.kstest(sample[:, 7], "uniform").pvalue > 0.001
    points = np.array([np.full(11, 0.6), np.full(11, 0.95), np.linspace(0.3, 0.99, 11)])
    counted = [(sample <= point).all(axis=1).mean() for point in points]
    chance = copula.cdf(points)
    assert np.all(np.abs(counted - chance) < 4 * np.sqrt(chance * (1 - chance) / n))


@pytest.mark.parametrize("family", copulas.FAMILIES)
def test_tau_and_tails_match_a_sample(family):
    copula = example(family, 2)
    sample = copula.sample(200_000, np.random.default_rng(1))
    assert stats.kendalltau(*sample[:20_000].T)[0] == pytest.approx(copula.kendall_tau, abs=0.015)
    for seen, limit in zip(
        copulas.empirical_tail_dependence(sample, 0.002), copula.tail_dependence, strict=True
    ):
        assert seen == pytest.approx(limit, abs=0.07) if limit else seen < 0.3


@pytest.mark.parametrize("family", copulas.ONE_PARAMETER)
@pytest.mark.parametrize("excess", [1e-4, 490])
def test_margins_stay_uniform_at_the_extremes_of_theta(family, excess):
    kind = copulas.ONE_PARAMETER[family]
    copula = kind(kind.independence_theta + excess, 3)
    sample = copula.sample(5000, np.random.default_rng(1))
    assert stats.kstest(sample[:, 0], "uniform").pvalue > 0.001
    assert stats.kendalltau(*sample.T[:2])[0] == pytest.approx(copula.kendall_tau, abs=0.03)


def test_gumbel_at_one_is_independence():
    copula = copulas.Gumbel(1, 4)
    sample = copula.sample(100, np.random.default_rng(1))
    np.testing.assert_allclose(copula.log_density(sample), 0, atol=1e-12)


@pytest.mark.parametrize("family", copulas.ONE_PARAMETER)
def test_multivariate_tau_matches_a_sample(family):
    copula = example(family, 11)
    sample = copula.sample(4000, np.random.default_rng(1))
    assert copulas.multivariate_tau(sample) == pytest.approx(copula.multivariate_tau, abs=0.02)


@pytest.mark.parametrize("theta", [1.01, 2.5, 400])
def test_multivariate_tau_in_three_dimensions_is_the_pairs(theta):
    assert copulas.Gumbel(theta, 3).multivariate_tau == pytest.approx(1 - 1 / theta, abs=1e-8)


def test_figures_of_the_thesis():
    assert copulas.theta_from_tau("clayton", 0.41611, 11) == pytest.approx(2.639, abs=5e-4)
    assert copulas.Clayton(2.63903).tail_dependence[0] == pytest.approx(0.7690, abs=5e-5)
    assert copulas.Gumbel(2.5).tail_dependence[1] == pytest.approx(0.6805, abs=5e-5)
    assert copulas.theta_from_tau("gumbel", 0.7) == pytest.approx(3.33, abs=0.005)
    assert copulas.theta_from_tau("clayton", 0.7) == pytest.approx(4.67, abs=0.005)
    assert copulas.theta_from_tau("frank", 0.7) == pytest.approx(11.4, abs=0.05)
    gaussian = copulas.Gaussian(copulas.equicorrelation(0.89, 2))
    assert gaussian.kendall_tau == pytest.approx(0.7, abs=0.005)


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: copulas.Gumbel(0.5), "at least 1"),
        (lambda: copulas.Clayton(0), "above 0"),
        (lambda: copulas.HRT(np.nan), "above 0"),
        (lambda: copulas.Frank(-1, 3), "two dimensions"),
        (lambda: copulas.Frank(1e6), "at most 500"),
        (lambda: copulas.Independent(1), "at least 2"),
        (lambda: copulas.Student(np.eye(2), 0), "degrees_of_freedom"),
        (lambda: copulas.Gaussian(copulas.equicorrelation(-0.9, 3)), "positive definite"),
        (lambda: copulas.theta_from_tau("gaussian", 0.5), "one of clayton"),
    ],
)
def test_refusals(build, message):
    with pytest.raises(DataError, match=message):
        build()
