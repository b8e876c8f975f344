import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from catlib.errors import InputError
from catlib.finance.quotes import quoted_programmes
from catlib.finance.renewal import burn_costs, check_units, outcome, price_unquoted
from catlib.finance.risk_view import RiskView
from catlib.losses.years import YearLossTable, simulate_years
from tests.support.portfolio import by_hand, elt_of

PERILS = ["wind", "flood"]
ELT = elt_of(
    event_id=[1, 2, 3, 3, 4],
    rate=[2, 0.8, 0.1, 0.1, 0.5],
    peril=["wind", "wind", "wind", "flood", "flood"],
    mean=[10, 90, 200, 100, 40],
    sd=[5, 40, 100, 30, 20],
    exposure=5_000,
)
LAYER = {"limit": 60, "retention": 50, "rate_on_line": 0.5}
PAID = LAYER | {
    "share": 0.7,
    "annual_deductible": 25,
    "reinstatements": 2,
    "reinstatement_rate": 0.5,
}
QUOTA_SHARE = {"type": "quota_share", "share": 0.25, "premium": 50}


def prepared(*programmes, table=ELT, n=2_000, **view):
    quoted = quoted_programmes(dict(enumerate(programmes)), PERILS)
    return quoted, RiskView(**view).years(table, quoted.values(), n, np.random.default_rng(1))


def run(*rows, **options):
    """The programme's outcome, and the gross one."""
    quoted, years = prepared(rows, **options)
    return outcome(quoted[0], years), outcome((), years)


def one_year(*events):
    rows = [
        (0, k, *pair) for k, event in enumerate(events) for pair in zip(PERILS, event, strict=True)
    ]
    return YearLossTable.from_frame(
        pd.DataFrame(rows, columns=["year", "event_id", "peril", "loss"]), 4
    )


def test_a_placed_layer_with_a_deductible_and_paid_reinstatements_matches_a_ledger():
    plain = simulate_years(ELT, 2_000, np.random.default_rng(1))
    quoted, years = prepared([PAID])
    ceded, restored = by_hand(quoted[0][0].treaty, plain.loss, plain.year, 2_000)
    found, premium = outcome(quoted[0], years), 0.5 * 60 * 0.7
    assert (restored.max(), ceded.max()) == pytest.approx((2, 3 * 60 * 0.7))
    assert found.ceded == pytest.approx(ceded)
    assert found.reinstatement_premium == pytest.approx(0.5 * premium * restored)
    assert found.net == pytest.approx(plain.annual_total() - ceded + 0.5 * premium * restored)
    assert found.cost == pytest.approx(premium * (1 + 0.5 * restored) - ceded)
    layer = found.layers.iloc[0]
    assert layer["multiple"] == pytest.approx(premium * (1 + restored.mean() / 2) / ceded.mean())
    assert layer["attachment_years"] == pytest.approx(1 / np.mean(ceded > 0))
    assert layer["exhaustion_years"] == pytest.approx(1 / np.mean(plain.annual_maximum() >= 110))


def test_a_tower_sees_one_loss_and_other_treaties_pass_on_their_net():
    top = {
        "limit": 100,
        "retention": 110,
        "premium": 8,
        "perils": ["wind"],
        "reinstatement_rate": 1,
    }
    stop_loss = {"type": "stop_loss", "limit": 500, "retention": 100, "share": 0.5, "premium": 9}
    found, _ = run(QUOTA_SHARE, LAYER, top, stop_loss, table=one_year((200, 40), (0, 80), (20, 0)))
    # Net of the quota share the events are 150 + 30, 60 and 15; net of the tower, 80, 50 and 15.
    assert (4 * found.layers["expected_ceded"]).tolist() == pytest.approx([85, 70, 40, 22.5])
    assert found.largest_net[0] == pytest.approx(80 + 8 * 0.4)


def test_layers_on_different_perils_never_recover_more_than_the_loss():
    low = {"limit": 100, "retention": 0, "premium": 1}
    rows = [low | {"perils": [peril]} for peril in PERILS] + [low | {"retention": 100}]
    assert run(*rows, table=one_year((100, 100)))[0].ceded[0] == 200


