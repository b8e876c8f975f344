import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from catlib.errors import InputError
from catlib.finance.programmes import Cover, Programme, Tower, ccr_scheme
from catlib.finance.treaties import AggregateCover, ExcessOfLoss, QuotaShare, StopLoss

COVERS = [
    Cover("share", QuotaShare(0.3)),
    Cover("tower", Tower((ExcessOfLoss(100, 50, 1), ExcessOfLoss(300, 150, 0))), ("wind",)),
    Cover("state", ccr_scheme(80), ("flood",)),
    Cover("aggregate", AggregateCover(100, 60, 50, 5)),
    Cover("stop", StopLoss(200, 300)),
]


@given(
    st.permutations(COVERS),
    st.lists(st.tuples(st.floats(0, 1e3), st.floats(0, 1e3), st.integers(0, 2)), min_size=1),
)
def test_gross_equals_net_plus_ceded_in_any_order(covers, rows):
    losses = pd.DataFrame(rows, columns=["wind", "flood", "year"])
    year = losses.pop("year").to_numpy()
    cession = Programme(tuple(covers)).apply(losses, year)
    parts = [*cession.paid.values(), *cession.net.values()]
    assert np.min(parts) >= 0
    assert sum(parts) == pytest.approx(losses.sum(axis=1).to_numpy(), abs=1e-9)


def test_order_matters():
    share, layer = Cover("share", QuotaShare(0.5)), Cover("layer", ExcessOfLoss(100, 40))
    assert Programme((share, layer)).ceded([100]).tolist() == [60]
    assert Programme((layer, share)).ceded([100]).tolist() == [80]


def test_a_layer_sees_an_event_over_all_its_perils():
    losses = pd.DataFrame({"wind": [60.0], "hail": [20.0], "flood": [500.0]})
    cession = Programme((Cover("layer", ExcessOfLoss(100, 40), ("wind", "hail")),)).apply(losses)
    assert {peril: net[0] for peril, net in cession.net.items()} == {
        "wind": 30,
        "hail": 10,
        "flood": 500,
    }


def test_ccr_leaves_half_up_to_twice_the_retained_premium():
    losses, year = np.array([100.0, 150, 150, 9_000]), np.array([0, 1, 1, 2])
    assert np.bincount(year, losses - ccr_scheme(100).ceded(losses, year)).tolist() == [
        50,
        100,
        100,
    ]


def test_overlapping_layers_are_refused():
    with pytest.raises(InputError, match="overlap"):
        Tower((ExcessOfLoss(400, 80), ExcessOfLoss(600, 80)))


def test_an_unknown_peril_is_refused():
    with pytest.raises(InputError, match="snow"):
        Programme((Cover("x", QuotaShare(1), ("snow",)),)).apply(pd.DataFrame({"wind": [1.0]}))
