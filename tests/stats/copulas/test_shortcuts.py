import numpy as np
import pytest
from scipy import special

from catlib.stats import copulas
from catlib.stats.copulas.fitting import estimate


@pytest.mark.parametrize("df", [1, 2.5, 15, 1e6])
def test_tabulated_student_draws_are_scipys(df):
    copula = copulas.Student(copulas.equicorrelation(0.5, 3), df)
    exact = special.stdtr(df, copula.sample_scores(20_000, np.random.default_rng(1)))
    np.testing.assert_allclose(copula.sample(20_000, np.random.default_rng(1)), exact, 0, 1e-12)


@pytest.mark.parametrize(("df", "guess"), [(4, 4), (15, 15), (200, 200), (3, 100), (100, 1)])
def test_a_guess_at_the_degrees_of_freedom_leaves_the_estimate(df, guess):
    points = copulas.Student(copulas.equicorrelation(0.5, 6), df).sample(
        300, np.random.default_rng(1)
    )
    seen = copulas.pseudo_observations(np.maximum(points, 0.3))
    full, short = (estimate("student", seen, df_guess=g)[0] for g in (None, guess))
    assert 1 / short.degrees_of_freedom == pytest.approx(1 / full.degrees_of_freedom, abs=0.005)
    np.testing.assert_allclose(short.correlation, full.correlation, atol=0.005)
