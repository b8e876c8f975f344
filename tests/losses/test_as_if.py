import numpy as np
import pandas as pd
import pytest

from catlib.errors import InputError
from catlib.losses.as_if import history_gap, restate, return_periods, steady_indices, whole_events

INDICES = steady_indices(range(1999, 2015), 0.01, 0.03)
CLAIMS = np.array([900.0, 10, 300])
EVENTS = pd.DataFrame(
    {
        "name": ["great", "small", "recent"],
        "year": [1999, 2004, 2009],
        "peril": "wind",
        "loss": CLAIMS * 1_000 * 1.02 ** np.array([0, 5, 10]),
        "claims": CLAIMS,
        "demand_surge": [0.15, 0.5, 0.1],
    }
)


def test_the_three_restatements():
    great, small, recent = restate(EVENTS, INDICES, 2014).itertuples()
    assert (great.trend, great.reference) == (pytest.approx(0.02), "recent")
    assert great.by_index == pytest.approx(900_000 * (1.01 * 1.03) ** 15)
    assert great.by_trend == pytest.approx(900_000 * (1.01 * 1.02) ** 15)
    assert great.by_reference == pytest.approx(recent.loss / 300 * 900 * 1.01**15 * 1.15 * 1.02**5)
    assert (small.by_reference, recent.by_reference) == (small.by_trend, recent.by_trend)


def test_without_claims_only_the_index_restates(caplog):
    found = restate(EVENTS.assign(claims=np.nan), INDICES, 2014)
    assert found["by_index"].notna().all()
    assert found[["by_trend", "by_reference"]].isna().all(axis=None)
    assert "only the cost index" in caplog.text


def test_missing_years_and_names_are_refused():
    with pytest.raises(InputError, match="2020"):
        restate(EVENTS, INDICES, 2020)
    with pytest.raises(InputError, match="Klaus"):
        restate(EVENTS, INDICES, 2014, ["Klaus"])


def test_return_periods_count_years_at_least_as_bad():
    found = return_periods(np.array([9, 11, np.nan]), np.arange(1.0, 11))["return_period"]
    np.testing.assert_array_equal(found, [5, np.inf, np.nan])


def test_a_true_model_is_rejected_one_time_in_twenty_and_a_false_one_mostly():
    rng = np.random.default_rng(1)
    model = rng.gamma(2, size=20_000)

    def rejected(scale):
        gaps = (history_gap(rng.gamma(2, scale, 30), model, np.mean, rng, 400) for _ in range(400))
        return np.mean([gap.p_value < 0.05 for gap in gaps])

    assert 0.02 < rejected(1) < 0.08
    assert rejected(2) > 0.95


@pytest.mark.parametrize(("place", "column"), [(0, "loss"), (7, "loss"), (7, "claims")])
def test_one_wild_year_decides_neither_the_trend_nor_the_reference(caplog, place, column):
    years = np.arange(2005, 2013)
    costs = 1e5 * 1.03 ** (years - 2005) * np.random.default_rng(1).lognormal(0, 0.02, 8)
    events = pd.DataFrame({"name": years.astype(str), "year": years, "loss": costs})
    events = events.assign(peril="wind", claims=100.0, demand_surge=0.0)
    assert restate(events, INDICES, 2014)["trend"][0] == pytest.approx(0.03, abs=0.007)
    assert not caplog.text
    events.loc[place, column] *= 10
    found = restate(events, INDICES, 2014).iloc[3]
    assert found["trend"] == pytest.approx(0.03, abs=0.007)
    assert found["reference"] != str(years[place])
    assert f"in {years[place]} is far off" in caplog.text


def test_three_years_with_a_wild_one_are_warned_of(caplog):
    restate(EVENTS.assign(loss=EVENTS["loss"] * [1, 1, 10]), INDICES, 2014)
    assert "Do not rely" in caplog.text


def test_each_line_follows_its_own_indices_and_trend_and_the_lines_add_up():
    motor = EVENTS.assign(line="Motor", loss=CLAIMS * 100 * 1.05 ** np.array([0, 5, 10]))
    events = pd.concat([EVENTS.assign(line="home"), motor], ignore_index=True)
    cars = steady_indices(range(1999, 2015), 0.0, 0.04).assign(line="motor")
    indices = pd.concat([INDICES.assign(line="home"), cars])
    great, _, _ = whole_events(restate(events, indices, 2014)).itertuples()
    assert great.by_index == pytest.approx(900_000 * (1.01 * 1.03) ** 15 + 90_000 * 1.04**15)
    assert great.by_trend == pytest.approx(900_000 * (1.01 * 1.02) ** 15 + 90_000 * 1.05**15)
    with pytest.raises(InputError, match="need a line column"):
        restate(EVENTS, indices, 2014)
    with pytest.raises(InputError, match="the line 'marine'"):
        restate(EVENTS.assign(line="marine"), indices, 2014)
