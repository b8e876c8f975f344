from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad

from catlib.errors import InputError
from catlib.losses.emanuel import EmanuelDamage, annual_damage_exceedance, mean_annual_damage
from catlib.losses.storm_years import simulate_years
from tests.support.event_sets import random_event_set

DAMAGE = EmanuelDamage(39.75, 53.8)
EVENTS = replace(random_event_set(), quiet_years=1)
STORM_DAMAGE = DAMAGE(EVENTS.wind_ms, EVENTS.station_weight)


def test_landmarks():
    np.testing.assert_allclose(DAMAGE.local([0, 39.75, 53.8, 67.85]), [0, 0, 1 / 2, 8 / 9])


@given(st.floats(0, 150), st.floats(0, 50))
def test_damage_grows_with_wind_and_stays_below_one(wind_ms, more):
    assert 0 <= DAMAGE.local(wind_ms) <= DAMAGE.local(wind_ms + more) + 1e-15 < 1


def test_the_printed_area_is_a_left_sum_with_the_threshold_of_the_annex():
    limit, annex = 57.659009, EmanuelDamage(80.5 / 1.96, 105.5 / 1.96)
    assert limit * quad(DAMAGE.local, 39.75, 100)[0] == pytest.approx(2516.3, abs=0.05)
    assert limit * annex.local(np.arange(100)).sum() == pytest.approx(2496.754, abs=0.5)


def test_exact_mean_and_tail_agree_with_simulation():
    years = simulate_years(EVENTS, 1_000_000, np.random.default_rng(1)).compounded(STORM_DAMAGE)
    assert abs(mean_annual_damage(EVENTS, STORM_DAMAGE) - years.mean()) < 3 * years.std() / 1000
    shares = np.array([0.0, 0.1, 0.5, 0.9])
    exact = annual_damage_exceedance(EVENTS, STORM_DAMAGE, shares)
    assert np.all(np.abs((years[:, None] > shares).mean(axis=0) - exact) < 4 * exact**0.5 / 1000)


def test_refuses_a_half_wind_below_the_threshold_and_damage_above_the_value():
    with pytest.raises(InputError, match="v_half"):
        EmanuelDamage(40, 40)
    with pytest.raises(InputError, match="weights add to"):
        annual_damage_exceedance(EVENTS, 2 * STORM_DAMAGE, np.array([0.5]))
