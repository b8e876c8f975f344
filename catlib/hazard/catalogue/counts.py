"""The number of storms in a season."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from catlib.hazard.catalogue.terms import GALE_MS
from catlib.hazard.tracks import Tracks
from catlib.stats.arrays import IntArray


@dataclass(frozen=True)
class SeasonCounts:
    """Negative binomial by moments; Poisson when the variance does not exceed the mean."""

    mean: float
    variance: float

    @classmethod
    def fit(cls, counts: IntArray) -> Self:
        return cls(float(np.mean(counts)), float(np.var(counts, ddof=1)))

    @property
    def overdispersed(self) -> bool:
        return self.variance > self.mean * (1 + 1e-9)

    @property
    def p(self) -> float:
        return self.mean / self.variance

    @property
    def r(self) -> float:
        return self.mean**2 / (self.variance - self.mean)

    def distribution(self) -> Any:
        from scipy import stats  # Slow to import, and only the checks need it

        return stats.nbinom(self.r, self.p) if self.overdispersed else stats.poisson(self.mean)

    def sample(self, n_seasons: int, rng: np.random.Generator) -> IntArray:
        if self.overdispersed:
            return rng.negative_binomial(self.r, self.p, n_seasons)
        return rng.poisson(self.mean, n_seasons)


def storms_per_season(tracks: Tracks, wind_ms: float = GALE_MS) -> IntArray:
    """For each season covered, the storms that reach `wind_ms`."""
    season = np.searchsorted(tracks.seasons, tracks.season[tracks.peak_wind_ms >= wind_ms])
    return np.bincount(season, minlength=tracks.n_seasons)
