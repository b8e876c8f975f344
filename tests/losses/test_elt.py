from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from catlib.data import published
from catlib.errors import InputError
from catlib.losses.elt import EventLossTable

THESIS = published("copula_var")


def locations(**changes):
    frame = pd.DataFrame(THESIS["locations"]).astype({"mean": float, "sd": float})
    for column, (row, value) in changes.items():
        frame.loc[row, column] = value
    return EventLossTable.from_frame(frame)


def test_merging_gives_table_4_of_the_thesis():
    elt, printed = locations(), THESIS["merged"]
    assert elt.merge().mean.tolist() == [14_000, 12_000, 19_000, 13_600, 16_000]
    assert elt.merge().total_rate == pytest.approx(0.19)
    np.testing.assert_allclose(elt.merge().sd, printed["sd"], atol=0.5)
    np.testing.assert_allclose(0.08 * elt.merge((), 1).sd, printed["sd_correlated"], atol=0.5)
    np.testing.assert_allclose(0.92 * elt.merge((), 0).sd, printed["sd_independent"], atol=0.5)


def test_shapes_give_table_5_but_for_its_misprint():
    merged, printed = locations().merge(), THESIS["merged"]
    rounded = replace(merged, sd=merged.sd.round())
    np.testing.assert_allclose(rounded.alpha, printed["alpha"], atol=1e-5)
    np.testing.assert_allclose(rounded.beta - printed["beta"], [0, 60, 0, 0, 0], atol=1e-5)


def test_worked_event_of_lanoe():
    row = {"mean": 170_931_234, "sd": 1_081_817 + 41_208_031, "exposure": 71_730_695_361}
    elt = EventLossTable.from_frame(pd.DataFrame([{"event_id": 1, "rate": 1.188e-5, **row}]))
    assert elt.mean[0] / elt.exposure[0] == pytest.approx(0.00238296, abs=5e-9)
    assert (elt.alpha[0], elt.beta[0]) == pytest.approx((16.2956, 6822.1), rel=1e-5)


def test_views_of_a_table_agree():
    elt = locations()
    assert elt.group_labels == ["A", "B"]
    assert elt.merge().group_labels == ["All"]
    assert elt.mean_matrix()[0].tolist() == [8000, 6000]
    assert elt.select(region="A").aal + elt.select(region="B").aal == pytest.approx(elt.aal)
    assert elt.select(elt.mean > 9000).event_ids.tolist() == [3, 4, 5]
    assert np.isnan(elt.without_uncertainty().alpha).all()
    assert EventLossTable.from_frame(elt.to_frame()).to_frame().equals(elt.to_frame())


def test_an_impossible_deviation_is_capped_and_named(caplog):
    elt = locations(sd=(1, 90_000))
    row = np.flatnonzero(elt.mean == 7000)[0]
    assert elt.sd[row] == pytest.approx(np.sqrt(7000 * 93_000))
    assert elt.alpha[row] / (elt.alpha[row] + elt.beta[row]) == pytest.approx(0.07)
    assert "row 1 (event 2)" in caplog.text


@pytest.mark.parametrize("mean", [0, 100_000])
def test_a_mean_at_either_end_is_a_fixed_loss(mean):
    assert locations(mean=(0, mean)).sd[0] == 0


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"rate": (3, -0.1)}, "row 3: expected an annual rate of zero or more"),
        ({"mean": (4, 2e5)}, "row 4: expected a mean loss within the exposure"),
        ({"mean": (4, np.nan)}, "row 4: expected a mean loss"),
        ({"sd": (2, np.inf)}, "row 2: expected a standard deviation"),
        ({"exposure": (2, np.nan)}, "row 2: expected an exposure"),
        ({"rate": (6, 0.5)}, "row 6: event 2 has the rate 0.5 here and 0.03 in row 1"),
        ({"region": (5, "A")}, "row 5: event 1, region A is already in row 0"),
        ({"region": (5, None)}, "row 5: expected a value for region"),
    ],
)
def test_bad_rows_are_named(changes, message):
    with pytest.raises(InputError, match=message):
        locations(**changes)


def test_unknown_groups_are_refused():
    with pytest.raises(InputError, match="no peril column"):
        locations().merge(["peril"])
    with pytest.raises(InputError, match="No row"):
        locations().select(region="C")
