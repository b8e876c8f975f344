"""One bad row is repaired or left out, and named. Too many are refused."""

import numpy as np
import pytest

from catlib.finance.bond_market import Deals, fit_spread_line
from catlib.io.deals import read_deals
from catlib.io.losses import read_losses
from tests.support.files import caveats, refusal_of, write
from tests.support.runs import ROOT

DEALS = "Expected Loss,Coupon Rate\n" + "".join(f"0.0{n},0.{n + 10}\n" for n in range(1, 10))


@pytest.mark.parametrize("row", [",0.07", "0.02,n/a", "Undisclosed,0.07", "0.02,7-8%", "0.02,7.5"])
def test_a_deal_without_its_figures_is_left_out(tmp_path, caplog, row):
    assert read_deals(write(tmp_path, f"{DEALS}{row}\n0.1,0.2\n")).spread.size == 10
    assert "row 11" in caveats(caplog)


@pytest.mark.parametrize(
    ("rows", "reason"),
    [(",0.07\n" * 10, "Too much"), ("soon,0.07\n" * 2, "Too much"), ("#REF!,0.07\n", "#REF!")],
)
def test_too_many_bad_deals_and_broken_formulas_are_refused(tmp_path, rows, reason):
    message = refusal_of(read_deals, write(tmp_path, DEALS + rows))
    assert 'row 11, column "Expected Loss"' in message
    assert reason in message


@pytest.mark.parametrize(
    "text",
    [
        "Date,Year,Loss\nspring,2001,1\n,2004,2\n",
        "End Year,Start Year,Loss\n2002,2001,1\n2004,2004,2\n",
        "Date,Loss\n03/04/2001,1\n05/06/2004,2\n",
        "Date,Loss\n28 Dec 2001 - 2 Jan 2002,1\n14-16Aug2004,2\n",
        "Season,Loss\n2001/02,1\n2004/05,2\n",
        "Year,Loss,Deaths\n2001,1,4\n2004*,2,100+\n",
        'Year,Place,Loss\n2001,"1, High St,\n2, Low St, Ely, UK",1\n2004,b,2\n"Note: one,\ntwo"\n',
    ],
)
def test_only_the_year_and_the_loss_must_be_readable(tmp_path, text):
    found = read_losses(write(tmp_path, text))
    assert (found.years.tolist(), found.losses.tolist()) == ([2001, 2004], [1, 2])


@pytest.mark.parametrize("row", [",5", "unknown,5", "2002,tbc"])
def test_a_loss_that_cannot_be_used_is_left_out(tmp_path, caplog, row):
    assert read_losses(write(tmp_path, f"year,loss\n2001,1\n{row}\n2004,2\n")).losses.sum() == 3
    assert "(row 3)" in caveats(caplog)


def test_a_mistyped_year_does_not_stretch_the_period_in_silence(tmp_path, caplog):
    read_losses(write(tmp_path, "year,loss\n2001,1\n202,5\n2004,2\n"))
    assert "between 202 and 2001" in caveats(caplog)
    assert "row 3" in refusal_of(read_losses, write(tmp_path, "year,loss\n2001,1\n20022,5\n2004,2"))


def market(seed, n=30):
    rng = np.random.default_rng(seed)
    loss = rng.lognormal(-4, 0.6, n)
    return Deals(loss, (0.03 + 2 * loss) * rng.lognormal(0, 0.12, n))


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("slip", [(30, 1), (1, 10), (1, 0.01)])
def test_wild_deals_do_not_decide_the_line(caplog, seed, slip):
    clean = market(seed)
    loss, spread = np.outer(slip, [1, 1]) * [[0.02, 0.021], [0.07, 0.072]]
    line = fit_spread_line(Deals(np.r_[clean.expected_loss, loss], np.r_[clean.spread, spread]))
    assert [line.slope, line.intercept] == pytest.approx(
        np.polyfit(clean.expected_loss, clean.spread, 1)
    )
    assert "Left 2 deals out" in caveats(caplog)


def test_an_ordinary_market_is_fitted_whole_and_without_a_caveat(caplog):
    sample = read_deals(ROOT / "docs" / "samples" / "deals.csv")
    for deals in [sample, *map(market, range(50))]:
        assert fit_spread_line(deals).deals.spread.size == deals.spread.size
    assert not caveats(caplog)


def test_a_deal_that_decides_a_short_list_is_named(caplog):
    loss, spread = np.array([0.01, 0.02, 0.03, 0.3]), np.array([0.05, 0.07, 0.09, 0.05])
    change = np.polyfit(loss, spread, 1) - np.polyfit(loss[:3], spread[:3], 1)
    shift = np.abs(np.polyval(change, np.quantile(loss, [0.25, 0.75]))).max()
    assert fit_spread_line(Deals(loss, spread)).deals.spread.size == 4
    assert f"loss of 30.00%. Without it, spreads move by up to {shift:.2%}" in caveats(caplog)


def test_the_cases(cases, caplog):
    assert read_deals(cases / "deals_blank_cell" / "deals.csv").spread.size == 10
    line = fit_spread_line(read_deals(cases / "deals_one_typo" / "deals.csv"))
    assert (line.intercept, line.slope) == pytest.approx((0.03, 2))
    assert "90.00%" in caveats(caplog)
    dated = read_losses(cases / "year_with_partial_date" / "losses.csv")
    assert (dated.losses.sum(), dated.period) == (59, (2011, 2013))
    assert read_losses(cases / "multiline_cell_with_commas" / "losses.csv").losses.sum() == 1000
    for column in (None, "Total Damage, Adjusted ('000 US$)"):
        found = read_losses(cases / "emdat_start_year" / "losses.csv", loss_column=column)
        assert (found.period, found.losses.sum(), found.currency) == ((2001, 2010), 17.9e6, "USD")
