from dataclasses import replace

import numpy as np
import pytest

from catlib.errors import InputError
from catlib.hazard.sphere import EARTH_RADIUS_KM
from catlib.hazard.wind_error import WindError
from tests.support.storms import storm, tracks_of

ERROR = WindError(shared_sd=0.2, site_sd=0.2, range_km=100.0)
SITES = np.degrees(np.array([0, 0, 100, 5000]) / EARTH_RADIUS_KM), np.zeros(4)
WINDS = np.array([20.0, 30, 40, 50])


def test_draws_have_the_stated_median_correlation_and_interval():
    draws = ERROR.draw(WINDS, *SITES, 40_000, np.random.default_rng(0))
    np.testing.assert_allclose(np.median(draws, axis=0), WINDS, rtol=0.01)
    expected = [0.08, 0.04, 0.04 / np.e, 0]
    np.testing.assert_allclose(np.cov(np.log(draws.T))[0], expected, atol=0.002)
    np.testing.assert_allclose(np.quantile(draws, [0.1, 0.9], 0), ERROR.interval(WINDS, 0.8), 0.01)


def test_the_error_is_wider_where_the_storm_had_no_radii_near_the_sites():
    radii_km = np.full((8, 3, 4), np.nan)
    radii_km[:2, 0] = 200.0
    tracks = replace(tracks_of(storm(20.0, -60.0 - np.arange(8))), radii_km=radii_km)
    early, late = (WindError.for_storm(tracks, 20.5, east) for east in (-60.5, -67))
    assert early.sizes_observed and not late.sizes_observed
    assert late.log_sd > early.log_sd


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda rng: ERROR.draw(WINDS[:3], *SITES, 10, rng), "each of the 4 sites"),
        (lambda rng: ERROR.draw(WINDS * np.nan, *SITES, 10, rng), "0 or more"),
        (lambda rng: ERROR.draw(WINDS, *SITES, 0, rng), "n_draws"),
        (lambda rng: ERROR.draw(WINDS, *SITES, 10**9, rng), "winds to draw"),
        (lambda _: ERROR.interval(WINDS, 90), "level"),
        (lambda _: WindError(-0.1, 0.1, 50), "deviations"),
        (lambda _: WindError.for_storm(tracks_of(storm(1, 1)).select([]), 1, 1), "one storm"),
    ],
)
def test_bad_arguments_are_refused(call, message):
    with pytest.raises(InputError, match=message):
        call(np.random.default_rng(0))
