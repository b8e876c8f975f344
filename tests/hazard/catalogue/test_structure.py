from dataclasses import astuple, replace

import numpy as np
import pytest

from catlib.hazard.catalogue.simulate import simulate
from catlib.hazard.catalogue.structure import Radii, WindPressure
from catlib.hazard.tracks import atlantic_tracks
from tests.support.cyclones import atlantic_model

ATLANTIC = atlantic_tracks()


def willoughby_km(tracks):
    return 46.4 * np.exp(-0.0155 * tracks.wind_ms + 0.0169 * tracks.latitude)


def test_a_known_wind_pressure_relation_is_recovered():
    exact = replace(ATLANTIC, pressure_hpa=1010 - (ATLANTIC.wind_ms / 3.4) ** (1 / 0.644))
    assert astuple(WindPressure.fit(exact)) == pytest.approx((3.4, 0.644, 1010))


def test_nothing_is_fitted_to_missing_values():
    assert Radii.fit(ATLANTIC) is None
    assert WindPressure.fit(replace(ATLANTIC, pressure_hpa=ATLANTIC.rmax_km)) is None


def test_simulated_radii_follow_the_law_and_the_spread_on_record():
    size = np.random.default_rng(1).normal(0, 0.2, ATLANTIC.n_storms)[ATLANTIC.storm_of_fix]
    radii = Radii.fit(replace(ATLANTIC, rmax_km=willoughby_km(ATLANTIC) * np.exp(size)))
    catalogue = simulate(replace(atlantic_model(), radii=radii), 200, np.random.default_rng(1))
    departure = np.log(catalogue.rmax_km / willoughby_km(catalogue))
    assert (departure.mean(), departure.std()) == pytest.approx((0, 0.2), abs=0.03)
