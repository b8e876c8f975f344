import numpy as np
import pytest

from catlib.country.calibration import stations_only
from catlib.country.sampling import bootstrap_premium, resample_events, sampling_error
from catlib.finance.calibration import CalibrationTarget
from catlib.finance.parametric import ParametricCover, exact_price
from catlib.losses.wind_index import WindIndex
from tests.support.event_sets import random_event_set

COVER, INDEX = ParametricCover(95_943, 3_632_980, 57_659_009), WindIndex()
EVENTS = random_event_set(1500).scaled(1, 0.3)


def price_of(events):
    return exact_price(COVER, events, INDEX(events.wind_ms, events.station_weight), 2**9)


def bootstrap(cover=COVER, target=None):
    options = {"frequency_known": True, "n_resamples": 150, "seed": 1}
    return bootstrap_premium(EVENTS, INDEX, cover, target=target, **options)


def test_bootstrap_gives_the_spread_of_fresh_event_sets():
    fresh = [price_of(random_event_set(1500, seed=k).scaled(1, 0.3)) for k in range(150)]
    spread = np.std([price.pure_premium for price in fresh])
    assert bootstrap().standard_error == pytest.approx(spread, rel=0.25)


@pytest.mark.parametrize("frequency_known", [True, False])
def test_closed_form_matches_resampling(frequency_known):
    rng, events = np.random.default_rng(1), stations_only(EVENTS)
    draws = (resample_events(events, frequency_known, rng) for _ in range(600))
    spread = np.std([draw.rates @ draw.wind_ms[:, 0] for draw in draws])
    exact = sampling_error(events, events.wind_ms[:, 0], frequency_known)
    assert spread == pytest.approx(exact, rel=0.1)


def test_recalibrating_removes_the_error_of_what_calibration_pins():
    price = price_of(EVENTS)
    chances = price.attachment_probability, price.exhaustion_probability
    on_attaching = ParametricCover(COVER.attachment - 500, COVER.attachment + 500, 1.0)
    resamples = bootstrap(on_attaching, CalibrationTarget(INDEX, COVER, *chances))
    assert resamples.standard_error < 0.1 * resamples.factors_kept.std()
