import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from catlib import InputError
from catlib.finance.financing import loss_cover, matching_layer, mean_at_return_periods, who_pays

AMOUNTS = st.floats(0, 1e12)


def test_funds_pay_in_order_and_never_more_than_is_left():
    paid = who_pays([5, 25, 100], {"Reserve": 10, "Bond": [50, 50, 50]})
    assert paid.to_numpy().tolist() == [[5, 0, 0], [10, 15, 0], [10, 50, 40]]


@given(AMOUNTS, AMOUNTS, AMOUNTS, AMOUNTS)
def test_payments_and_the_gap_add_up_to_the_loss(loss, reserve, cover, bond):
    paid = who_pays(loss, {"Reserve": reserve, "Cover": cover, "Bond": bond}).iloc[0]
    assert paid.sum() == pytest.approx(loss)
    assert paid.min() >= 0


def test_the_matching_layer_of_uniform_losses_has_its_closed_form():
    # From 0.9 to 0.9 + w, the expected loss is 0.1 - w / 2.
    loss = np.linspace(0, 1, 100_001)
    assert matching_layer(loss, 0.1, 0.07) == pytest.approx((0.9, 0.06), abs=1e-4)


def test_losses_too_rare_for_a_bond_all_exhaust_its_layer():
    assert matching_layer(np.r_[np.zeros(998), 5e6, 9e6], 0.02, 0.01) == (0, 5e6)
    assert matching_layer(np.zeros(100), 0.02, 0.01)[1] > 0


def test_values_are_averaged_round_the_rank_of_the_return_period():
    loss = np.random.default_rng(1).permutation(10_000) + 1.0
    assert mean_at_return_periods(loss, loss, [10, 100]) == pytest.approx([9_000, 9_900])


@pytest.mark.parametrize(
    ("terms", "words"),
    [
        ((50, 40, 5), "must be above"),
        ((10, 20, 15), "more than the loss"),
        ((90, 120, 5), "no loss can"),
    ],
)
def test_an_impossible_cover_is_refused(terms, words):
    with pytest.raises(InputError, match=words):
        loss_cover(*terms, largest_loss=100)


def test_a_bond_cannot_lose_more_than_it_attaches():
    with pytest.raises(InputError, match="at most its attachment probability"):
        matching_layer(np.arange(100.0), 0.01, 0.02)
