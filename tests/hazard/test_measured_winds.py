"""The wind models against anemometers and the record's radii."""

from dataclasses import astuple

import numpy as np
import pytest

from catlib.exposure.countries import load_country
from catlib.hazard.basins import best_tracks
from catlib.hazard.footprints import reference_peak_winds
from catlib.hazard.lookup import find_storm
from catlib.hazard.radii import RadiiWind
from catlib.hazard.wind_error import WindError
from catlib.io.tracks import read_tracks
from scripts import score_winds
from scripts.fit_sizes import sized_record


@pytest.fixture(scope="module")
def scored(reference_data):
    airports, record = score_winds.read_airports(reference_data), best_tracks("NA", sizes=True)
    chosen = score_winds.choose_constants(airports, record)
    return airports, chosen, score_winds.airport_winds(airports, record, chosen)


def test_airports_leaving_one_storm_out(scored):
    airports, chosen, winds = scored
    scores = score_winds.airport_scores(airports, winds)
    assert airports["complete"].sum() == 117
    assert abs(scores.loc["Radii", "bias"]) <= 1
    assert scores.loc["Radii", "error"] <= 3.4
    older = scores.loc[["Boose", "Boose, friction 0.8", "Willoughby"], "error"]
    assert scores.loc[score_winds.ESTIMATED, "error"] < older.min()
    assert chosen[None] == (RadiiWind._reach, RadiiWind._outer_exponent)


def test_incomplete_records_seldom_pass_the_interval(scored):
    airports, _, winds = scored
    _, high = WindError.measured().interval(winds["Radii"], 0.9)
    assert np.mean((airports["measured_ms"] > high)[~airports["complete"]]) <= 0.05


@pytest.mark.parametrize(("case", "observed"), [("Radii", True), (score_winds.ESTIMATED, False)])
def test_the_stated_error_is_the_measured_one(scored, case, observed):
    airports, _, winds = scored
    rows, stated = airports[airports["complete"]], WindError.measured(observed)
    fitted = score_winds.fit_error(rows, winds[case])
    np.testing.assert_allclose(astuple(stated)[:3], astuple(fitted)[:3], rtol=0.02, atol=0.002)
    inside = rows["measured_ms"].between(*stated.interval(winds.loc[rows.index, case]))
    assert 0.84 <= inside.mean() <= 0.96


def test_withheld_hurricane_radii_are_predicted_better_than_by_the_other_models():
    scores = score_winds.hurricane_radius_scores(sized_record())
    radii, older = scores.iloc[:2], scores.loc[["Boose", "Willoughby"]]
    assert radii["error"].max() < older["error"].min()
    assert radii["bias"].abs().max() < older["bias"].abs().min()


def jamaica_winds(reference_data, file, name):
    tracks, stations = (
        read_tracks(reference_data / "tracks" / file),
        load_country("Jamaica").stations,
    )
    storm, sites = (
        tracks.select([find_storm(tracks, name)]),
        (stations.latitude, stations.longitude),
    )
    return reference_peak_winds(storm, *sites, RadiiWind())[0], WindError.for_storm(storm, *sites)


def test_beryl_from_hurdat2_and_from_its_b_deck_agree_within_the_interval(reference_data):
    files = "hurdat2-atlantic-1851-2024.txt.gz", "bal022024.dat"
    final, live = (jamaica_winds(reference_data, file, "Beryl 2024") for file in files)
    for (winds, error), (others, _) in ((final, live), (live, final)):
        low, high = error.interval(winds)
        assert error.sizes_observed and winds.max() > 25
        assert np.all((low < others) & (others < high))


def test_melissa_brings_a_major_hurricane_to_the_west_and_not_to_kingston(reference_data):
    winds, error = jamaica_winds(reference_data, "bal132025.dat", "Melissa")
    longitude = load_country("Jamaica").stations.longitude
    assert error.sizes_observed
    assert winds[longitude < -77.5].max() > 50 and winds[longitude > -77].max() < 25
