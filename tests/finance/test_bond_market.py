import numpy as np
import pytest
from statsmodels.regression.linear_model import OLS

from catlib.errors import InputError
from catlib.finance.bond_market import Deals, OrderBook, fit_spread_line

BOOK = OrderBook([0.085, 0.087, 0.09, 0.095, 0.10], [0, 5e6, 20e6, 30e6, 40e6])


def test_line_and_prediction_interval_match_statsmodels():
    rng = np.random.default_rng(1)
    loss = rng.uniform(0.005, 0.05, 12)
    spread = 0.03 + 2 * loss + rng.normal(0, 0.005, 12)
    line = fit_spread_line(Deals(loss, spread))
    peer = OLS(spread, np.column_stack([np.ones(12), loss])).fit()
    assert [line.intercept, line.slope] == pytest.approx(peer.params)
    assert [line.intercept_standard_error, line.slope_standard_error] == pytest.approx(peer.bse)
    assert line.r_squared == pytest.approx(peer.rsquared)
    interval = peer.get_prediction([1, 0.07]).conf_int(obs=True)[0]
    assert line.prediction_interval(0.07) == pytest.approx(interval)


@pytest.mark.parametrize("loss", [[0.01, 0.02], [0.01, 0.01, 0.01]])
def test_deals_that_fix_no_line_are_refused(loss):
    with pytest.raises(InputError, match="at least 3 deals"):
        fit_spread_line(Deals(np.array(loss), np.linspace(0.05, 0.06, len(loss))))


@pytest.mark.parametrize(
    ("size", "spread"), [(1, 0.087), (20e6, 0.09), (20e6 + 1, 0.095), (41e6, None)]
)
def test_the_book_clears_at_the_lowest_spread_that_sells_the_bond(size, spread):
    assert BOOK.clearing_spread(size) == spread


@pytest.mark.parametrize(
    ("spreads", "amounts", "reason"),
    [
        ([0.08], [1, 2], "one amount for each"),
        ([8.5, 9.0], [1, 2], "between 0 and 1"),
        ([0.09, 0.08], [1, 2], "must rise"),
        ([0.08, 0.09], [2, 1], "never fall"),
    ],
)
def test_bad_books_are_refused(spreads, amounts, reason):
    with pytest.raises(InputError, match=reason):
        OrderBook(spreads, amounts)
