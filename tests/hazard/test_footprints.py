from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from catlib.errors import InputError
from catlib.hazard import footprints
from catlib.hazard.boose import Boose
from catlib.hazard.footprints import peak_wind_chunks, peak_winds, reference_peak_winds
from catlib.hazard.radii import RadiiWind
from catlib.hazard.tracks import atlantic_tracks
from catlib.hazard.willoughby import Willoughby
from tests.support.storms import at_sea, storm, tracks_of, wild_tracks

MODELS = [Boose(), Willoughby(is_land=at_sea), RadiiWind()]
VARIED = [*MODELS, Boose(0.5, 2, 2.5, 10), Boose(3, radius_km=2), Willoughby(), Willoughby(False)]
GRID = [
    part.ravel() for part in np.meshgrid(np.arange(17.7, 18.5, 0.04), np.arange(-78, -76, 0.05))
]


@pytest.fixture(scope="module")
def jamaica_storms():
    return atlantic_tracks().near(18.1, -77.3, 400)


@pytest.mark.parametrize("model", MODELS)
def test_real_storms_match_the_reference(jamaica_storms, model):
    fast = peak_winds(jamaica_storms, *GRID, model)
    plain = reference_peak_winds(jamaica_storms, GRID[0][::17], GRID[1][::17], model)
    assert fast.dtype == np.float32
    assert plain.max() > 45
    np.testing.assert_allclose(fast[:, ::17], plain, atol=0.05, rtol=0)


@settings(max_examples=60)
@given(
    seed=st.integers(0, 10_000),
    model=st.sampled_from(VARIED),
    centre=st.sampled_from([(18, -77), (0, 180), (-20, 150), (60, 359), (85, 0)]),
    spread=st.sampled_from([0.05, 1.0, 60.0]),
    floor_ms=st.sampled_from([0.0, 5.0, 30.0]),
)
def test_any_storm_anywhere_matches_the_reference(seed, model, centre, spread, floor_ms):
    rng = np.random.default_rng(seed)
    tracks = wild_tracks(rng, 5, *centre)
    north, east = rng.normal(centre, spread, (200, 2)).T
    sites = np.clip(north, -90, 90), east
    fast = peak_winds(tracks, *sites, model, floor_ms=floor_ms)
    plain = reference_peak_winds(tracks, *sites, model, floor_ms=floor_ms)
    np.testing.assert_allclose(fast, plain, atol=0.05, rtol=0)


@pytest.mark.parametrize("model", MODELS)
def test_threads_and_chunks_change_no_bit(jamaica_storms, model, monkeypatch):
    whole = peak_winds(jamaica_storms, *GRID, model, threads=1)
    monkeypatch.setattr(footprints, "_BLOCK_WINDS", 20 * len(GRID[0]))
    monkeypatch.setattr(footprints, "_TASK_STEPS", 3_000)
    for threads in (1, 2, 7):
        rows, blocks = zip(
            *peak_wind_chunks(jamaica_storms, *GRID, model, threads=threads), strict=True
        )
        assert rows[1] == slice(20, 40)
        np.testing.assert_array_equal(np.vstack(blocks), whole)


@pytest.mark.parametrize("model", MODELS[:2])
def test_mirror_in_the_equator_and_shift_across_180(jamaica_storms, model):
    tracks = jamaica_storms.select(range(8))
    moved = replace(tracks, latitude=-tracks.latitude, longitude=tracks.longitude + 257)
    there = peak_winds(moved, -GRID[0], (GRID[1] + 257 + 180) % 360 - 180, model)
    np.testing.assert_allclose(there, peak_winds(tracks, *GRID, model), atol=0.01)


@pytest.mark.parametrize("model", [Boose(), Willoughby(False, at_sea)])
def test_a_fast_storm_does_not_step_over_a_site(model):
    racing = tracks_of(storm(30, [-60, -64.5]))
    assert peak_winds(racing, 30.3, -62.25, model).item() > 47
    assert peak_winds(racing, 30.3, -62.25, model, step_minutes=360).item() < 35


@pytest.mark.parametrize("model", MODELS)
def test_sites_under_the_eye_and_at_the_antipode(model):
    arguments = tracks_of(storm(10, 20)), [10, -10], [20, -160], model
    np.testing.assert_allclose(peak_winds(*arguments), reference_peak_winds(*arguments), atol=0.05)


@pytest.mark.parametrize("model", MODELS)
def test_nothing_to_do(model):
    calm = tracks_of(storm([10, 11], 20, wind_ms=0.0))
    assert peak_winds(calm.select([]), [1, 2], [1, 2], model).shape == (0, 2)
    assert peak_winds(calm, [50], [50], model, floor_ms=3).tolist() == [[3]]


@pytest.mark.parametrize(
    ("latitude", "longitude", "options", "message"),
    [
        ([1, 2], [1], {}, "one length"),
        ([], [], {}, "not empty"),
        ([1, 91], [1, 1], {}, "Site 2"),
        ([1], [np.nan], {}, "Site 1"),
        ([1], [1], {"floor_ms": -1}, "floor_ms"),
        ([1], [1], {"step_minutes": 0}, "step_minutes"),
        ([1], [1], {"step_minutes": 1e-5}, "time steps"),
    ],
)
def test_bad_arguments_are_refused_at_once(latitude, longitude, options, message):
    with pytest.raises(InputError, match=message):
        peak_wind_chunks(tracks_of(storm([1, 2], 1)), latitude, longitude, Boose(), **options)


@pytest.mark.parametrize("model", [Boose(), Willoughby(), RadiiWind()], ids=lambda m: m.name)
def test_a_few_sites_get_the_winds_that_they_have_among_many(model):
    """Few sites take the likeliest legs first and skip most of the others; many do not."""
    storms = atlantic_tracks().near(18.1, -77.3, radius_km=600)
    rng = np.random.default_rng(1)
    latitude, longitude = rng.uniform(17.5, 18.5, 200), rng.uniform(-78.5, -76, 200)
    few = peak_winds(storms, latitude[:14], longitude[:14], model)
    np.testing.assert_allclose(few, peak_winds(storms, latitude, longitude, model)[:, :14], 1e-5)
