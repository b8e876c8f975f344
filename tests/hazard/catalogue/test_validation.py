from dataclasses import replace

import pytest

from catlib.hazard.catalogue import validation
from catlib.hazard.tracks import atlantic_tracks
from tests.support.cyclones import storm, tracks_of

ATLANTIC = atlantic_tracks()


@pytest.mark.parametrize(("count", "limits"), [(0, (0, 2.996)), (7, (3.285, 13.148))])
def test_poisson_intervals_match_the_chi_square_table(count, limits):
    assert validation.poisson_interval(count) == pytest.approx(limits, abs=1e-3)


def test_weakened_storms_fail():
    checks = validation.basin_checks(ATLANTIC, replace(ATLANTIC, wind_ms=ATLANTIC.wind_ms * 0.9))
    assert checks.loc["Category 5 hurricanes", "count"] == 21
    assert not checks["passed"][1:].any()


def test_areas_count_storms_by_their_wind_inside_and_over_the_date_line():
    tracks = tracks_of(storm("a", 1, -15, [170, 179, 181], [60, 40, 20]), seasons=[1, 2, 3, 4])
    near = validation.place_checks(tracks, tracks, {"Here": (-15, -180), "Far": (18, -77)})
    assert near["history"].to_dict() == {"Here, 34 kt": 0.25, "Here, 64 kt": 0.25, "Here, 96 kt": 0}
    within = validation.region_checks(tracks, tracks, {"East": (-180, -170, -20, -10)}, (34, 64))
    assert within["count"].tolist() == [1, 0]


def test_days_do_not_depend_on_the_time_step():
    six = tracks_of(storm("a", 1, 15, -50, [40] * 4 + [10]))
    three = tracks_of(storm("a", 1, 15, -50, [40] * 8 + [10], step_h=3))
    days = validation.duration_checks(six, three, [64]).iloc[0]
    assert (days["history"], days["catalogue"]) == (1, 1)
