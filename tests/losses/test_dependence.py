from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from catlib.errors import InputError
from catlib.finance.layer_pricing import simulate_layer
from catlib.finance.treaties import ExcessOfLoss
from catlib.io.elt import read_elt
from catlib.losses.elt import EventLossTable
from catlib.losses.exact import event_sizes
from catlib.losses.years import simulate_years
from catlib.stats import risk

# One event over three unlike uncertain rows and a fixed one: 4 + 30 + 6 adds, (3, 12, 4) gives 13.
ROWS = pd.DataFrame(
    {
        "event_id": 1,
        "rate": 1.0,
        "region": ["north", "north", "south", "south"],
        "line": ["home", "motor", "home", "motor"],
        "mean": [30.0, 20, 10, 7],
        "sd": [7.0, 42, 10, 0],
        "sd_correlated": [4.0, 30, 6, 0],
        "exposure": [2_000.0, 900, 1_100, 50],
    }
)
TABLE = EventLossTable.from_frame(ROWS)
CONCENTRATION = 60 * (4_000 - 60) / 53**2 - 1
TOTAL = stats.beta(0.015 * CONCENTRATION, 0.985 * CONCENTRATION, loc=7, scale=4_000)


def years_of(table, n_years=200_000, **options):
    return simulate_years(table, n_years, np.random.default_rng(1), **options)


def test_the_event_follows_the_rolled_up_law_exactly_and_in_simulation():
    assert TABLE.annual_sd == pytest.approx(np.hypot(67, 53))
    assert event_sizes(TABLE).oep(200) == pytest.approx(TOTAL.isf(-np.log1p(-1 / 200)), rel=1e-3)
    assert stats.kstest(years_of(TABLE).loss, TOTAL.cdf).pvalue > 0.01


def test_rows_add_up_to_the_event_and_keep_their_means():
    years = years_of(TABLE, by_group=True)
    rows = years.parts.loss.reshape(-1, 4)
    np.testing.assert_array_equal(years.loss, years_of(TABLE).loss)
    np.testing.assert_allclose(rows.sum(axis=1), years.loss)
    np.testing.assert_allclose(rows.mean(axis=0), ROWS["mean"], rtol=0.015)
    assert rows.min() >= 0
    assert (rows[:, 3] == 7).all()


@pytest.mark.parametrize("share", [0, 0.5, 1])
def test_like_rows_keep_their_deviations(share):
    alike = ROWS.assign(mean=10.0, sd=9.0, sd_correlated=9.0 * share, exposure=1e4)
    years = years_of(EventLossTable.from_frame(alike), 50_000, by_group=True)
    np.testing.assert_allclose(years.parts.loss.reshape(-1, 4).std(axis=0), 9, rtol=0.03)


def test_merging_selecting_and_scaling_keep_the_dependence():
    assert TABLE.merge(["region"]).merge().sd == pytest.approx([53])
    assert TABLE.select(line="home").merge().sd == pytest.approx([15])
    doubled = replace(TABLE, mean=2 * TABLE.mean, sd=2 * TABLE.sd, exposure=2 * TABLE.exposure)
    assert doubled.annual_sd == pytest.approx(2 * TABLE.annual_sd)


def test_the_two_twins_bracket_the_table_on_the_same_events():
    apart, together = TABLE.independent(), TABLE.fully_dependent()
    assert apart.annual_sd == pytest.approx(np.sqrt(67**2 + 7**2 + 42**2 + 10**2))
    assert together.annual_sd == pytest.approx(np.hypot(67, 59))
    np.testing.assert_array_equal(years_of(apart, 500).year, years_of(together, 500).year)
    assert (apart.dependence_is_open, apart.states_dependence) == (True, False)
    assert (TABLE.dependence_is_open, TABLE.states_dependence) == (False, True)
    assert not apart.select(region="south").dependence_is_open


def test_a_correlated_part_above_the_whole_is_refused():
    with pytest.raises(InputError, match="correlated part within the deviation"):
        EventLossTable.from_frame(ROWS.assign(sd_correlated=8.0))


@pytest.mark.parametrize("name", ["by_region", "rolled_up"])
def test_one_book_by_region_and_rolled_up(cases, name):
    elt = read_elt(cases / "rms_correlated_deviation" / f"{name}.csv")
    layer, sizes = ExcessOfLoss(200e6, 200e6), event_sizes(elt)
    assert sizes.oep(200) == pytest.approx(371.5e6, rel=0.002)
    assert sizes.map(layer.ceded).annual_mean == pytest.approx(2.071e6, rel=0.002)
    paid = risk.mean(simulate_layer(elt, layer, 300_000, np.random.default_rng(1)))
    assert abs(paid.value - 2.071e6) < 3 * paid.standard_error
