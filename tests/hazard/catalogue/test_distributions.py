from dataclasses import replace

import numpy as np
import pytest

from catlib.hazard.catalogue import distributions
from catlib.hazard.catalogue.counts import storms_per_season
from catlib.hazard.tracks import KNOT_MS, atlantic_tracks
from tests.support.cyclones import atlantic_catalogue, storm, tracks_of

ATLANTIC = atlantic_tracks()


def test_sub_catalogues_spread_as_the_central_limit_theorem_says():
    gales = distributions.category_counts(ATLANTIC, ATLANTIC, np.random.default_rng(1)).iloc[0]
    counts = storms_per_season(ATLANTIC) - storms_per_season(ATLANTIC, 64 * KNOT_MS)
    assert gales["history"] == counts.sum() == pytest.approx(gales["catalogue"])
    width = 2 * 1.645 * counts.std() * np.sqrt(45)
    assert gales["high"] - gales["low"] == pytest.approx(width, rel=0.1)


def test_exceedance_by_season_and_by_storm():
    peaks = [("a", 1, 40), ("b", 1, 100), ("c", 2, 98), ("d", 2, 30)]
    storms = [storm(name, season, 15, -50, kt * KNOT_MS) for name, season, kt in peaks]
    tracks = tracks_of(*storms, seasons=[1, 2, 3, 4])
    annual, per_storm = distributions.exceedance_curves(tracks, tracks, np.random.default_rng(1))
    assert annual.loc[100, "history"] == 0.5
    assert per_storm.loc[100, "catalogue"] == pytest.approx(2 / 3)


def test_the_tests_pass_the_model_and_catch_a_wrong_one():
    catalogue = atlantic_catalogue(1000)
    wrong = replace(catalogue, latitude=catalogue.latitude - 5, wind_ms=catalogue.wind_ms * 1.2)
    for tracks, right in ((catalogue, True), (wrong, False)):
        assert (distributions.peak_wind_tests(ATLANTIC, tracks)["p_value"] > 0.05).all() == right
        p_values = distributions.box_checks(ATLANTIC, tracks).filter(like="p_value")
        assert ((p_values < 0.05).mean(axis=None) < 0.06) == right


def test_a_storm_counts_once_in_a_box_at_its_peak_there():
    tracks = tracks_of(storm("a", 1, -12, [176, 178, 181, 186], [20, 30, 25, 10]))
    assert distributions.box_peaks(tracks).to_dict() == {(-15, 175): 30, (-15, -180): 25}


def test_the_catalogue_decays_inland_as_history_does():
    hours = np.arange(0.0, 25.0, 6.0)
    real, ours = (distributions.inland_winds(t, hours) for t in (ATLANTIC, atlantic_catalogue(500)))
    assert ours["wind_ms"].to_numpy() == pytest.approx(real["wind_ms"].to_numpy(), abs=2.5)
    assert real["formula_ms"][24] == pytest.approx(real["wind_ms"][24], abs=1)
