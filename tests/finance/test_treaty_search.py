import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from catlib.finance.solvency import Insurer, LargeLosses
from catlib.finance.treaty_search import (
    Tolerance,
    efficient,
    search,
    shortlist,
    stop_loss_ceding,
    treaty_grid,
)
from catlib.losses.years import simulate_years
from tests.support.portfolio import elt_of

ELT = elt_of(rate=[2, 0.2, 0.02], mean=[10, 90, 300], sd=[5, 40, 100], exposure=5_000)
YEARS = simulate_years(ELT, 4_000, np.random.default_rng(1))
GRID = treaty_grid([300, 400, 500], [20, 50, 80, 110])


def searched(capital):
    return search(LargeLosses.of(YEARS, 20), GRID, Insurer(capital, 470), Tolerance())


def test_each_row_agrees_with_a_direct_calculation():
    for row in searched(125).itertuples():
        ceded = YEARS.annual_total(np.clip(YEARS.loss - row.retention, 0, row.limit))
        net = YEARS.annual_total() - ceded
        short = np.mean(net > 125 + net.mean() - max(row.retention, 470 - row.limit))
        assert row.shortfall_probability == pytest.approx(short)
        assert row.meets_tolerance == (short <= 0.1 and ceded.mean() / 0.75 <= 0.15 * 125)


def test_the_shortlist_starts_with_the_cheapest_treaty_within_the_tolerance():
    found = searched(150)
    within = found[found["meets_tolerance"]]
    assert shortlist(found)["reinsurance_premium"].iloc[0] == within["reinsurance_premium"].min()


def test_with_none_within_the_tolerance_the_nearest_are_listed():
    found = searched(50)
    miss = np.maximum(found["shortfall_probability"] / 0.1, found["premium_share"] / 0.15)
    assert miss.min() > 1
    assert shortlist(found)["tolerance_used"].tolist() == pytest.approx(sorted(miss)[:5])


@given(st.lists(st.tuples(st.integers(0, 6), st.integers(0, 6)), min_size=1))
def test_the_frontier_is_the_undominated_points(points):
    beaten = {p for p in points for q in points if q != p and q[0] <= p[0] and q[1] <= p[1]}
    kept = np.array(points)[efficient(*np.array(points, dtype=float).T)]
    assert sorted(map(tuple, kept)) == sorted(set(points) - beaten)


@given(st.floats(0.001, 1))
def test_a_stop_loss_is_sized_to_a_mean(share):
    totals = YEARS.annual_total()
    ceded = stop_loss_ceding(totals, share * totals.mean()).ceded(totals)
    assert ceded.mean() == pytest.approx(share * totals.mean())
