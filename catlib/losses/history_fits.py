"""Laws of frequency and severity fitted to a record of past events above a threshold."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import optimize, special, stats

from catlib.stats.arrays import FloatArray
from catlib.stats.errors import DataError
from catlib.stats.tail_diagnostics import _fit_positive_normal

FEWEST_EVENTS = 10


@dataclass(frozen=True, eq=False)
class FittedLaw:
    """A maximum-likelihood fit. A law at the edge of its family takes the limit's parameters.

    For a severity, `inverse(p)` is the loss that an event exceeds with chance p. For a frequency,
    it is the chance for one event at which some event of the year does so with chance p.
    """

    parameters: dict[str, float]
    aic: float
    inverse: Callable[[FloatArray], FloatArray]


def fit_frequency(counts: ArrayLike) -> dict[str, FittedLaw]:
    """Poisson and negative binomial laws of the yearly counts. `dispersion` is variance / mean."""
    n = np.asarray(counts)
    mean = float(n.mean())
    if not mean > 0:
        raise DataError("A frequency law needs at least one event.")

    def likelihood(log_size: float) -> float:
        size = np.exp(log_size)
        return stats.nbinom.logpmf(n, size, size / (size + mean)).sum()

    log_size, best = _maximum(likelihood, np.log(mean) - 8, np.log(mean) + 14)
    size = np.exp(log_size)
    return {
        "Poisson": FittedLaw(
            {"mean": mean},
            2 - 2 * stats.poisson.logpmf(n, mean).sum(),
            lambda p: -np.log1p(-p) / mean,
        ),
        "Negative binomial": FittedLaw(
            {"mean": mean, "dispersion": 1 + mean / size},
            4 - 2 * best,
            lambda p: size * np.expm1(-np.log1p(-p) / size) / mean,
        ),
    }


def fit_severity(losses: ArrayLike, threshold: float) -> dict[str, FittedLaw]:
    """Lognormal, Weibull and Pareto laws of `losses`, each given that it reaches `threshold`.

    The Weibull survival is exp(-rate ((x / threshold)^shape - 1) / shape), a Pareto at shape 0.
    """
    x = np.asarray(losses, dtype=float)
    if not (threshold > 0 and x.min() >= threshold and np.ptp(x) > 0):
        raise DataError("A severity law needs unequal losses, all from a threshold above zero.")
    logs = np.log(x / threshold)

    def aic(n_parameters: int, likelihood_of_logs: float) -> float:
        return float(2 * n_parameters - 2 * (likelihood_of_logs - np.log(x).sum()))

    def rate_at(shape: float) -> float:
        return float(1 / np.mean(logs * special.exprel(shape * logs)))

    def weibull(shape: float) -> float:
        return x.size * (np.log(rate_at(shape)) + shape * logs.mean() - 1)

    shape, best = _maximum(weibull, 0, 100 / logs.max())
    rate, alpha, normal = rate_at(shape), rate_at(0), _fit_positive_normal(logs)
    lognormal = {"alpha": alpha}
    if "loc" in normal.kwds:
        lognormal = {"mu": normal.kwds["loc"] + np.log(threshold), "sigma": normal.kwds["scale"]}
    return {
        "Lognormal": FittedLaw(
            lognormal,
            aic(2, normal.logpdf(logs).sum()),
            lambda p: threshold * np.exp(normal.isf(p)),
        ),
        "Weibull": FittedLaw(
            {"shape": shape, "rate": rate},
            aic(2, best),
            lambda p: threshold * np.exp(np.log1p(-shape * np.log(p) / rate) / shape),
        ),
        "Pareto": FittedLaw(
            {"alpha": alpha}, aic(1, weibull(0)), lambda p: threshold * p ** (-1 / alpha)
        ),
    }


def fit_history(
    losses: pd.Series, record: range, threshold: float, return_periods: ArrayLike
) -> pd.DataFrame:
    """A row for each law, from losses indexed by their year. Empty with too few to fit.

    Each severity law, with the better frequency law, gives the year's largest event in a column
    for each return period; NaN where that is under the threshold.
    """
    losses = losses[losses >= threshold]
    if losses.size < FEWEST_EVENTS or losses.nunique() < 3:
        return pd.DataFrame()
    counts = fit_frequency(losses.index.value_counts().reindex(record, fill_value=0))
    sizes = fit_severity(losses, threshold or losses.min())
    periods = np.asarray(return_periods)
    chance = min(counts.values(), key=lambda law: law.aic).inverse(1 / periods)
    rows = {}
    for laws in (counts, sizes):
        least = min(law.aic for law in laws.values())
        for name, law in laws.items():
            rows[name] = {"parameters": law.parameters, "aic_above_best": law.aic - least}
            if laws is sizes:
                largest = np.where(chance <= 1, law.inverse(np.minimum(chance, 1)), np.nan)
                rows[name] |= dict(zip(periods.tolist(), largest, strict=True))
    return pd.DataFrame.from_dict(rows, "index")


def _maximum(function: Callable[[float], float], low: float, high: float) -> tuple[float, float]:
    found = optimize.minimize_scalar(lambda x: -function(x), bounds=(low, high), method="bounded")
    return float(found.x), -float(found.fun)
