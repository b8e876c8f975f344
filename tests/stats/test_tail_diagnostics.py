import numpy as np
import pytest
from scipy import optimize, stats
from statsmodels.stats.diagnostic import lilliefors

from catlib.stats.gpd import fit_gpd
from catlib.stats.tail_diagnostics import (
    draws_for_quantile,
    gpd_qq,
    mean_excess,
    pareto_p_value,
    rival_tails,
    threshold_stability,
)

GPD_QUANTILES = stats.genpareto.ppf((np.arange(20_000) + 0.5) / 20_000, 0.2, scale=3)


def test_draws_for_a_quantile_give_the_precision_asked():
    z = stats.norm.ppf(0.995)
    n = round(draws_for_quantile(0.995, stats.norm.pdf(z), 0.06, 0.99))
    rank = round(0.995 * n)  # the order statistic of uniforms has a beta law
    inside = np.diff(stats.beta.cdf(stats.norm.cdf([z - 0.06, z + 0.06]), rank, n + 1 - rank))
    assert inside[0] == pytest.approx(0.99, abs=5e-4)


def test_mean_excess_of_a_gpd_is_a_line():
    table = mean_excess(GPD_QUANTILES, [0, 2, 5, 1e9])
    assert table.mean_excess.tolist() == pytest.approx((3 + 0.2 * np.r_[0, 2, 5]) / 0.8, rel=2e-3)


def test_shape_and_modified_scale_of_a_gpd_are_stable():
    table = threshold_stability(GPD_QUANTILES, [0, 2, 5, 1e9])
    assert table["shape"].tolist() == pytest.approx([0.2] * 3, abs=2e-3)
    assert table.modified_scale.tolist() == pytest.approx([3] * 3, abs=0.02)


def test_qq_points_of_a_gpd_lie_on_the_diagonal():
    qq = gpd_qq(fit_gpd(GPD_QUANTILES, 2))[:-100]
    assert qq.fitted.to_numpy() == pytest.approx(qq.observed.to_numpy(), rel=3e-3)


@pytest.mark.parametrize(
    ("name", "law"),
    [
        ("Pareto", stats.pareto(1.2, scale=5)),
        ("Exponential", stats.expon(5, 4)),
        ("Lognormal", stats.lognorm(0.5, scale=12)),
    ],
)
def test_the_true_law_wins_in_any_unit(name, law):
    x = law.ppf((np.arange(1000) + 0.5) / 1000)
    laws, scaled = rival_tails(x, 5), rival_tails(x * 1e9, 5e9)
    assert min(laws, key=lambda key: laws[key].aic) == name
    assert laws[name].distance < 0.003
    assert laws[name].survival(np.array([15.0])) == pytest.approx(law.sf(15) / law.sf(5), abs=2e-3)
    assert [s.aic for s in scaled.values()] == pytest.approx([s.aic for s in laws.values()])


@pytest.mark.parametrize("seed", range(4))
def test_lognormal_fit_matches_a_general_optimiser_with_a_value_at_the_threshold(seed):
    x = np.r_[1.0, stats.lognorm.rvs(1.0, scale=2, size=200, random_state=seed)]

    def cost(p):
        law = stats.lognorm(np.exp(p[1]), scale=np.exp(p[0]))
        return -(law.logpdf(x[x >= 1]) - law.logsf(1)).sum()

    best = optimize.minimize(cost, [0.5, 0.0])
    assert rival_tails(x, 1)["Lognormal"].log_likelihood == pytest.approx(-best.fun, abs=1e-5)


def test_a_tail_heavier_than_any_lognormal_gets_the_pareto_limit():
    laws = rival_tails([1, 1, 1.01, 1.02, 1.1, 1e6], 1)
    assert laws["Lognormal"].log_likelihood == laws["Pareto"].log_likelihood


def test_pareto_p_value_agrees_with_the_lilliefors_table():
    x = stats.pareto.rvs(1.0, size=50, random_state=1)
    p = pareto_p_value(x, 1, np.random.default_rng(1), n_draws=4999)
    assert p == pytest.approx(lilliefors(np.log(x), "exp")[1], abs=0.03)