def test_small_events_count_in_full_under_a_quota_share_of_one_peril():
    plain = simulate_years(ELT, 2_000, np.random.default_rng(1), by_group=True)
    net = plain.loss - 0.25 * plain.loss_in([True, False])
    found, _ = run(QUOTA_SHARE | {"perils": ["wind"]}, LAYER)
    net -= np.clip(net - 50, 0, 60)
    assert found.net == pytest.approx(plain.annual_total(net))
    assert found.largest_net == pytest.approx(plain.annual_maximum(net))


amounts, shares = st.floats(1, 150), st.floats(0.05, 1)
common = {
    "share": shares,
    "premium": amounts,
    "perils": st.sampled_from([None, ["wind"], ["flood"]]),
}
annual = {"limit": amounts, "retention": amounts}
kinds = {
    "quota_share": {},
    "stop_loss": annual,
    "aggregate": annual | {"event_limit": amounts, "event_retention": amounts},
    "excess_of_loss": annual
    | {
        "annual_deductible": st.floats(0, 50),
        "reinstatements": st.none() | st.integers(0, 2),
        "reinstatement_rate": st.floats(0, 2),
    },
}
treaties = st.one_of(
    st.fixed_dictionaries(common | own | {"type": st.just(kind)}) for kind, own in kinds.items()
)


@st.composite
def programmes(draw):
    rows, top = draw(st.lists(treaties, min_size=1, max_size=5)), 0
    for row in rows:
        if row["type"] == "excess_of_loss":
            row["retention"] += top
        top = row["retention"] + row["limit"] if row["type"] == "excess_of_loss" else 0
    return rows


@given(programmes())
def test_gross_is_net_plus_ceded(rows):
    found, gross = run(*rows, n=200)
    kept = found.net - found.reinstatement_premium
    assert kept + found.ceded == pytest.approx(gross.net)
    assert min(kept.min(), found.ceded.min()) > -1e-9
    assert found.layers["expected_ceded"].sum() == pytest.approx(found.ceded.mean())


@given(programmes(), st.integers(0, 4))
def test_a_half_share_cedes_half(rows, place):
    place %= len(rows)
    halved = [row | {"share": row["share"] / (1 + (k == place))} for k, row in enumerate(rows)]
    whole, half = (run(*each, n=200)[0].layers.iloc[place] for each in (rows, halved))
    assert half["expected_ceded"] == pytest.approx(whole["expected_ceded"] / 2)
    assert half["reinstatement_factor"] == pytest.approx(whole["reinstatement_factor"])


def test_loads_and_a_dispersion_of_one_change_nothing():
    view = {"frequency_load": {"wind": 1}, "severity_load": {"flood": 1.0}, "dispersion": 1}
    found, gross = run(PAID, **view)
    assert RiskView(**view).is_neutral
    assert np.array_equal(found.net, run(PAID)[0].net)
    plain = simulate_years(ELT, 2_000, np.random.default_rng(1))
    assert gross.net == pytest.approx(plain.annual_total())


def test_loads_scale_the_mean_of_their_own_peril():
    table = elt_of(rate=[2, 1], peril=PERILS, mean=[10, 100])
    view = {"frequency_load": {"wind": 2}, "severity_load": {"Flood": 1.5}}
    _, gross = run(LAYER, table=table, n=50_000, **view)
    assert gross.net.mean() == pytest.approx(2 * 2 * 10 + 1.5 * 100, rel=0.015)


def test_dispersion_makes_the_count_negative_binomial():
    table = elt_of(rate=[1.5, 0.5], peril=PERILS, mean=1)
    counts = run(LAYER, table=table, n=100_000, dispersion=3)[1].net.astype(int)
    assert counts.var() / counts.mean() == pytest.approx(3, rel=0.03)
    expected = stats.nbinom(2 / (3 - 1), 1 / 3).pmf(range(6))
    assert np.bincount(counts)[:6] / counts.size == pytest.approx(expected, abs=0.005)


