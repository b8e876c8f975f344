import numpy as np
import pytest
from scipy import special

from catlib.stats import copulas


@pytest.mark.parametrize("df", [1, 2.5, 15, 1e6])
def test_tabulated_student_draws_are_scipys(df):
    copula = copulas.Student(copulas.equicorrelation(0.5, 3), df)
    exact = special.stdtr(df, copula.sample_scores(20_000, np.random.default_rng(1)))
    np.testing.assert_allclose(copula.sample(20_000, np.random.default_rng(1)), exact, 0, 1e-12)
