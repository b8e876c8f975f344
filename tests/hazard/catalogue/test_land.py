import numpy as np
import pytest

from catlib.data.geography import is_land
from catlib.hazard.catalogue.land import _SEA_BLOCK, _blocks_with_land, land_levels, land_weight

KM_PER_DEGREE = 111.2


@pytest.mark.parametrize(
    ("latitude", "longitude"),
    [(18.1, -77.3), (22.0, -79.5), (27.5, -81.5), (35.0, -90.0), (13.15, -59.55), (-17.8, 178.0)],
    ids=["Jamaica", "Cuba", "Florida", "Memphis", "Barbados", "Fiji"],
)
def test_the_weight_ashore_is_near_the_share_of_land_within_110_km(latitude, longitude):
    north, east = np.mgrid[-110:111:2, -110:111:2] / KM_PER_DEGREE
    inside = np.hypot(north, east) <= 110 / KM_PER_DEGREE
    land = is_land(latitude + north, longitude + east / np.cos(np.radians(latitude)))
    weight = land_weight(np.array([latitude]), np.array([longitude]))[0]
    assert weight == pytest.approx(land[inside].mean(), rel=0.15, abs=0.005)


def test_the_sea_weighs_nothing_even_near_a_coast():
    assert land_weight(np.array([17.5, 30.0]), np.array([-77.3, -50.0])).tolist() == [0, 0]


def test_a_block_is_marked_if_any_of_its_cells_holds_land():
    rows, columns = np.nonzero(land_levels())
    expected = np.zeros_like(_blocks_with_land())
    expected[rows // _SEA_BLOCK, columns // _SEA_BLOCK] = True
    np.testing.assert_array_equal(_blocks_with_land(), expected)
