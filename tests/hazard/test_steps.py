import numpy as np
import pytest
from scipy.interpolate import CubicSpline

from catlib.hazard.sphere import great_circle_km
from catlib.hazard.steps import Legs
from tests.support.storms import storm, tracks_of, wild_tracks


def legs_of(tracks, spline=False):
    return Legs.between_fixes(tracks, tracks.rmax_km, spline=spline)


def test_spline_is_scipys_natural_spline_for_each_storm():
    times = np.array([0, 6, 7.5, 12, 24.0])
    first = storm([10, 11, 11.2, 13, 17], [-50, -52, -52.4, -53, -51], time_h=times)
    second = storm([30, 28, 29], [10, 11, 14], storm_id="b")
    steps = legs_of(tracks_of(first, second), spline=True).steps(15)
    for position, fixes in enumerate((first, second)):
        hours = np.arange(0, fixes["time_h"].max() + 0.1, 0.25)
        for name in ("latitude", "longitude"):
            expected = CubicSpline(fixes["time_h"], fixes[name], bc_type="natural")(hours)
            assert getattr(steps, name)[steps.storm == position] == pytest.approx(expected)


def test_a_fix_off_the_grid_is_a_step():
    tracks = tracks_of(storm(20, [-60, -61, -62], [40, 70, 40], time_h=[0, 4.6, 6]))
    steps = legs_of(tracks).steps(15)
    assert steps.wind_ms.max() == 70
    assert len(steps.storm) == 19 + 6 + 1


@pytest.mark.parametrize(
    ("latitude", "longitude", "heading"),
    [([0, 1], 5, 0), (0, [179.5, -179.5], 90), ([-3, -4], 5, 180), (0, [1, 0], 270)],
)
def test_one_degree_in_six_hours(latitude, longitude, heading):
    steps = legs_of(tracks_of(storm(latitude, longitude))).steps(15)
    assert steps.forward_ms == pytest.approx(np.full(25, 111_195 / 21_600), rel=1e-5)
    assert steps.heading_deg % 360 == pytest.approx(np.full(25, heading), abs=1e-6)


@pytest.mark.parametrize("spline", [False, True])
def test_one_fix_is_one_still_step(spline):
    steps = legs_of(tracks_of(storm(20, -60)), spline).steps(15)
    assert (steps.latitude.tolist(), steps.forward_ms.tolist()) == ([20], [0])


def test_a_legs_bounds_hold_at_each_of_its_steps():
    legs = legs_of(wild_tracks(np.random.default_rng(1), 30, 25, -70), spline=True)
    for position in range(len(legs.storm)):
        leg = legs.take(np.arange(len(legs.storm)) == position)
        steps = leg.steps(5)
        assert steps.forward_ms.max() <= leg.fastest_ms[0] + 1e-9
        away_km = great_circle_km(*leg.midway, steps.latitude, steps.longitude)
        assert away_km.max() <= leg.longest_km[0] / 2 + 1e-9
