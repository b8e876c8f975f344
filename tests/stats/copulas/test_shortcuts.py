import numpy as np
import pytest
from scipy import special, stats

from catlib.stats import copulas
from catlib.stats.copulas import hrt, ranks
from catlib.stats.copulas._latent import Latent


@pytest.mark.parametrize("df", [1, 2.5, 15, 1e6])
def test_tabulated_student_draws_are_scipys(df):
    copula = copulas.Student(copulas.equicorrelation(0.5, 3), df)
    exact = special.stdtr(df, copula.sample_scores(20_000, np.random.default_rng(1)))
    np.testing.assert_allclose(copula.sample(20_000, np.random.default_rng(1)), exact, 0, 1e-12)


def plain_ghk(row, u, censored, matrix, df, points):
    """One row's log copula density and E[r^2 z z'], with SciPy's functions throughout."""
    d, k = len(u), (~censored).sum()
    margin = stats.norm() if np.isinf(df) else stats.t(df)
    order = np.argsort(np.where(censored, u, -1), kind="stable")
    scores, matrix = margin.ppf(u)[order], matrix[np.ix_(order, order)]
    factor = np.linalg.cholesky(matrix)
    known, scale = np.linalg.solve(factor[:k, :k], scores[:k]), np.ones(points)
    if np.isfinite(df):
        squares = stats.chi2.ppf((np.arange(points) + 0.5) / points, df + k)
        scale = np.sqrt((squares if k < d else df + d + 0 * squares) / (df + known @ known))
    normals, log_weight = np.zeros((d, points)), np.zeros(points)
    normals[:k] = np.outer(known, scale)
    for j, prime in zip(range(k, d), [2, 3, 5, 7, 11], strict=False):
        position = (row * points + np.arange(1, points + 1)) * np.sqrt(prime)
        log_chance = special.log_ndtr((scores[j] * scale - factor[j] @ normals) / factor[j, j])
        normals[j] = special.ndtri_exp(log_chance + np.log(np.abs(2 * (position % 1) - 1)))
        log_weight += log_chance
    log_density = special.logsumexp(log_weight) - np.log(points)
    if k:
        joint = stats.multivariate_t(shape=matrix[:k, :k], df=df)
        log_density += joint.logpdf(scores[:k]) - margin.logpdf(scores[:k]).sum()
    scaled = (factor @ normals)[np.argsort(order)]
    return log_density, (scaled * special.softmax(log_weight)) @ scaled.T


@pytest.mark.parametrize("df", [1.5, 8, np.inf])
@pytest.mark.parametrize("noise", [2, 0.03])  # Near a singular matrix, limits are far in the tail
def test_the_compiled_simulator_is_the_plain_one(df, noise):
    rng = np.random.default_rng(1)
    matrix = np.corrcoef(rng.normal(size=40) + noise * rng.normal(size=(5, 40)))
    u = rng.random((40, 5))
    censored = rng.random(u.shape) < np.linspace(0, 1, 40)[:, None]
    u[-1] = 1e-14 if np.isinf(df) else 1e-6
    plain = [plain_ghk(row, u[row], censored[row], matrix, df, 16) for row in range(40)]
    densities, scatters = zip(*plain, strict=True)
    latent = Latent(u, censored, 16)
    latent.log_copula_density(matrix, 3.0)  # What it keeps of another df must not be used
    np.testing.assert_allclose(latent.log_copula_density(matrix, df), densities, 1e-8, 1e-7)
    np.testing.assert_allclose(latent.expected_scatter(matrix, df), np.mean(scatters, 0), 1e-7)


def test_a_chance_too_small_for_a_float_keeps_its_logarithm():
    found = copulas.Gaussian(np.eye(40)).log_density(np.full(40, 1e-14), censored=True)
    assert found[0] == pytest.approx(40 * np.log(1e-14), abs=1e-6)


@pytest.mark.parametrize("spread", [1, 20, 300])
def test_the_product_under_hrts_integral_is_the_sum_of_logarithms(spread):
    log_c = np.random.default_rng(1).uniform(-spread, spread, (6, 50))
    log_c[0, ::2], log_v = np.inf, np.linspace(-9, 4, 30)
    plain = np.log(-np.expm1(-np.exp(log_c[:, :, None] + log_v))).sum(axis=0)
    np.testing.assert_allclose(hrt._log_product(log_c, log_v), plain, 1e-12, 1e-12)


@pytest.mark.parametrize("n_sample", [1, 64, 65, 700])
def test_sets_of_bits_count_as_comparisons_do(n_sample, monkeypatch):
    monkeypatch.setattr(ranks, "_WORDS_AT_ONCE", 500)
    rng = np.random.default_rng(1)
    points, sample = rng.integers(12, size=(50, 4)), rng.integers(10, size=(n_sample, 4))
    expected = (sample[None] <= points[:, None]).all(axis=2).sum(axis=1)
    np.testing.assert_array_equal(ranks.count_below(points, sample), expected)
