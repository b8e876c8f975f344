from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from catlib.country import storm
from catlib.exposure.countries import load_country
from catlib.finance.parametric import ParametricCover
from catlib.hazard.footprints import reference_peak_winds
from catlib.hazard.lookup import closest_approach, find_storm
from catlib.hazard.radii import RadiiWind
from catlib.hazard.tracks import atlantic_tracks
from catlib.hazard.wind_error import WindError
from catlib.io.tracks import read_tracks
from catlib.losses.wind_index import WindIndex

COVER = ParametricCover(100, 300, 1_000)
TRACKS = atlantic_tracks()


@pytest.mark.parametrize(
    ("so_far", "index", "paid"), [(0, 80, 0), (80, 80, 300), (250, 500, 250), (300, 500, 0)]
)
def test_a_storm_is_paid_what_it_adds(so_far, index, paid):
    assert storm.added_payout(COVER, so_far, index) == pytest.approx(paid)


@given(st.lists(st.floats(0, 200), min_size=1, max_size=8))
def test_the_storms_of_a_season_add_up_to_its_payout(indices):
    paid = [storm.added_payout(COVER, sum(indices[:k]), own) for k, own in enumerate(indices)]
    assert sum(paid) == pytest.approx(COVER.payout(sum(indices)), abs=1e-6)


def test_earlier_storms_are_of_the_same_season():
    earlier = storm.earlier_storms(TRACKS, find_storm(TRACKS, "Beryl 2024"))
    assert earlier.name.tolist() == ["Alberto"]


def test_the_same_storm_is_known_by_place_and_time():
    ivan = TRACKS.select([find_storm(TRACKS, "Ivan 2004")])
    approach = closest_approach(ivan, [18.0], [-76.8])
    assert storm.same_storm(TRACKS, approach).name.tolist() == ["Ivan"]
    assert storm.same_storm(TRACKS, replace(approach, longitude=-110.0)) is None
    assert storm.same_storm(TRACKS, replace(approach, time_h=0.0)) is None


def test_quiet_seasons_count_towards_a_return_period():
    picks = [find_storm(TRACKS, name) for name in ("Gilbert", "Charley 2004", "Ivan 2004")]
    three, index = TRACKS.select(picks), np.array([9.0, 0.0, 5.0])
    maxima = storm.season_maxima(three, index)
    found = storm.rarity(maxima, 5.0)
    assert (found.seasons, found.years) == (2, pytest.approx(22.5))
    assert found.standard_error == pytest.approx(22.5**2 * np.sqrt(2 / 45 * 43 / 45 / 44))
    assert storm.rarity(maxima, 10.0) == storm.Rarity(0, None, None)
    assert storm.ranked_storms(three, index).to_dict() == {"Gilbert 1988": 9, "Ivan 2004": 5}


HURDAT2 = "hurdat2-atlantic-1851-2024.txt.gz"


def tracks_of_storm(reference_data, name, *files):
    records = [read_tracks(reference_data / "tracks" / file) for file in files]
    return [record.select([find_storm(record, name)]) for record in records]


def test_beryls_winds_from_two_track_files_agree_within_the_interval(reference_data):
    stations = load_country("Jamaica").stations
    sites = stations.latitude, stations.longitude
    storms = tracks_of_storm(reference_data, "Beryl 2024", HURDAT2, "bal022024.dat")
    winds = [reference_peak_winds(storm, *sites, RadiiWind(False))[0] for storm in storms]
    for track, own, other in zip(storms, winds, winds[::-1], strict=True):
        low, high = WindError.for_storm(track, *sites).interval(own)
        assert np.all((low < other) & (other < high))


def test_dean_pays_jamaica_nothing_from_any_track_file(reference_data):
    place, record = load_country("Jamaica"), atlantic_tracks(sizes=True)
    sites = place.stations.latitude, place.stations.longitude
    files = (HURDAT2, "extended-best-track-1988-2015.txt.gz")
    bundled = record.select([find_storm(record, "Dean 2007")])
    for track in (bundled, *tracks_of_storm(reference_data, "Dean 2007", *files)):
        wind_ms = reference_peak_winds(track, *sites, RadiiWind(False))[0]
        assert 0 < WindIndex()(wind_ms, place.stations.weight) < place.terms.attachment
