import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from catlib.errors import InputError
from catlib.finance.treaties import AggregateCover, ExcessOfLoss, QuotaShare, StopLoss, Surplus

amounts = st.floats(0, 1e3)
limits = st.floats(1e-3, 1e3)
occurrences = st.lists(st.tuples(amounts, st.integers(0, 3)), min_size=1, max_size=30).map(
    lambda pairs: tuple(np.array(column) for column in zip(*pairs, strict=True))
)
layers = st.builds(
    ExcessOfLoss, limits, amounts, st.none() | st.integers(0, 2), st.just(0), amounts
)
treaties = st.one_of(
    layers,
    st.builds(QuotaShare, st.floats(0, 1)),
    st.builds(StopLoss, limits, amounts),
    st.builds(AggregateCover, limits, amounts, limits, amounts),
    st.builds(Surplus, limits, limits, st.tuples(limits, limits)),
)


def test_the_thesis_worked_year():
    assert ExcessOfLoss(400, 80).ceded([50, 90, 500]).tolist() == [0, 10, 400]
    assert ExcessOfLoss(600, 80).ceded([50, 90, 500]).sum() == 430


def test_reinstatements_run_out_in_order_and_return_each_year():
    year = np.array([0, 0, 0, 0, 1])
    assert ExcessOfLoss(5, 2, 1).ceded([9, 5, 9, 9, 9], year).tolist() == [5, 3, 2, 0, 5]


def test_without_years_each_loss_stands_alone():
    assert ExcessOfLoss(5, 2, 0).ceded([[9, 9]]).tolist() == [[5, 5]]


def test_the_last_limit_is_not_reinstated():
    layer = ExcessOfLoss(100, 0, reinstatements=1, reinstatement_rate=0.5)
    assert layer.reinstatement_premium([0, 40, 200], premium=10).tolist() == [0, 2, 5]


def test_premiums_in_all_give_the_loss_ratio():
    layer, ceded = ExcessOfLoss(100, 0, 2, 1.0), np.array([0, 0, 30, 250.0])
    premium = layer.initial_premium(ceded, 0.75)
    assert ceded.sum() / (
        premium + layer.reinstatement_premium(ceded, premium)
    ).sum() == pytest.approx(0.75)


def test_surplus_keeps_a_line_and_what_exceeds_capacity():
    surplus = Surplus(20, 5, (20, 100, 500))
    assert surplus.cessions.tolist() == [0, 0.8, 0.2]
    assert surplus.ceded(62) == pytest.approx(surplus.ceded_by_risk([2, 10, 50]).sum())


def test_stop_loss_on_premium():
    assert StopLoss.on_premium(0.5, 1.1, 10e6).ceded(12.5e6) == pytest.approx(1.5e6)


def test_aggregate_cover_counts_a_slice_of_each_event():
    cover = AggregateCover(limit=25, retention=30, event_limit=20, event_retention=5)
    assert cover.ceded([4, 80, 20, 80, 80], np.zeros(5, int)).tolist() == [0, 0, 5, 20, 0]


@given(treaties, occurrences)
def test_no_treaty_pays_less_than_nothing_or_more_than_the_loss(treaty, run):
    ceded = treaty.ceded(*run)
    assert np.all((ceded >= 0) & (ceded <= run[0]))


@given(layers, occurrences)
def test_each_year_follows_the_textbook_formula(layer, run):
    losses, year = run
    in_layer = np.bincount(year, np.clip(losses - layer.retention, 0, layer.limit))
    expected = np.clip(in_layer - layer.annual_deductible, 0, layer.annual_limit)
    assert np.bincount(year, layer.ceded(losses, year)) == pytest.approx(expected, abs=1e-8)


@given(st.sampled_from([ExcessOfLoss, StopLoss]), limits, limits, amounts, occurrences)
def test_adjacent_layers_add_up(kind, lower, upper, retention, run):
    parts = kind(lower, retention).ceded(*run) + kind(upper, retention + lower).ceded(*run)
    assert parts == pytest.approx(kind(lower + upper, retention).ceded(*run), abs=1e-8)


@pytest.mark.parametrize(
    ("call", "word"),
    [
        (lambda: ExcessOfLoss(0, 1), "limit"),
        (lambda: ExcessOfLoss(1, math.nan), "retention"),
        (lambda: ExcessOfLoss(1, 1, 1.5), "reinstatements"),
        (lambda: ExcessOfLoss(1, 1, 1, -1), "reinstatement_rate"),
        (lambda: QuotaShare(50), "between 0 and 1"),
        (lambda: Surplus(1, 1, ()), "sums_insured"),
        (lambda: ExcessOfLoss(1, 1).ceded([math.nan]), "finite"),
        (lambda: StopLoss(1, 1).ceded([1, 2], np.array([0])), "one year for each"),
    ],
)
def test_bad_terms_are_refused(call, word):
    with pytest.raises(InputError, match=word):
        call()
