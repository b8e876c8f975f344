import numpy as np
import pytest

from catlib.errors import InputError
from tests.support.event_sets import event_set_of, random_event_set


def test_rates_share_a_years_frequency_among_its_storms():
    events = event_set_of([30, 30, 30], [7, 9, 7], [3.0, 1.0, 3.0], quiet_years=2)
    np.testing.assert_allclose(events.rates, np.array([1.5, 1.0, 1.5]) / 4)
    calm = (np.exp(-3) + np.exp(-1) + 2) / 4
    assert events.annual_total(np.ones(3)).zero_probability == pytest.approx(calm)


def test_chunks_cover_every_storm_once_and_follow_scaling():
    events = random_event_set(1500, 3000).scaled(1.1, 2.0).scaled(1.1, 1.0)
    storms, blocks = zip(*events.wind_chunks(), strict=True)
    assert len(blocks) > 1
    np.testing.assert_array_equal(np.concatenate(storms), np.arange(1500))
    np.testing.assert_allclose(np.vstack(blocks)[:, events.station_cell], events.wind_ms, 1e-6)
    assert events.rates.sum() == pytest.approx(2 * 3.5 / 3)


@pytest.mark.parametrize(
    ("winds", "frequency", "message"),
    [([30, np.nan], [1, 1], "wind_ms"), ([30, 30], [1, 2], "share one frequency")],
)
def test_refuses_an_inconsistent_set(winds, frequency, message):
    with pytest.raises(InputError, match=message):
        event_set_of(winds, [1, 1], frequency)
