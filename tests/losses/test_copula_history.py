import numpy as np
import pandas as pd
import pytest
from scipy import stats

from catlib.io.history import read_history
from catlib.losses import copula_fits
from catlib.losses.copula_history import draw_history, match_history
from catlib.losses.elt import EventLossTable
from catlib.losses.synthetic_windstorms import synthetic_windstorms
from catlib.stats import copulas


@pytest.fixture(scope="module")
def elt():
    return synthetic_windstorms(np.random.default_rng(1), list("ABCDE"), 2_000)


def ranks_under(elt, copula, n_events):
    match = match_history(elt, draw_history(elt, copula, n_events, 1), 1)
    assert match.obstacle is None
    assert match.ranks.isna().mean(axis=None) > 0.1
    return match.ranks


def test_a_rank_is_the_beta_law_of_the_losss_own_row(tmp_path, caplog):
    rows = {
        "event_id": [7, 7, 8, 8, 8],
        "rate": 0.1,
        "region": list("ABABC"),
        "mean": [50, 20, 20, 50, 9],
        "sd": [100 / 12**0.5, 10, 10, 10, 0],
        "exposure": 100,
    }
    path = tmp_path / "history.csv"
    path.write_text("EventID,C,B,A\n8.0,9,45,30\n007,4,25,61\n99,1,2,3\n,1,2,3\n")
    table = EventLossTable.from_frame(pd.DataFrame(rows))
    match = match_history(table, read_history(path, list("ABC")), 1)
    expected = [
        [stats.beta.cdf(0.3, 3, 12), stats.beta.cdf(0.45, 12, 12), np.nan],
        [0.61, stats.beta.cdf(0.25, 3, 12), np.nan],
    ]
    np.testing.assert_allclose(match.ranks, expected)
    assert match.n_unknown == 2
    assert "leaves out 1 loss" in caplog.text


def test_independent_residuals_show_no_dependence_where_raw_losses_do():
    mean = np.repeat(np.geomspace(1, 300, 50), 3)
    rows = {"event_id": np.arange(150) // 3, "rate": 0.1, "region": list("ABC") * 50}
    elt = EventLossTable.from_frame(pd.DataFrame(rows).assign(mean=mean, sd=mean / 2, exposure=1e4))
    history = draw_history(elt, copulas.Independent(3), 1_000, 1)
    assert copulas.fit("gumbel", history).copula.theta > 2
    ranks = match_history(elt, history, 1).ranks
    fits = copula_fits.fit_families(ranks)
    tests = copula_fits.check_families(ranks.head(60), 19, 1)
    assert copulas.Selection(fits, tests).best_family == "independent"
    assert all(abs(fits[family].copula.kendall_tau) < 0.04 for family in copulas.FAMILIES[:-1])


@pytest.mark.parametrize("family", copulas.ONE_PARAMETER)
def test_a_known_theta_is_recovered_through_the_gaps(elt, family):
    ranks = ranks_under(elt, copulas.ONE_PARAMETER[family](2.5, 5), 1_500)
    assert copulas.fit(family, ranks, gaps=True).copula.theta == pytest.approx(2.5, rel=0.1)


def test_a_known_matrix_is_recovered_through_the_gaps(elt):
    matrix = 0.8 ** np.abs(np.subtract.outer(range(5), range(5)))
    found = copulas.fit("student", ranks_under(elt, copulas.Student(matrix, 4), 1_500), gaps=True)
    np.testing.assert_allclose(found.copula.correlation, matrix, atol=0.08)
    assert 1 / found.copula.degrees_of_freedom == pytest.approx(1 / 4, abs=0.08)


def test_a_gap_is_integrated_out():
    points = copulas.Gumbel(2, 3).sample(50, np.random.default_rng(1))
    points[10:, 2] = np.nan
    seen = copulas.pseudo_observations(points, gaps=True)
    matrix = copulas.equicorrelation(0.6, 3)
    pairs = [(build(2, 3), build(2, 2)) for build in copulas.ONE_PARAMETER.values()]
    for whole, pair in [*pairs, (copulas.Student(matrix, 3), copulas.Student(matrix[:2, :2], 3))]:
        found = whole.log_density(seen.u, seen.censored)[10:]
        np.testing.assert_allclose(found, pair.log_density(seen.u[10:, :2]), atol=1e-6)


def test_the_test_tells_families_apart_through_the_gaps(elt):
    def p_value(family, ranks):
        return copulas.goodness_of_fit(
            family, ranks, np.random.default_rng(1), 19, gaps=True
        ).p_value

    ranks = ranks_under(elt, copulas.Gumbel(2, 5), 300)
    assert p_value("gumbel", ranks) > 0.05
    assert {p_value(name, ranks) for name in ("independent", "clayton", "comonotonic")} == {0.05}
    assert p_value("comonotonic", ranks_under(elt, copulas.Comonotonic(5), 100)) > 0.05


def test_a_reporting_threshold_makes_no_dependence(elt):
    history = draw_history(elt, copulas.Independent(5), 1_500, 1)
    match = match_history(elt, history.mask(history < 30_000, 0.0), 1)
    assert (history.lt(30_000) & history.gt(0)).mean(axis=None) > 0.1
    assert match.uniform_p_value > 0.01
    assert copulas.fit("clayton", match.ranks, gaps=True).copula.kendall_tau < 0.02


def test_a_history_that_the_table_does_not_describe_is_found_out(elt):
    history = draw_history(elt, copulas.Independent(5), 300, 1)
    assert match_history(elt, 2 * history, 1).uniform_p_value < 0.001
    assert "another unit" in match_history(elt, 1_000 * history, 1).obstacle
    assert "none of its events" in match_history(elt, history.rename("x{}".format), 1).obstacle
    renumbered = match_history(elt, history.set_axis(range(1, 301)), 1)
    assert renumbered.obstacle or renumbered.uniform_p_value < 0.001


def test_a_true_table_is_seldom_doubted(elt):
    histories = (draw_history(elt, copulas.Gumbel(2, 5), 200, seed) for seed in range(60))
    doubted = sum(match_history(elt, history, 1).uniform_p_value < 0.05 for history in histories)
    assert doubted <= stats.binom.ppf(0.99, 60, 0.05)
