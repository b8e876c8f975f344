"""Densities against mpmath, which differentiates each generator numerically in high precision."""

from itertools import combinations

import mpmath as mp
import numpy as np
import pytest
from scipy import stats

from catlib.stats import copulas
from catlib.stats.errors import DataError
from tests.support.copulas import banded, example

D = 11
POINTS = np.array(
    [
        np.linspace(0.1, 0.9, D),
        np.linspace(0.49, 0.51, D),
        np.geomspace(1e-12, 1e-9, D),
        1 - np.geomspace(1e-12, 1e-9, D),
        np.resize([1e-10, 1 - 1e-10, 0.5], D),
    ]
)
GENERATORS = {
    "clayton": (lambda u, a: u**-a - 1, lambda t, a: (1 + t) ** (-1 / a)),
    "gumbel": (lambda u, a: (-mp.log(u)) ** a, lambda t, a: mp.exp(-(t ** (1 / a)))),
    "frank": (
        lambda u, a: -mp.log(mp.expm1(-a * u) / mp.expm1(-a)),
        lambda t, a: -mp.log1p(mp.expm1(-a) * mp.exp(-t)) / a,
    ),
}


def archimedean(family, theta, observed, censored=()):
    """The derivative of the copula along the observed coordinates."""
    phi, psi = GENERATORS[family]
    theta, small = mp.mpf(theta), mp.mpf("1e-15")
    t = mp.fsum(phi(u, theta) for u in [*observed, *censored])
    step = small * (min(t, 1) if family == "frank" else t)
    slopes = [mp.diff(lambda x: phi(x, theta), u, h=small * min(u, 1 - u)) for u in observed]
    return mp.diff(lambda x: psi(x, theta), t, len(observed), h=step) * mp.fprod(slopes)


def exact_log_density(family, theta, observed, censored=()):
    # A large theta needs more digits, since terms as small as exp(-theta) matter.
    extra = 3 * abs(theta) if len(censored) else abs(theta) * (family == "frank")
    with mp.workdps(45 + int(extra)):
        observed, censored = [list(map(mp.mpf, part)) for part in (observed, censored)]
        if family != "hrt":
            return float(mp.log(archimedean(family, theta, observed, censored)))
        observed, censored = [1 - u for u in observed], [1 - u for u in censored]
        terms = [
            (-1) ** size * archimedean("clayton", theta, observed, subset)
            for size in range(len(censored) + 1)
            for subset in combinations(censored, size)
        ]
        return float(mp.log(mp.fsum(terms)))


@pytest.mark.parametrize("family", copulas.ONE_PARAMETER)
@pytest.mark.parametrize("excess", [0.001, 1.5, 50, 200])
def test_archimedean_and_hrt_in_eleven_dimensions(family, excess):
    kind = copulas.ONE_PARAMETER[family]
    copula = kind(kind.independence_theta + excess, D)
    expected = [exact_log_density(family, copula.theta, point) for point in POINTS]
    np.testing.assert_allclose(copula.log_density(POINTS), expected, rtol=1e-11, atol=1e-9)


@pytest.mark.parametrize("family", copulas.ONE_PARAMETER)
@pytest.mark.parametrize("theta", [1.01, 4, 30])
def test_censored_coordinates(family, theta):
    point, censored = np.roll(POINTS[0], 4), np.arange(D) % 3 == 0
    ours = copulas.ONE_PARAMETER[family](theta, D).log_density(point, censored)
    expected = exact_log_density(family, theta, point[~censored], point[censored])
    assert ours[0] == pytest.approx(expected, abs=1e-7)


@pytest.mark.parametrize("censored", [[False, False], [True, False], [True, True]])
def test_frank_with_negative_dependence(censored):
    point, mask = np.array([0.2, 0.7]), np.array(censored)
    expected = exact_log_density("frank", -8, point[~mask], point[mask])
    assert copulas.Frank(-8).log_density(point, mask)[0] == pytest.approx(expected, abs=1e-12)


def exact_score(u, df):
    if u > 0.5:
        return -exact_score(1 - u, df)
    if df is None:
        return mp.sqrt(2) * mp.erfinv(2 * u - 1)
    if u == 0.5:
        return mp.mpf(0)

    def gap(x):
        return mp.log(mp.betainc(df / 2, 0.5, 0, df / (df + x * x), regularized=True) / (2 * u))

    start = stats.t.ppf(float(u), df)
    return mp.findroot(gap, (start, start * 1.0001))


def exact_spherical(distance, k, df):
    if df is None:
        return mp.exp(-distance / 2) / (2 * mp.pi) ** (k / 2)
    constant = mp.gamma((df + k) / 2) / mp.gamma(df / 2) / (df * mp.pi) ** (k / 2)
    return constant * (1 + distance / df) ** (-(df + k) / 2)


@pytest.mark.parametrize("df", [None, 2.5, 30])
@pytest.mark.parametrize("neighbours", [0.5, 0.999])
def test_elliptical_in_eleven_dimensions(df, neighbours):
    matrix = banded(D, neighbours)
    copula = copulas.Gaussian(matrix) if df is None else copulas.Student(matrix, df)
    with mp.workdps(40):
        inverse, determinant = mp.matrix(matrix) ** -1, mp.det(mp.matrix(matrix))
        for point in POINTS:
            x = mp.matrix([exact_score(mp.mpf(u), df) for u in point])
            joint = exact_spherical((x.T * inverse * x)[0], D, df) / mp.sqrt(determinant)
            expected = mp.log(joint / mp.fprod(exact_spherical(v * v, 1, df) for v in x))
            assert copula.log_density(point)[0] == pytest.approx(float(expected), 1e-9, 1e-9)


@pytest.mark.parametrize("family", ["gaussian", "student"])
def test_elliptical_censoring_integrates_the_density(family):
    copula = example(family, 4)
    nodes, weights = np.polynomial.legendre.leggauss(150)
    a, b = np.meshgrid(0.3 * (nodes + 1) / 2, 0.6 * (nodes + 1) / 2)
    grid = np.column_stack([a.ravel(), np.full(a.size, 0.8), b.ravel(), np.full(a.size, 0.4)])
    integral = copula.density(grid) @ np.outer(weights, weights).ravel() * 0.3 * 0.6 / 4
    ours = copula.log_density([0.3, 0.8, 0.6, 0.4], [True, False, True, False])
    assert np.exp(ours[0]) == pytest.approx(integral, rel=2e-3)


def test_censoring_far_in_the_tail_stays_finite():
    copula = copulas.Gaussian(copulas.equicorrelation(0.999, 2))
    limit = (stats.norm.ppf(0.01) - 0.999 * stats.norm.ppf(0.99)) / np.sqrt(1 - 0.999**2)
    ours = copula.log_density([0.99, 0.01], [False, True])
    assert ours[0] == pytest.approx(stats.norm.logcdf(limit))


def test_refusals():
    with pytest.raises(DataError, match="strictly between"):
        copulas.Gumbel(2).density([0.5, 1.0])
    with pytest.raises(DataError, match="2 columns"):
        copulas.Gumbel(2).density([0.5, 0.5, 0.5])
    with pytest.raises(DataError, match="no density"):
        copulas.Comonotonic().density([0.5, 0.5])
