import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats
from statsmodels.discrete.discrete_model import NegativeBinomial

from catlib.losses.history_fits import fit_frequency, fit_history, fit_severity

LAWS = {
    "Lognormal": stats.lognorm(0.8, scale=3e6),
    "Weibull": stats.weibull_min(1.4, scale=4e6),
    "Pareto": stats.pareto(1.6, scale=2e6),
}
THRESHOLD = 2e6


def above_threshold(law, size):
    return law.isf(law.sf(THRESHOLD) * np.random.default_rng(1).random(size))


@pytest.mark.parametrize("name", LAWS)
def test_each_severity_law_is_recovered_from_above_a_threshold(name):
    law = LAWS[name]
    fits = fit_severity(above_threshold(law, 20_000), THRESHOLD)
    assert fits[name].aic - min(fit.aic for fit in fits.values()) < 2
    assert fits[name].inverse(0.01) == pytest.approx(law.isf(0.01 * law.sf(THRESHOLD)), rel=0.05)


@pytest.mark.parametrize("name", ["Lognormal", "Weibull"])
def test_the_likelihood_is_that_of_a_general_optimiser(name):
    losses = above_threshold(LAWS[name], 60)

    def cost(logs):
        law = LAWS[name].dist(np.exp(logs[0]), scale=np.exp(logs[1]))
        return -(law.logpdf(losses) - law.logsf(THRESHOLD)).sum()

    least = optimize.minimize(cost, [0, 15], method="Nelder-Mead").fun
    assert fit_severity(losses, THRESHOLD)[name].aic == pytest.approx(4 + 2 * least, abs=1e-3)


def test_the_negative_binomial_is_that_of_statsmodels():
    counts = np.random.default_rng(1).negative_binomial(2, 0.3, 40)
    theirs = NegativeBinomial(counts, np.ones(40)).fit(disp=0)
    fits = fit_frequency(counts)
    ours = fits["Negative binomial"]
    assert ours.aic == pytest.approx(4 - 2 * theirs.llf, abs=1e-4)
    assert ours.aic < fits["Poisson"].aic
    size, n = 1 / theirs.params[1], np.arange(300)
    none_above = (
        stats.nbinom.pmf(n, size, size / (size + counts.mean())) @ (1 - ours.inverse(0.1)) ** n
    )
    assert none_above == pytest.approx(0.9, abs=1e-4)


def test_quiet_years_count_and_the_pareto_level_is_the_closed_form():
    losses = pd.Series(above_threshold(LAWS["Pareto"], 20), range(2000, 2020))
    fits = fit_history(losses, range(1980, 2020), THRESHOLD, [1.5, 200])
    alpha = 1 / np.log(losses / THRESHOLD).mean()
    assert fits.loc["Poisson", "parameters"] == {"mean": 0.5}
    level = THRESHOLD * (0.5 / -np.log(0.995)) ** (1 / alpha)
    assert fits.loc["Pareto", 200] == pytest.approx(level)
    assert fits[1.5].isna().all()


def test_a_few_events_are_not_fitted():
    assert fit_history(pd.Series([1.0, 2, 3], [2000] * 3), range(2000, 2005), 1, [10]).empty
