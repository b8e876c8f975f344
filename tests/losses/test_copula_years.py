import numpy as np
import pytest

from catlib.losses.copula_years import simulate_under
from catlib.losses.synthetic_windstorms import synthetic_windstorms
from catlib.losses.years import simulate_years
from catlib.stats import copulas, risk


@pytest.mark.parametrize("level", [0.3, 0.995])
def test_keeping_only_the_worst_years_loses_nothing(level):
    elt = synthetic_windstorms(np.random.default_rng(1), n_storms=200)
    copula = copulas.HRT(1, 11)
    streamed = simulate_under(copula, elt, 12_000, level, 1)
    whole = simulate_years(elt, 12_000, np.random.default_rng(1), copula=copula, by_group=True)
    np.testing.assert_allclose(streamed.totals, whole.annual_total())
    expected = risk.tvar_contributions(whole.annual_by_group(), level)
    np.testing.assert_allclose(streamed.contributions, expected)
