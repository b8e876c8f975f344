import numpy as np
import pytest
import statsmodels.api as sm
from scipy.special import expit

from catlib.hazard.catalogue.fields import FieldRegression, Grid

RNG = np.random.default_rng(1)
LATITUDE, LONGITUDE = RNG.uniform(-30, -10, 5000), RNG.uniform(170, 200, 5000)
X, NOISE, UNIFORM = RNG.normal(size=5000), RNG.normal(size=5000), RNG.random(5000)
GRID = Grid.around(LATITUDE, LONGITUDE)
AT = GRID.weights(LATITUDE, LONGITUDE)


def test_the_grid_spans_the_date_line_and_interpolates_positions_exactly():
    latitude, longitude = GRID.nodes()
    assert GRID.n_columns < 20
    assert AT @ latitude == pytest.approx(LATITUDE)
    assert AT @ longitude == pytest.approx(LONGITUDE)


def test_stiff_fields_give_ordinary_least_squares():
    response = 2 + 3 * X + NOISE
    fitted = FieldRegression.of(GRID, AT, (1.0, X), (1e8, np.inf)).least_squares(response)
    assert np.abs(fitted - sm.OLS(response, sm.add_constant(X)).fit().params).max() < 2e-3


def test_stiff_fields_give_ordinary_logistic_regression():
    happened = expit(X - 1) > UNIFORM
    fitted = FieldRegression.of(GRID, AT, (1.0, X), (1e8, np.inf)).logistic(happened)
    assert np.abs(fitted - sm.Logit(happened, sm.add_constant(X)).fit(disp=0).params).max() < 5e-3


def test_a_slope_that_varies_over_the_map_is_recovered():
    slope = np.sin(LONGITUDE / 5)
    fitted = FieldRegression.of(GRID, AT, (1.0, X), (np.inf, 1)).least_squares(
        slope * X + NOISE / 5
    )
    assert np.abs(AT @ fitted[:, 1] - slope).mean() < 0.04
