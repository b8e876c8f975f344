"""A layer's `share` and `annual_deductible` on every path that prices one."""

from dataclasses import replace

import numpy as np
import pytest

from catlib.errors import InputError
from catlib.finance.layer_pricing import simulate_layer
from catlib.finance.programmes import Tower
from catlib.finance.solvency import Insurer, LargeLosses
from catlib.finance.treaties import ExcessOfLoss
from catlib.losses.years import simulate_years
from catlib.stats import risk
from tests.support.portfolio import by_hand, elt_of

ELT = elt_of(rate=[2, 0.8, 0.1], mean=[10, 90, 300], sd=[5, 40, 100], exposure=5_000)
YEARS = simulate_years(ELT, 3_000, np.random.default_rng(1))
LAYER = ExcessOfLoss(60, 50, 1, 0.5, annual_deductible=25, share=0.7)


def test_the_accounts_match_a_ledger_kept_by_hand():
    ceded, restored = by_hand(LAYER, YEARS.loss, YEARS.year, YEARS.n_years)
    accounts = Insurer(500, 400, 0.8, contributions=150).accounts(LargeLosses.of(YEARS, 20), LAYER)
    initial = ceded.mean() / 0.8 / (1 + 0.5 * restored.mean())
    paid = initial * (1 + 0.5 * restored)
    assert accounts.ceded == pytest.approx(ceded)
    assert accounts.result == pytest.approx(150 - paid - YEARS.annual_total() + ceded)
    assert accounts.scr == 400 - 0.7 * (60 - 25)


def test_the_fast_path_agrees_with_the_ledger():
    fast = risk.mean(simulate_layer(ELT, LAYER, 100_000, np.random.default_rng(2)))
    slow = risk.mean(by_hand(LAYER, YEARS.loss, YEARS.year, YEARS.n_years)[0])
    assert abs(fast.value - slow.value) < 4 * slow.standard_error


def test_per_event_keeps_the_share_and_drops_the_annual_terms():
    assert LAYER.per_event.ceded([200, 200, 200], np.zeros(3, int)).tolist() == [42, 42, 42]


def test_a_layer_may_be_placed_in_parts_up_to_the_whole():
    tower = Tower((LAYER, replace(LAYER, share=0.3)))
    whole = replace(LAYER, share=1).ceded(YEARS.loss, YEARS.year)
    assert tower.ceded(YEARS.loss, YEARS.year) == pytest.approx(whole)
    for other in (replace(LAYER, share=0.31), replace(LAYER, retention=60, share=0.3)):
        with pytest.raises(InputError, match="overlap"):
            Tower((LAYER, other))


@pytest.mark.parametrize("share", [0, 90, float("nan")])
def test_a_share_that_is_no_fraction_is_refused(share):
    with pytest.raises(InputError, match="share"):
        replace(LAYER, share=share)
