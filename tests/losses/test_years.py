import tracemalloc

import numpy as np
import pandas as pd
import pytest
from scipy import special, stats

from catlib.errors import InputError
from catlib.losses.elt import EventLossTable
from catlib.losses.synthetic_windstorms import synthetic_windstorms
from catlib.losses.years import YearLossTable, annual_losses, map_years, simulate_years
from catlib.stats import copulas, risk


def rng():
    return np.random.default_rng(1)


def table(**columns):
    return EventLossTable.from_frame(pd.DataFrame(columns))


@pytest.fixture(scope="module")
def storms():
    return synthetic_windstorms(rng(), n_storms=300)


def test_layer_of_the_aggregate_manual():
    elt = table(
        event_id=[1, 2, 3], rate=1.6 / 3, mean=[100, 200, 1100], sd=[100, 150, 600], exposure=2500
    )
    laws = [stats.beta(a, b, scale=2500) for a, b in zip(elt.alpha, elt.beta, strict=True)]
    exact = elt.rates @ [law.expect(lambda x: min(x - 1000, 1000), lb=1000) for law in laws]
    assert exact == pytest.approx(154.21, abs=0.005)
    for version, cost in [(elt, exact), (elt.without_uncertainty(), 1.6 / 3 * 100)]:
        years = simulate_years(version, 300_000, rng())
        ceded = risk.mean(years.annual_total(np.clip(years.loss - 1000, 0, 1000)))
        assert ceded.value == pytest.approx(cost, abs=3 * ceded.standard_error)


@pytest.mark.parametrize(
    ("copula", "event_variance"),
    [(None, 500), (copulas.Independent(3), 500), (copulas.Comonotonic(3), 900)],
)
def test_annual_moments_match_closed_forms(copula, event_variance):
    """Two rows share a Beta law at different scales, and the third is fixed."""
    elt = table(
        event_id=1,
        rate=2,
        region=["a", "b", "c"],
        mean=[10, 5, 20],
        sd=[10, 0, 20],
        exposure=[100, np.nan, 200],
    )
    totals = annual_losses(elt, 200_000, rng(), copula=copula)
    assert totals.mean() == pytest.approx(70, abs=3 * risk.mean(totals).standard_error)
    assert totals.var() == pytest.approx(2 * (35**2 + event_variance), rel=0.02)
    assert elt.annual_sd**2 == pytest.approx(2 * (35**2 + 500))


def test_each_region_keeps_its_law_and_each_pair_its_copula():
    elt = table(event_id=1, rate=1, region=["a", "b", "c"], mean=[10, 20, 30], sd=9, exposure=100)
    matrix = np.array([[1, 0.8, 0], [0.8, 1, -0.3], [0, -0.3, 1]])
    years = simulate_years(elt, 20_000, rng(), copula=copulas.Gaussian(matrix), by_group=True)
    ranks = special.betainc(elt.alpha, elt.beta, years.parts.loss.reshape(-1, 3) / 100)
    assert stats.kstest(ranks[:, 2], "uniform").pvalue > 0.001
    np.testing.assert_allclose(np.corrcoef(special.ndtri(ranks).T), matrix, atol=0.025)
    assert np.corrcoef(years.loss[1:], years.loss[:-1])[0, 1] == pytest.approx(0, abs=0.025)


@pytest.mark.parametrize("copula", [None, copulas.Independent(2)])
def test_a_capped_row_loses_all_or_nothing(copula):
    elt = table(event_id=1, rate=1, region=["a", "b"], mean=[10, 0], sd=[99, 0], exposure=100)
    losses = simulate_years(elt, 10_000, rng(), copula=copula).loss
    assert np.mean(np.isin(losses.round(), [0, 100])) > 0.999
    assert losses.mean() == pytest.approx(10, abs=1)


def test_every_route_and_thread_count_gives_the_same_years(storms, monkeypatch):
    copula = copulas.Gumbel(2, 11)
    monkeypatch.setenv("CATLIB_THREADS", "1")
    totals = annual_losses(storms, 60_000, rng(), copula=copula)
    monkeypatch.setenv("CATLIB_THREADS", "3")
    years = simulate_years(storms, 60_000, rng(), copula=copula, by_group=True)
    np.testing.assert_array_equal(years.annual_total(), totals)
    by_group = years.annual_by_group()
    np.testing.assert_allclose(by_group.sum(axis=1), totals)
    np.testing.assert_allclose(
        years.annual_total(years.loss_in(np.arange(11) == 4)), by_group[:, 4]
    )


def test_copulas_share_their_events_and_their_luck(storms):
    gumbel, hrt = (
        simulate_years(storms, 2000, rng(), copula=kind(2, 11))
        for kind in (copulas.Gumbel, copulas.HRT)
    )
    np.testing.assert_array_equal(gumbel.event, hrt.event)
    means = storms.event_means()[gumbel.event]
    assert np.corrcoef(gumbel.loss / means, hrt.loss / means)[0, 1] > 0.7


def test_fast_quantiles_give_the_years_of_exact_ones(storms):
    def exact(alpha, beta):
        return lambda law, u: special.betaincinv(alpha[law], beta[law], u)

    copula = copulas.Clayton(2, 11)
    slow = map_years(
        YearLossTable.annual_total, storms, 2000, rng(), copula=copula, quantiles=exact
    )
    fast = annual_losses(storms, 2000, rng(), copula=copula)
    np.testing.assert_allclose(fast, np.concatenate(list(slow)), rtol=1e-4)


def test_memory_grows_only_by_the_totals(monkeypatch):
    monkeypatch.setenv("CATLIB_THREADS", "1")
    elt, peaks = table(event_id=[1, 2], rate=20, mean=[1, 2]), []
    for n_years in (120_000, 480_000):
        tracemalloc.start()
        annual_losses(elt, n_years, rng())
        peaks.append(tracemalloc.get_traced_memory()[1] - 8 * n_years)
        tracemalloc.stop()
    assert peaks[1] < 1.1 * peaks[0]


def test_years_without_events_count_as_zero():
    years = YearLossTable(5, np.array([1, 1, 3]), np.arange(3), np.array([2.0, 5.0, 1.0]))
    assert years.annual_total().tolist() == [0, 7, 0, 1, 0]
    assert years.annual_maximum().tolist() == [0, 5, 0, 1, 0]
    never = table(event_id=1, rate=0, region=["a", "b"], mean=1, sd=1, exposure=9)
    empty = simulate_years(never, 3, rng(), copula=copulas.Frank(2), by_group=True)
    assert empty.annual_maximum().tolist() == [0, 0, 0]
    assert not empty.annual_by_group().any()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"n_years": 0}, "at least 1"),
        ({"n_years": 10**7, "by_group": True}, "hold in memory"),
        ({"n_years": 9, "occurrence": "binomial"}, "occurrence must be"),
        ({"n_years": 9, "copula": copulas.Gumbel(2)}, "2 dimensions and the table 11"),
    ],
)
def test_refusals(storms, arguments, message):
    with pytest.raises(InputError, match=message):
        simulate_years(storms, rng=rng(), **arguments)
