"""Parametric margins for losses, the first step of inference for margins (IFM)."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from catlib.stats.arrays import FloatArray
from catlib.stats.errors import DataError


@dataclass(frozen=True)
class LossMargin:
    """A chance of no loss, and a continuous law for the other losses."""

    chance_of_zero: float
    law: str
    positive_cdf: Callable[[FloatArray], FloatArray]

    def cdf(self, losses: FloatArray) -> FloatArray:
        return self.chance_of_zero + (1 - self.chance_of_zero) * self.positive_cdf(losses)


def fit_loss_margin(losses: ArrayLike) -> LossMargin:
    """The likeliest of the lognormal, gamma and Weibull laws, beside the share of zeros."""
    return _fitted(np.asarray(losses, dtype=float).tobytes())


@lru_cache(maxsize=64)  # Every family is fitted through the same margins
def _fitted(losses: bytes) -> LossMargin:
    from scipy import stats  # Slow to import, and only this fit needs it

    values = np.frombuffer(losses)
    positive = values[values > 0]
    if values.min() < 0 or np.unique(positive).size < 3:
        raise DataError(
            "A loss margin needs values of zero or more, with at least 3 different ones above zero."
        )
    unit = float(np.median(positive))  # Keeps the optimisers in range for any currency
    families = {"lognormal": stats.lognorm, "gamma": stats.gamma, "Weibull": stats.weibull_min}
    with np.errstate(over="ignore"):
        laws = {name: law(*law.fit(positive / unit, floc=0)) for name, law in families.items()}
        best = max(laws, key=lambda name: laws[name].logpdf(positive / unit).sum())
    return LossMargin(float(np.mean(values == 0)), best, lambda x: laws[best].cdf(x / unit))
