import numpy as np
import pytest

from catlib.hazard.catalogue.steps import Steps
from catlib.hazard.catalogue.terms import inland_change_ms
from catlib.hazard.tracks import KNOT_MS
from tests.support.cyclones import storm, tracks_of


def test_steps_start_at_the_first_gale_and_skip_fixes_off_the_six_hour_grid():
    fixes = storm("a", 2000, 15, [-49.9, -50, -51, -52, -53], [9, 10, 20, 60, 25])
    steps = Steps.of(tracks_of(fixes.assign(time_h=[1, 3, 9, 11.5, 15])))
    assert steps.state.wind_ms.tolist() == [20, 25]
    assert steps.state.trend_ms.tolist() == [10, 5]
    assert steps.state.east_deg.tolist() == [-1, -2]
    assert steps.last.tolist() == [False, True]


def test_weak_and_single_fix_storms_make_no_steps_and_land_is_seen():
    tracks = tracks_of(
        storm("weak", 2000, 15, [-50, -51], 10),
        storm("single", 2000, 15, -50, 30),
        storm("texas", 2000, [31, 32], -99, 30),
    )
    steps = Steps.of(tracks)
    assert (steps.storm.tolist(), steps.state.land.tolist()) == ([2, 2], [1, 1])


def test_a_day_of_inland_steps_follows_kaplan_and_demaria():
    wind_ms = 0.9 * 120 * KNOT_MS
    for _ in range(4):
        wind_ms += inland_change_ms(wind_ms, 1.0)
    assert wind_ms / KNOT_MS == pytest.approx(26.7 + (0.9 * 120 - 26.7) * np.exp(-0.095 * 24))
