import numpy as np
import pytest

from catlib.errors import InputError
from catlib.exposure.sites import example_sites
from catlib.hazard import hits as module
from catlib.hazard.footprints import peak_winds
from catlib.hazard.hits import CATEGORY_MS, find_hits
from catlib.hazard.sphere import great_circle_km
from catlib.hazard.tracks import atlantic_tracks
from catlib.hazard.willoughby import Willoughby
from tests.support.storms import storm, tracks_of

SITES = example_sites()


@pytest.fixture(scope="module")
def history():
    return atlantic_tracks()


@pytest.fixture(scope="module")
def hits(history):
    return find_hits(history, SITES.latitude, SITES.longitude, 25, 100)


def test_hits_hold_every_wind_above_the_floor(history, hits):
    dense = np.full((history.n_storms, len(SITES)), 25.0)
    dense[hits.storm[hits.event], hits.site] = hits.wind_ms
    expected = peak_winds(history, SITES.latitude, SITES.longitude, Willoughby())
    np.testing.assert_allclose(dense, np.maximum(expected, 25), atol=1e-3)


@pytest.mark.parametrize("radius_km", [30, 100])
def test_passages_give_the_highest_wind_in_a_circle(history, hits, radius_km):
    near = hits.passages
    ours = np.zeros((history.n_storms, len(SITES)))
    inside = near.wind_ms * (near.distance_km <= radius_km)
    ours[hits.storm[hits.event], hits.site] = near.highest(inside)
    expected = np.zeros_like(ours)
    for position in np.flatnonzero(history.peak_wind_ms >= CATEGORY_MS[0]):
        fixes = slice(*history.offsets[position : position + 2])
        times = history.time_h[fixes]
        fine = np.arange(times[0], times[-1] + 0.01, 1 / 12)
        series = history.latitude, history.longitude, history.wind_ms
        north, east, wind = (np.interp(fine, times, x[fixes])[:, None] for x in series)
        counts = great_circle_km(north, east, SITES.latitude, SITES.longitude) <= radius_km
        expected[position] = (wind * (counts & (wind >= CATEGORY_MS[0]))).max(axis=0)
    assert np.count_nonzero(expected) > 15
    np.testing.assert_allclose(ours, expected, atol=1e-6)


def test_annual_figures_keep_the_empty_seasons():
    seasons = {"a": 2001, "b": 2001, "c": 2004}
    tracks = tracks_of(*(storm(20, [-50, -52], storm_id=k, season=v) for k, v in seasons.items()))
    found = find_hits(tracks, np.array([20.1, 20.2]), np.array([-51.0, -51.0]), 20, 60)
    per_event = found.by_event(np.arange(6.0))
    assert found.annual_total(per_event).tolist() == [6, 0, 0, 9]
    assert found.annual_maximum(per_event).tolist() == [5, 0, 0, 9]


def test_no_hit_at_all(history):
    found = find_hits(history, np.array([-40.0]), np.array([100.0]), 20, 60)
    assert found.annual_total(found.by_event(found.wind_ms)).tolist() == [0.0] * 45


def test_too_many_hits_are_refused(history, monkeypatch):
    monkeypatch.setattr(module, "MAX_HITS", 10)
    with pytest.raises(InputError, match="n_seasons"):
        find_hits(history, SITES.latitude, SITES.longitude, 24.5, 61)
