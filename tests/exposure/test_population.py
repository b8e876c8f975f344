import numpy as np
import pandas as pd
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

from catlib.exposure.population import cell_ids, cells_at, population_grid
from catlib.hazard.sphere import great_circle_km

SQUARE = shapely.box(0, 0, 1, 1)


def town(latitude, longitude, people):
    return pd.DataFrame({"latitude": [latitude], "longitude": [longitude], "population": [people]})


@given(st.floats(-89, 89), st.floats(-179.99, 179.99))
def test_a_point_lies_in_its_cell(latitude, longitude):
    cell = cells_at(cell_ids([latitude], [longitude]))
    assert cell.latitude[0] == pytest.approx(latitude, abs=1 / 240 + 1e-9)
    assert cell.longitude[0] == pytest.approx(longitude, abs=1 / 240 + 1e-9)


def test_people_outside_the_places_are_spread_evenly():
    grid = population_grid(SQUARE, town(0.5, 0.5, 1_000), 15_400)
    assert len(grid) == 120 * 120
    assert grid.weight.sum() == pytest.approx(15_400)
    assert grid.weight.min() == pytest.approx(1.0)


def test_a_city_has_the_spread_of_its_bell_curve():
    grid = population_grid(SQUARE, town(0.5, 0.5, 1e6), 1e6)
    km = great_circle_km(0.5, 0.5, grid.latitude, grid.longitude)
    assert np.average(km**2, weights=grid.weight) == pytest.approx(1e6 / (np.pi * 8_000), rel=1e-3)


def test_a_place_off_the_outline_keeps_its_people():
    grid = population_grid(SQUARE, town(2.0, 2.0, 500), 500)
    assert grid.weight[grid.nearest(2.0, 2.0)] == pytest.approx(500)


def test_places_never_add_to_more_than_the_nation():
    assert population_grid(SQUARE, town(0.5, 0.5, 900), 300).weight.sum() == pytest.approx(300)
