from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from catlib.cache import content_digest
from catlib.errors import InputError
from catlib.hazard.boose import Boose
from catlib.hazard.footprints import peak_winds, reference_peak_winds
from catlib.hazard.hits import find_hits
from catlib.hazard.radii import RadiiWind
from catlib.hazard.sizes import with_sizes
from catlib.hazard.sphere import EARTH_RADIUS_KM
from catlib.hazard.tracks import KNOT_MS, atlantic_tracks
from catlib.hazard.willoughby import Willoughby
from catlib.hazard.wind_models import wind_model_named
from tests.support.storms import storm, tracks_of, wild_tracks

AT_SEA = RadiiWind(sites_on_land=False)
RADII_KM = np.array([[300.0, 240, 160, 200], [150, 120, 80, 100], [70, 60, 40, 50]])
QUADRANTS_DEG = np.array([45, 135, 225, 315])


def standing(latitude=20.0, longitude=-60.0, radii_km=RADII_KM, wind_ms=50.0):
    tracks = tracks_of(storm(latitude, longitude, wind_ms, rmax_km=20.0))
    return replace(tracks, radii_km=np.broadcast_to(radii_km, (len(tracks.time_h), 3, 4)))


def wind_round(tracks, bearing_deg, km, model=AT_SEA, peaks=reference_peak_winds):
    """At sites placed from the first fix by the spherical destination formula."""
    bearing, arc = np.broadcast_arrays(np.radians(bearing_deg), np.divide(km, EARTH_RADIUS_KM))
    start = np.radians(tracks.latitude[0])
    north = np.arcsin(np.sin(start) * np.cos(arc) + np.cos(start) * np.sin(arc) * np.cos(bearing))
    east = np.arctan2(
        np.sin(bearing) * np.sin(arc) * np.cos(start), np.cos(arc) - np.sin(start) * np.sin(north)
    )
    sites = np.degrees(north).ravel(), tracks.longitude[0] + np.degrees(east).ravel()
    return peaks(tracks, *sites, model).reshape(arc.shape)


@pytest.mark.parametrize("peaks", [reference_peak_winds, peak_winds])
@pytest.mark.parametrize("centre", [(20, -60), (-20, 179.5)])
def test_the_wind_at_each_radius_is_its_threshold(centre, peaks):
    knots = wind_round(standing(*centre), QUADRANTS_DEG, RADII_KM, peaks=peaks) / KNOT_MS
    np.testing.assert_allclose(knots, np.repeat([[34], [50], [64]], 4, axis=1), atol=0.02)


def test_the_profile_inside_between_and_beyond_the_knots():
    winds = wind_round(standing(), 45, [5, 20, np.sqrt(150 * 300), 4 * 300])
    expected = [50 / 4, 50, np.sqrt(50 * 34) * KNOT_MS, 34 / 2 * KNOT_MS]
    np.testing.assert_allclose(winds, expected, rtol=1e-4)
    assert wind_round(standing(), 90, np.sqrt(300 * 240)) == pytest.approx(34 * KNOT_MS, rel=1e-4)


def test_land_takes_a_fifth_off():
    assert wind_round(standing(), 10, 90, RadiiWind()) == pytest.approx(
        0.8 * wind_round(standing(), 10, 90)
    )


def test_a_quadrant_with_no_hurricane_radius_has_no_hurricane_wind():
    tracks = standing(radii_km=RADII_KM * [[1] * 4, [1] * 4, [1, 1, 0, 1]])
    km = np.arange(1.0, 100)
    assert wind_round(tracks, 225, km).max() == pytest.approx(64 * KNOT_MS, rel=1e-4)
    assert np.abs(np.diff(wind_round(tracks, np.arange(361), 30))).max() < 0.4


@pytest.mark.parametrize(("latitude", "strong"), [(20, "north"), (-20, "south")])
def test_a_westward_storm_is_strongest_on_its_poleward_side(latitude, strong):
    tracks = standing(latitude, [-60, -62], radii_km=RADII_KM[:, :1])
    sites = latitude + np.array([0.17, -0.17]), [-61, -61]
    north, south = reference_peak_winds(tracks, *sites, AT_SEA)[0]
    assert ("north" if north > south else "south") == strong
    assert 49 < max(north, south) <= 50.001 and abs(north - south) > 4


def test_mirror_in_the_equator_and_shift_across_180():
    tracks = with_sizes(atlantic_tracks().near(18.1, -77.3, 200))
    moved = {"latitude": -tracks.latitude, "longitude": tracks.longitude + 257}
    mirrored = replace(tracks, radii_km=tracks.radii_km[:, :, [1, 0, 3, 2]], **moved)
    north, east = np.random.default_rng(0).normal((18, -77), 1, (50, 2)).T
    there = peak_winds(mirrored, -north, (east + 257 + 180) % 360 - 180, AT_SEA)
    np.testing.assert_allclose(there, peak_winds(tracks, north, east, AT_SEA), atol=0.01)


@settings(max_examples=30)
@given(
    seed=st.integers(0, 10_000),
    centre=st.sampled_from([(18, -77), (0, 180), (-20, 150), (85, 0)]),
    spread=st.sampled_from([0.05, 1.0, 60.0]),
    floor_ms=st.sampled_from([0.0, 20.0]),
)
def test_contradictory_radii_match_the_reference_and_never_pass_the_peak(
    seed, centre, spread, floor_ms
):
    rng = np.random.default_rng(seed)
    tracks = wild_tracks(rng, 5, *centre)
    shape = len(tracks.time_h), 3, 4
    radii_km = rng.uniform(1, 400, shape) * rng.choice([0, np.nan, 1, 1], shape)
    tracks = replace(tracks, radii_km=radii_km)
    north, east = rng.normal(centre, spread, (200, 2)).T
    arguments = tracks, np.clip(north, -90, 90), east, AT_SEA
    plain = reference_peak_winds(*arguments, floor_ms=floor_ms)
    np.testing.assert_allclose(peak_winds(*arguments, floor_ms=floor_ms), plain, atol=0.05, rtol=0)
    assert np.all(plain.max(axis=1) <= np.maximum(tracks.peak_wind_ms, floor_ms) + 1e-3)


def test_hits_use_the_model_given_and_cache_each_apart():
    tracks, sites = (
        atlantic_tracks().near(18.1, -77.3, 200),
        np.array([[18.0, 18.5], [-76.8, -77.9]]),
    )
    for model in (RadiiWind(), AT_SEA, Willoughby()):
        hits = find_hits(tracks, *sites, 15.0, 50.0, model)
        winds = peak_winds(tracks, *sites, model, floor_ms=15.0)
        np.testing.assert_array_equal(hits.wind_ms, winds[hits.storm[hits.event], hits.site])
    assert content_digest(RadiiWind()) != content_digest(AT_SEA)


def test_models_by_name():
    models = [wind_model_named(name) for name in ("radii", "boose", "willoughby")]
    assert models == [RadiiWind(), Boose(), Willoughby()]
    assert wind_model_named("radii", sites_on_land=False) == AT_SEA
    assert wind_model_named("boose", sites_on_land=True) == Boose(friction=0.8)
    with pytest.raises(InputError, match="radii, boose, willoughby, not 'holland'"):
        wind_model_named("holland")
