import pytest

from catlib.errors import InputError
from catlib.finance.calibration import CalibrationTarget, solve_calibration
from catlib.finance.parametric import ParametricCover, exact_price
from catlib.losses.wind_index import WindIndex
from tests.support.event_sets import random_event_set

COVER = ParametricCover(95_943, 3_632_980, 57_659_009)
EVENTS = random_event_set(6000)


@pytest.mark.parametrize("factors", [(1.1, 1.8), (0.9, 0.6)])
def test_meets_both_probabilities_near_the_factors_that_gave_them(factors):
    truth = EVENTS.scaled(*factors)
    price = exact_price(COVER, truth, WindIndex()(truth.wind_ms, truth.station_weight))
    chances = price.attachment_probability, price.exhaustion_probability
    found = solve_calibration(EVENTS, CalibrationTarget(WindIndex(), COVER, *chances))
    solved = EVENTS.scaled(found.wind_factor, found.frequency_factor)
    met = exact_price(COVER, solved, WindIndex()(solved.wind_ms, solved.station_weight))
    assert (met.attachment_probability, met.exhaustion_probability) == pytest.approx(chances, 1e-5)
    # A finite set of storms has several solutions close together.
    assert (found.wind_factor, found.frequency_factor) == pytest.approx(factors, rel=0.05)


@pytest.mark.parametrize("factors", [(0.2, 1.0), (0.5, 1.0), (1.0, 0.01), (3.0, 1.0)])
def test_refuses_storms_that_are_nothing_like_the_target(factors):
    with pytest.raises(InputError, match="set calibrate to false"):
        solve_calibration(
            EVENTS.scaled(*factors), CalibrationTarget(WindIndex(), COVER, 0.135, 0.015)
        )


def test_refuses_an_exhaustion_likelier_than_the_attachment():
    with pytest.raises(InputError, match="exhaustion probability"):
        CalibrationTarget(WindIndex(), COVER, 0.01, 0.02)
