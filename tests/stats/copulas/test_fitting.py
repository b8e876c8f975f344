import numpy as np
import pandas as pd
import pytest
from scipy import special

from catlib.stats import copulas
from catlib.stats.errors import DataError
from tests.support.copulas import example, with_zeros

PARAMETRIC = copulas.FAMILIES[1:-1]


def assert_recovered(found, true):
    """Tolerances are about three standard errors at 2,000 points."""
    if isinstance(true, copulas.OneParameter):
        assert found.theta == pytest.approx(true.theta, rel=0.12 if true.dimension == 2 else 0.08)
    else:
        np.testing.assert_allclose(found.correlation, true.correlation, atol=0.1)
        assert 1 / found.degrees_of_freedom == pytest.approx(1 / true.degrees_of_freedom, abs=0.1)


@pytest.mark.parametrize("family", PARAMETRIC)
@pytest.mark.parametrize("dimension", [2, 5, 11])
@pytest.mark.parametrize("method", ["cml", "ifm", "tau"])
def test_parameters_are_recovered(family, dimension, method):
    true = example(family, dimension)
    losses = np.exp(15 + special.ndtri(true.sample(2000, np.random.default_rng(1))))
    assert_recovered(copulas.fit(family, losses, method).copula, true)


@pytest.mark.parametrize("family", PARAMETRIC)
@pytest.mark.parametrize("dimension", [2, 11])
def test_parameters_are_recovered_through_zeros(family, dimension):
    true = example(family, dimension)
    losses = with_zeros(true.sample(2000, np.random.default_rng(1)))
    assert_recovered(copulas.fit(family, losses).copula, true)


def test_average_ranks_would_bias_the_fit():
    losses = with_zeros(example("gaussian", 5).sample(4000, np.random.default_rng(1)))
    censored, averaged = (
        np.diag(copulas.fit("gaussian", losses, ties=ties).copula.correlation, 1).mean()
        for ties in ("censor", "average")
    )
    assert averaged < 0.67
    assert censored == pytest.approx(0.7, abs=0.015)


def test_given_margins_make_a_plain_likelihood_fit():
    u = example("gumbel", 3).sample(500, np.random.default_rng(1))
    found = copulas.fit("gumbel", u, "ifm", margins=[lambda x: x] * 3)
    grid = np.linspace(1.5, 2.5, 201)
    likelihoods = [copulas.Gumbel(theta, 3).log_density(u).sum() for theta in grid]
    assert found.copula.theta == pytest.approx(grid[np.argmax(likelihoods)], abs=0.005)
    assert found.aic == pytest.approx(2 - 2 * max(likelihoods), abs=0.05)


def test_a_loss_margin_finds_its_law_and_its_zeros():
    losses = np.append(np.zeros(1000), np.random.default_rng(1).gamma(5, 1e6, 3000))
    margin = copulas.fit_loss_margin(losses)
    assert (margin.law, margin.chance_of_zero) == ("gamma", 0.25)
    assert margin.cdf(5e6) == pytest.approx(0.25 + 0.75 * special.gammainc(5, 5), abs=0.02)


@pytest.mark.parametrize("method", ["cml", "tau"])
def test_only_frank_follows_negative_dependence(method):
    u = copulas.Frank(-5).sample(2000, np.random.default_rng(1))
    assert copulas.fit("frank", u, method).copula.theta == pytest.approx(-5, rel=0.1)
    assert copulas.fit("gumbel", u, method).copula.theta == pytest.approx(1, abs=0.001)


@pytest.mark.parametrize("family", ["gaussian", "student"])
def test_identical_columns_are_repaired(family):
    u = example("gaussian", 2).sample(100, np.random.default_rng(1))
    found = copulas.fit(family, u[:, [0, 0, 1]])
    assert found.repair.repaired
    assert found.copula.correlation[0, 1] > 0.9999


def test_danish_fire_losses_with_their_zeros(reference_data):
    parts = pd.read_csv(reference_data / "losses" / "danishmulti.csv")
    parts = parts[["Building", "Contents", "Profits"]]
    assert (parts == 0).any().all()
    for method in ("tau", "ifm", "cml"):
        fits = {family: copulas.fit(family, parts, method) for family in PARAMETRIC}
        assert all(np.isfinite(found.aic) for found in fits.values())
    signs = np.sign(copulas.correlation_matrix(parts, "kendall"))
    np.testing.assert_array_equal(np.sign(fits["gaussian"].copula.correlation), signs)
    assert fits["student"].aic < fits["gaussian"].aic < fits["clayton"].aic


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        (pd.DataFrame({"a": range(9), "b": 0}), {}, "Column b never varies"),
        ([[1, 2], [np.nan, 3], [2, 1]], {}, "missing"),
        (np.arange(9), {}, "2 columns"),
        (np.eye(3), {}, "at least 6 rows"),
        (np.eye(9, 2), {"method": "mle"}, "method must be"),
        (np.eye(9, 2), {"ties": "drop"}, "ties must be"),
        (np.eye(9, 2), {"method": "ifm"}, "3 different"),
        (np.eye(9, 2), {"method": "ifm", "margins": [np.exp] * 2}, "from 0 to 1"),
    ],
)
def test_refusals(data, options, message):
    with pytest.raises(DataError, match=message):
        copulas.fit("gumbel", data, **options)
