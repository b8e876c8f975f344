import itertools

import numpy as np
import pytest
from scipy import stats

from catlib.errors import InputError
from catlib.finance.parametric import ParametricCover, exact_price, index_at_return_period
from catlib.losses.storm_years import simulate_years
from catlib.losses.wind_index import WindIndex
from tests.support.event_sets import event_set_of, random_event_set

COVER = ParametricCover(95_943, 3_632_980, 57_659_009)
EVENTS = random_event_set()
INDEX = WindIndex()(EVENTS.wind_ms, EVENTS.station_weight)


def test_payout_is_a_ramp():
    index = [0, 95_943, (95_943 + 3_632_980) / 2, 3_632_980, 1e9]
    assert list(COVER.payout(index) / COVER.limit) == [0, 0, 0.5, 1, 1]


def test_exact_price_agrees_with_enumeration():
    events = event_set_of([35, 48, 70, 38, 60], [1, 1, 1, 2, 2], [1.5, 1.5, 1.5, 0.4, 0.4])
    index = WindIndex()(events.wind_ms, [1.0])
    expected = np.zeros(4)
    for storms, rate in ((slice(0, 3), 1.5 / 3), (slice(3, 5), 0.4 / 2)):
        counts = np.array(list(itertools.product(range(14), repeat=index[storms].size)))
        chance = stats.poisson.pmf(counts, rate).prod(axis=1) / 2
        paid = COVER.payout(counts @ index[storms])
        expected += np.array([paid, paid**2, paid > 0, paid == COVER.limit]) @ chance
    price = exact_price(COVER, events, index)
    assert price.pure_premium == pytest.approx(expected[0], abs=0.1)
    assert price.std == pytest.approx(np.sqrt(expected[1] - expected[0] ** 2), rel=1e-7)
    assert price.attachment_probability == pytest.approx(expected[2], abs=1e-9)
    assert price.exhaustion_probability == pytest.approx(expected[3], abs=1e-9)


def test_exact_price_agrees_with_a_long_simulation():
    paid = COVER.payout(simulate_years(EVENTS, 4_000_000, np.random.default_rng(1)).total(INDEX))
    price = exact_price(COVER, EVENTS, INDEX)
    for sample, exact in (
        (paid, price.pure_premium),
        (paid > 0, price.attachment_probability),
        (paid == COVER.limit, price.exhaustion_probability),
    ):
        assert abs(sample.mean() - exact) < 3 * sample.std() / 2000


def test_a_finer_grid_moves_the_premium_by_under_ten_dollars():
    fine = exact_price(COVER, EVENTS, INDEX, points=2**19)
    assert abs(exact_price(COVER, EVENTS, INDEX).pure_premium - fine.pure_premium) < 10


def test_a_remote_exhaustion_does_not_blur_the_attachment():
    remote = ParametricCover(COVER.attachment, 1e13, 1e13 - COVER.attachment)
    price, near = exact_price(remote, EVENTS, INDEX), EVENTS.annual_total(INDEX, COVER.attachment)
    assert price.pure_premium == pytest.approx(near.mean - near.expect(lambda x: x), rel=1e-4)
    assert price.attachment_probability == pytest.approx(near.at_least(COVER.attachment), abs=1e-4)
    assert price.exhaustion_probability == 0


def test_a_cover_from_zero_attaches_with_any_index():
    events = event_set_of([23, 10], [1, 1], [1.0, 1.0])
    price = exact_price(ParametricCover(0, 1e6, 1), events, WindIndex()(events.wind_ms, [1.0]))
    assert price.attachment_probability == pytest.approx(1 - np.exp(-0.5))


@pytest.mark.parametrize("years", [2.5, 30, 150, 5000])
def test_index_at_a_return_period_has_that_return_period(years):
    level = index_at_return_period(EVENTS, INDEX, years)
    annual = EVENTS.annual_total(INDEX, 2 * level, 2**16)
    assert annual.survival(level * 1.002) <= 1 / years <= annual.survival(level * 0.998)


def test_index_at_a_return_period_is_zero_when_storms_are_rarer():
    assert index_at_return_period(EVENTS.scaled(1, 0.01), INDEX, 30) == 0


@pytest.mark.parametrize(
    ("terms", "named"),
    [((5, 5, 1), "exhaustion"), ((-1, 5, 1), "attachment"), ((1, 5, np.nan), "limit")],
)
def test_refuses_bad_terms(terms, named):
    with pytest.raises(InputError, match=named):
        ParametricCover(*terms)
