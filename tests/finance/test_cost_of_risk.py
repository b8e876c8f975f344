import math

import numpy as np
import pytest

from catlib.finance.cost_of_risk import Placement, Pricing

LOSSES = np.r_[np.zeros(990), np.full(10, 100.0)]
DEVIATION = math.sqrt(99 * 1000 / 999)
PRICING = Pricing("deviation", loading=0.2, cost_of_capital=0.06, expense_ratio=0.2)


def test_both_loadings_add_to_the_mean():
    assert PRICING.premium(LOSSES) == pytest.approx((1 + 0.2 * DEVIATION) / 0.8)
    assert Pricing("capital", 0.2, 0.06, 0.2).premium(LOSSES) == pytest.approx(6.94 / 0.8)


def test_total_cost_and_break_even_of_a_half_share():
    bare, half = Placement(LOSSES, [], PRICING), Placement(LOSSES, [LOSSES / 2], PRICING)
    assert bare.total_cost(0.5) == pytest.approx(1 + 0.5 * DEVIATION)
    assert half.total_cost(0.5) == pytest.approx(
        (0.5 + 0.1 * DEVIATION) / 0.8 + 0.5 + DEVIATION / 4
    )
    rate = half.break_even(bare)
    assert rate == pytest.approx(0.2 / 0.8 + 0.25 / DEVIATION)
    assert half.total_cost(rate) == pytest.approx(bare.total_cost(rate))


def test_a_cover_that_pays_in_the_wrong_years_never_breaks_even():
    wrong = Placement(LOSSES, [LOSSES[::-1]], PRICING)
    assert math.isnan(wrong.break_even(Placement(LOSSES, [], PRICING)))
