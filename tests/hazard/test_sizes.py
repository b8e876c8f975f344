from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from catlib.hazard._size_constants import FITTED
from catlib.hazard._size_terms import THRESHOLDS_MS
from catlib.hazard.catalogue.build import build_catalogue
from catlib.hazard.sizes import _bridged, with_sizes
from catlib.hazard.tracks import atlantic_tracks
from catlib.io.catalogue import load_catalogue, save_catalogue
from scripts.fit_sizes import fit, sized_record
from scripts.score_winds import size_statistics, without_sizes
from tests.support.storms import storm, tracks_of

HOURS_2005 = 35 * 8766.0 + 6.0 * np.arange(12)


@pytest.fixture(scope="module")
def record():
    return sized_record()


@pytest.fixture(scope="module")
def catalogue():
    return build_catalogue(atlantic_tracks(), 200, 1)


def real_storm():
    return tracks_of(storm(20.0, -60.0 - np.arange(12), time_h=HOURS_2005, season=2005))


def test_the_constants_are_the_fit_to_the_bundled_record(record):
    for stored, fitted in zip(FITTED, fit(record), strict=True):
        np.testing.assert_allclose(stored, fitted, atol=1e-3)


def test_observed_sizes_are_kept_and_the_rest_filled(record):
    sized = with_sizes(record)
    assert np.isfinite(sized.radii_km).all() and np.isfinite(sized.rmax_km).all()
    seen = (record.radii_km > 0) & (record.wind_ms[:, None] >= THRESHOLDS_MS)[..., None]
    np.testing.assert_array_equal(sized.radii_km[seen], record.radii_km[seen])
    seen = np.isfinite(record.rmax_km)
    np.testing.assert_array_equal(sized.rmax_km[seen], record.rmax_km[seen])


def test_made_sizes_nest_and_exist_for_just_the_winds_reached(record, catalogue):
    for tracks in map(with_sizes, (without_sizes(record), catalogue)):
        widest_km, reached = tracks.radii_km.max(axis=2), tracks.wind_ms[:, None] >= THRESHOLDS_MS
        np.testing.assert_array_equal(widest_km > 0, reached)
        assert np.all(np.diff(tracks.radii_km, axis=1) <= 0)
        assert np.all((widest_km >= tracks.rmax_km[:, None])[reached])


def test_a_large_storm_stays_large_after_its_last_radius_and_then_fades():
    tracks, radii_km = real_storm(), np.full((12, 3, 4), np.nan)
    radii_km[0, 0] = 450.0
    usual, large = with_sizes(tracks), with_sizes(replace(tracks, radii_km=radii_km))
    ratio = large.radii_km.mean(axis=2) / usual.radii_km.mean(axis=2)
    assert np.all(ratio > 1) and np.all(np.diff(ratio, axis=0) < 0)
    assert ratio[1, 0] > 2 and large.rmax_km[0] > 1.3 * usual.rmax_km[0]


def test_estimates_mirror_in_the_equator(record):
    tracks = without_sizes(record.in_seasons([2017]))
    south = with_sizes(replace(tracks, latitude=-tracks.latitude))
    west_of_70 = (tracks.longitude[tracks.offsets[:-1]] < -70)[tracks.storm_of_fix]
    mirrored = south.radii_km[:, :, [1, 0, 3, 2]]
    # South of the equator, 70°W is where the Pacific starts.
    np.testing.assert_allclose(mirrored[~west_of_70], with_sizes(tracks).radii_km[~west_of_70])


def test_a_deep_storm_is_larger():
    shallow, deep = (
        with_sizes(replace(real_storm(), pressure_hpa=np.full(12, p))) for p in (975, 945)
    )
    assert np.all(deep.radii_km > shallow.radii_km)


@pytest.mark.parametrize("blank", [np.nan, 0.0])
def test_a_fix_without_radii_between_two_with_them_is_interpolated(blank):
    radii_km = np.tile([[300.0, 200, 0, 100], [150, 100, 0, 0], [50, 0, 0, 0]], (12, 1, 1))
    holed = radii_km.copy()
    holed[5] = blank
    np.testing.assert_allclose(with_sizes(replace(real_storm(), radii_km=holed)).radii_km, radii_km)


def test_bridging_is_the_gaussian_conditional_mean():
    time_h, values = (
        np.array([0.0, 5, 12, 30, 31, 70]),
        np.array([np.nan, 1, np.nan, -2, 0.5, np.nan]),
    )
    known, correlation = ~np.isnan(values), np.exp(-np.abs(time_h - time_h[:, None]) / 40)
    expected = correlation[:, known] @ np.linalg.solve(correlation[known][:, known], values[known])
    tracks = tracks_of(storm(10.0, np.arange(6), time_h=time_h))
    np.testing.assert_allclose(_bridged(values, tracks, 40.0), expected)


def test_sizes_do_not_depend_on_the_other_storms(record, catalogue):
    for tracks in (record, catalogue):
        picks = np.random.default_rng(0).permutation(tracks.n_storms)[:40]
        for chosen in (picks, picks[:1]):
            part, whole = with_sizes(tracks.select(chosen)), with_sizes(tracks).select(chosen)
            np.testing.assert_array_equal(part.radii_km, whole.radii_km)
            np.testing.assert_array_equal(part.rmax_km, whole.rmax_km)


def test_a_catalogue_of_format_1_gets_sizes():
    old = load_catalogue(Path(__file__).parents[1] / "fixtures/catalogue_format_1.parquet")
    reaches = with_sizes(old).radii_km.max(axis=2) > 0
    assert not old.has_radii and reaches.any()
    np.testing.assert_array_equal(reaches, old.wind_ms[:, None] >= THRESHOLDS_MS)


def test_a_saved_catalogue_keeps_its_sizes(catalogue, tmp_path):
    save_catalogue(catalogue, tmp_path / "saved.parquet")
    loaded = load_catalogue(tmp_path / "saved.parquet")
    np.testing.assert_array_equal(with_sizes(loaded).radii_km, with_sizes(catalogue).radii_km)


def test_simulated_twins_differ_in_size_and_real_ones_do_not():
    def twins(season, hours, names="ab"):
        pair = (
            storm(
                20.0,
                [-60, -61],
                time_h=np.array([0, 6]) + hours + 6 * k,
                storm_id=name,
                season=season,
            )
            for k, name in enumerate(names)
        )
        return with_sizes(tracks_of(*pair)).rmax_km[::2]

    assert np.ptp(twins(2005, HOURS_2005[0])) == np.ptp(twins(1970, 5000)) == 0
    assert np.ptp(twins(2005, 5000)) > 0 and np.ptp(twins(1970, 5000, "12")) > 0


def test_simulated_hurricanes_are_sized_like_the_record(record, catalogue):
    real, made = size_statistics(record), size_statistics(with_sizes(catalogue))
    np.testing.assert_allclose(made["median"], real["median"], rtol=0.15)
    np.testing.assert_allclose(made[["10%", "90%"]], real[["10%", "90%"]], rtol=0.25)
    np.testing.assert_allclose(made.iloc[:, 3:], real.iloc[:, 3:], atol=0.12)
