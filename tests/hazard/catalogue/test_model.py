from dataclasses import replace

import numpy as np
import pytest

from catlib.errors import InputError
from catlib.hazard.catalogue.model import fit_model
from catlib.hazard.catalogue.simulate import simulate
from catlib.hazard.catalogue.validation import basin_checks, place_checks, region_checks
from catlib.hazard.tracks import atlantic_tracks
from catlib.io.tracks import read_tracks
from tests.support.cyclones import atlantic_catalogue, storm, tracks_of

ATLANTIC = atlantic_tracks()


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_ten_thousand_seasons_meet_the_goals(seed):
    catalogue = atlantic_catalogue(10_000, seed)
    basin = basin_checks(ATLANTIC, catalogue)
    assert ((basin["catalogue"] / basin["history"] - 1).abs() < [0.1, 0.1, 0.1, 0.3]).all()
    jamaica = place_checks(ATLANTIC, catalogue, {"Jamaica": (18.1, -77.3)})
    assert jamaica["count"].tolist() == [26, 12, 7]
    assert jamaica["passed"].all()
    assert region_checks(ATLANTIC, catalogue, {"Caribbean": (-88, -60, 9, 20)})["passed"].all()


def test_a_southern_basin_across_the_date_line_without_pressures():
    mirrored = replace(
        ATLANTIC,
        latitude=-ATLANTIC.latitude,
        longitude=ATLANTIC.longitude + 240,
        time_h=ATLANTIC.time_h + 120 * 24,
        pressure_hpa=ATLANTIC.rmax_km,
    )
    catalogue = simulate(fit_model(mirrored), 2000, np.random.default_rng(1))
    assert basin_checks(mirrored, catalogue)["passed"][:3].all()
    assert place_checks(mirrored, catalogue, {"Fiji": (-18, 180)})["passed"].all()
    assert catalogue.latitude.max() < 0
    assert np.isnan(catalogue.pressure_hpa).all()
    assert abs(np.median(catalogue.time_h)) < 30 * 24  # Seasons run through the new year.


def test_hurdat2_gives_the_goals_and_its_radii(reference_data):
    record = read_tracks(reference_data / "tracks" / "hurdat2-atlantic-1851-2024.txt.gz")
    history = record.in_seasons(range(1980, 2025))
    catalogue = simulate(fit_model(history), 2000, np.random.default_rng(1))
    assert basin_checks(history, catalogue)["passed"].all()
    ours, real = (np.nanmedian(t.rmax_km[t.wind_ms > 49]) for t in (catalogue, history))
    assert ours == pytest.approx(real, rel=0.15)


def test_identical_straight_storms_are_simulated_as_such():
    storms = [storm(str(k), 2000 + k % 10, 15, -40 - np.arange(15) / 2, 30) for k in range(60)]
    catalogue = simulate(fit_model(tracks_of(*storms)), 50, np.random.default_rng(1))
    within_storm = np.diff(catalogue.storm_of_fix) == 0
    assert np.diff(catalogue.longitude)[within_storm] == pytest.approx(-0.5, abs=1e-4)
    assert catalogue.wind_ms == pytest.approx(30)


def test_too_little_history_is_refused():
    with pytest.raises(InputError, match=r"at least 50 storms .* 5 seasons"):
        fit_model(ATLANTIC.in_seasons([2005, 2020]))
    with pytest.raises(InputError, match="too short"):
        fit_model(tracks_of(*(storm(str(k), 2000 + k % 9, 15, -40, 30) for k in range(60))))
