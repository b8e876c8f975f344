import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from catlib.hazard.sphere import EARTH_RADIUS_KM, distance_to_arc_km, great_circle_km

DEGREE_KM = np.pi * EARTH_RADIUS_KM / 180


@pytest.mark.parametrize(
    ("points", "degrees"),
    [
        ((0, 0, 90, 0), 90),
        ((0, 179, 0, -179), 2),
        ((60, 0, 60, 180), 60),
        ((10, 20, -10, 200), 180),
    ],
)
def test_great_circles_of_known_length(points, degrees):
    assert great_circle_km(*points) == pytest.approx(degrees * DEGREE_KM)


@given(st.floats(-40, 40), st.floats(-40, 40))
def test_distance_to_a_stretch_of_the_equator(latitude, longitude):
    start, end = np.array([[0.0], [-10.0]]), np.array([[0.0], [10.0]])
    expected = great_circle_km(latitude, longitude, 0, np.clip(longitude, -10, 10))
    assert distance_to_arc_km(latitude, longitude, start, end) == pytest.approx(expected, abs=1e-6)