def test_a_greater_dispersion_keeps_the_gross_mean_and_uses_more_reinstated_cover():
    layer = {"limit": 60, "retention": 120, "reinstatements": 2, "premium": 20}
    runs = [run(layer, n=30_000, dispersion=each) for each in (1, 2, 5)]
    assert [gross.net.mean() for _, gross in runs] == pytest.approx([runs[0][1].net.mean()] * 3)
    for column in ("reinstated_cover_used", "all_cover_used"):
        low, middle, high = (found.layers[column][0] for found, _ in runs)
        assert low < middle < high


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"severity_load": {"hail": 2}}, "Unknown peril 'hail' in severity_load"),
        ({"frequency_load": {"wind": 2}}, "Event 3 has losses from several perils"),
        ({"frequency_load": 0}, "above 0"),
        ({"dispersion": 0.5}, "dispersion must be 1"),
        ({"dispersion": 2, "table": one_year((1, 1))}, "brings its own years"),
        ({"frequency_load": 2, "table": one_year((1, 1))}, "brings its own years"),
    ],
)
def test_a_view_that_cannot_apply_is_refused(options, message):
    with pytest.raises(InputError, match=message):
        run(LAYER, **options)


def test_an_unquoted_layer_lies_on_the_power_curve_of_the_quoted_ones():
    bands = [{"limit": 50, "retention": start} for start in (150, 200, 250)]
    bands[1] |= {"reinstatement_rate": 1}
    losses = run(*(band | {"premium": 1} for band in bands))[0].layers["loss_on_line"]
    for k in (0, 2):
        bands[k]["rate_on_line"] = 0.8 * losses[k] ** 0.6
    quoted, years = prepared(bands)
    with pytest.raises(InputError, match="no premium"):
        outcome(quoted[0], years)
    layer = outcome(price_unquoted(quoted, years)[0], years).layers.iloc[1]
    paid = layer["initial_premium"] + layer["reinstatement_premium"]
    assert (layer["basis"], paid / 50) == ("curve", pytest.approx(0.8 * losses[1] ** 0.6))


def test_one_quote_lends_its_multiple_and_none_is_refused():
    bare = {"limit": 50, "retention": 250}
    quoted, years = prepared([bare | {"retention": 200, "rate_on_line": 0.3}, bare])
    multiples = outcome(price_unquoted(quoted, years)[0], years).layers["multiple"]
    assert multiples[1] == pytest.approx(multiples[0])
    with pytest.raises(InputError, match="Quote at least one"):
        price_unquoted(*prepared([bare]))


@pytest.mark.parametrize("factor", [1e-6, 1e-3, 1e3, 1e6])
@pytest.mark.parametrize("wrong", ["terms", "premium", "quota share"])
def test_quotes_in_another_unit_are_refused(wrong, factor):
    right = [QUOTA_SHARE, {"limit": 300, "retention": 100, "premium": 30}]
    check_units(*prepared(right))
    row = {
        "terms": {"limit": 300 * factor, "retention": 100 * factor, "rate_on_line": 0.1},
        "premium": right[1] | {"premium": 30 * factor},
        "quota share": QUOTA_SHARE | {"premium": 50 * factor},
    }[wrong]
    with pytest.raises(InputError, match=r"Programme 1, treaty 1: .* another unit"):
        check_units(*prepared(right, [row]))


def test_the_burn_cost_wears_down_each_year_s_cover():
    past = pd.DataFrame(
        {
            "year": [2001, 2005, 2001, 2001],
            "peril": ["Wind", "wind", "flood", "wind"],
            "loss": [100.0, 70, 500, 100],
        }
    )
    quoted, _ = prepared([LAYER | {"reinstatements": 0, "perils": ["wind"]}])
    assert burn_costs(quoted[0], past, 10, PERILS).tolist() == [(50 + 10 + 20) / 10]
    with pytest.raises(InputError, match="needs its peril"):
        burn_costs(quoted[0], past.assign(peril=""), 10, PERILS)


def test_the_error_of_a_difference_is_its_spread_over_seeds():
    quoted, _ = prepared([PAID], [LAYER | {"limit": 200}])
    found = []
    for seed in range(40):
        years = RiskView().years(ELT, quoted.values(), 4_000, np.random.default_rng(seed))
        found.append(outcome(quoted[1], years).less(outcome(quoted[0], years), 0.1)["total_cost"])
    spread = np.std([each.value for each in found], ddof=1)
    assert np.mean([each.standard_error for each in found]) == pytest.approx(spread, rel=0.35)
