import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from catlib.finance.equalisation import EqualisationReserve


def ledger(results, cap, release_years):
    """The same rules with an entry for each year's allocation."""
    held = {}
    for year, result in enumerate(results):
        owed = max(-result, 0)
        for vintage in held:
            drawn = min(owed, held[vintage])
            held[vintage], owed = held[vintage] - drawn, owed - drawn
        held.pop(year - release_years - 1, None)
        held[year] = max(min(0.75 * result, cap - sum(held.values())), 0)
        yield sum(held.values())


def test_profits_fill_the_reserve_to_its_cap_and_losses_empty_it():
    results = np.array([20.0, 40, -10, -50])
    assert EqualisationReserve().balances(results, 10).tolist() == [15, 30, 20, 0]
    assert EqualisationReserve().smoothed(results, 10).tolist() == [5, 25, 0, -30]


def test_an_allocation_is_released_in_the_eleventh_year_after_it():
    results = np.array([100.0] + [0] * 12)
    assert EqualisationReserve().smoothed(results, 100).tolist() == [25] + [0] * 10 + [75, 0]


@given(st.lists(st.floats(-100, 100), min_size=1, max_size=25), st.integers(1, 4))
def test_balances_agree_with_a_ledger(results, release_years):
    balances = EqualisationReserve(release_years=release_years).balances(
        np.array([results] * 2), 40
    )
    assert balances[1] == pytest.approx(list(ledger(results, 120, release_years)), abs=1e-9)
