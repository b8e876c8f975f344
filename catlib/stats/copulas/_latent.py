"""The normal or Student scores behind points of which some coordinates are censored.

Order a row's coordinates with the observed ones first. Its scores are then L y / r, with L a
Cholesky factor, y standard normal and r the Student law's mixing scale (1 for the normal). The
observed scores fix the first part of y. The rest is drawn one coordinate at a time below its
limit (the GHK simulator), at fixed quasi-random points, so results are smooth and repeatable.
"""

import math
from functools import lru_cache

import numpy as np
from scipy import special

from catlib.stats.arrays import BoolArray, FloatArray, IntArray

_VALUES_KEPT = 4096


class Latent:
    """Points, with what every correlation matrix and degrees of freedom tried on them share."""

    def __init__(self, u: FloatArray, censored: BoolArray, points: int) -> None:
        values, position = np.unique(u, return_inverse=True)  # Ranks repeat across columns
        self._values, self._position = values, position.reshape(u.shape)
        self.shape, self._seen, self._points = u.shape, ~censored, points
        self._observed = self._seen.sum(axis=1)
        whole = self._observed == u.shape[1]
        self._whole, self._partial = np.flatnonzero(whole), np.flatnonzero(~whole)
        self._counts = tuple(np.unique(self._observed[self._partial]).tolist())
        # The tightest limit goes first, which lowers the simulator's variance.
        self._order = np.argsort(np.where(censored, u, -np.inf), axis=1, kind="stable").copy("C")
        self._last: tuple[float, FloatArray] = math.nan, values

    def log_copula_density(self, correlation: FloatArray, df: float) -> FloatArray:
        """Exact for a row without censoring; from quasi-random points for the others."""
        margins = _log_spherical(self._scores(df) ** 2, 1, df).take(self._position)
        return self._log_joint(correlation, df) - np.einsum("ij,ij->i", margins, self._seen)

    def expected_scatter(self, correlation: FloatArray, df: float) -> FloatArray:
        """The mean over rows of E[r^2 z z' | row]: one step of the EM algorithm."""
        total = np.zeros(correlation.shape)
        self._log_joint(correlation, df, total)
        return total / len(self._position)

    def _scores(self, df: float) -> FloatArray:
        """Of the distinct values."""
        if df != self._last[0]:
            few = self._values.size <= _VALUES_KEPT
            scores = (_scores_of if few else _scores_of.__wrapped__)(self._values.tobytes(), df)
            self._last = df, scores
        return self._last[1]

    def _log_joint(
        self, correlation: FloatArray, df: float, scatter: FloatArray | None = None
    ) -> FloatArray:
        """The observed scores' density times the others' chance. Adds to `scatter`."""
        scores = self._scores(df).take(self._position)
        n, d = scores.shape
        distance, log_rest = np.empty(n), np.empty(n)
        if (rows := self._partial).size:
            from catlib.stats.copulas._ghk import simulate

            radii = _mixing_radii(df, d, self._points, self._counts)
            distance[rows], log_rest[rows] = simulate(
                rows, self._order, self._observed, scores, correlation, df, radii, scatter
            )
        if (rows := self._whole).size:
            factor, whole = np.linalg.cholesky(correlation), scores[rows]
            distance[rows] = (np.linalg.solve(factor, whole.T) ** 2).sum(axis=0)
            log_rest[rows] = -np.log(np.diag(factor)).sum()
            if scatter is not None:
                weight = (df + d) / (df + distance[rows]) if math.isfinite(df) else 1.0
                scatter += (whole.T * weight) @ whole
        return _log_spherical(distance, self._observed, df) + log_rest


@lru_cache(maxsize=128)
def _scores_of(packed: bytes, df: float) -> FloatArray:
    """Bootstrap replicates have the same ranks, and their searches start at the same `df`."""
    values = np.frombuffer(packed)
    if math.isinf(df):
        return special.ndtri(values)
    lower = special.stdtrit(df, np.minimum(values, 1 - values))
    return np.where(values > 0.5, -lower, lower)


@lru_cache(maxsize=64)
def _mixing_radii(df: float, d: int, points: int, counts: tuple[int, ...]) -> FloatArray:
    """Given k observed scores, r^2 (df + distance) is chi-squared with df + k degrees."""
    radii, k = np.ones((d, points)), np.array(counts)
    if math.isfinite(df):
        halves = special.gammaincinv((df + k[:, None]) / 2, (np.arange(points) + 0.5) / points)
        radii[k] = np.sqrt(2 * halves)
    return radii


def _log_spherical(distance: FloatArray, k: int | IntArray, df: float) -> FloatArray:
    """The k-variate standard normal or Student density at a squared distance from the centre."""
    if math.isinf(df):
        return -(distance + k * math.log(2 * math.pi)) / 2
    constant = special.gammaln((df + k) / 2) - math.lgamma(df / 2) - k / 2 * math.log(df * math.pi)
    return constant - (df + k) / 2 * np.log1p(distance / df)
