"""The normal or Student scores behind points of which some coordinates are censored.

Order a row's coordinates with the observed ones first. Its scores are then L y / r, with L a
Cholesky factor, y standard normal and r the Student law's mixing scale (1 for the normal). The
observed scores fix the first part of y. The rest is drawn one coordinate at a time below its
limit (the GHK simulator), at fixed quasi-random points, so results are smooth and repeatable.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy import special

from catlib.stats.arrays import BoolArray, FloatArray, IntArray
from catlib.stats.copulas.archimedean import log_sum_exp

_VALUES_AT_ONCE = 2**19


@dataclass(frozen=True, eq=False)
class _Rows:
    """Rows with the same number of observed coordinates."""

    index: IntArray
    order: IntArray
    factor: FloatArray
    log_joint: FloatArray  # Density of the observed scores times the chance of the others
    weight: FloatArray  # Rows by points; each row's weights add up to 1
    normals: FloatArray  # y: rows by coordinates by points


def latent_scores(u: FloatArray, df: float) -> FloatArray:
    if math.isinf(df):
        return special.ndtri(u)
    values, position = np.unique(u, return_inverse=True)  # Ranks repeat across columns
    lower = special.stdtrit(df, np.minimum(values, 1 - values))
    return np.where(values > 0.5, -lower, lower)[position].reshape(u.shape)


def log_copula_density(
    scores: FloatArray, censored: BoolArray, correlation: FloatArray, df: float, points: int
) -> FloatArray:
    """Exact for a row without censoring; from `points` quasi-random points for the others."""
    result = -np.sum(_log_spherical(scores**2, 1, df), axis=1, where=~censored)
    for rows in _simulate(scores, censored, correlation, df, points):
        result[rows.index] += rows.log_joint
    return result


def expected_scatter(
    scores: FloatArray, censored: BoolArray, correlation: FloatArray, df: float, points: int
) -> FloatArray:
    """The mean over rows of E[r^2 z z' | row]: one step of the EM algorithm."""
    d = len(correlation)
    total = np.zeros(d * d)
    for rows in _simulate(scores, censored, correlation, df, points):
        scaled = rows.factor @ (rows.normals * np.sqrt(rows.weight)[:, None, :])
        cell = rows.order[:, :, None] * d + rows.order[:, None, :]
        total += np.bincount(cell.ravel(), (scaled @ scaled.transpose(0, 2, 1)).ravel(), d * d)
    return total.reshape(d, d) / len(scores)


def _simulate(
    scores: FloatArray, censored: BoolArray, correlation: FloatArray, df: float, points: int
) -> Iterator[_Rows]:
    d = len(correlation)
    counts = (~censored).sum(axis=1)
    size = max(_VALUES_AT_ONCE // (d * max(d, points)), 1)
    for observed in np.unique(counts).tolist():
        index = np.flatnonzero(counts == observed)
        for start in range(0, index.size, size):
            part = index[start : start + size]
            # The tightest limit goes first, which lowers the simulator's variance.
            key = np.where(censored[part], scores[part], -np.inf)
            order = np.argsort(key, axis=1, kind="stable")
            shared = order[:1] if observed == d else order
            factor = np.linalg.cholesky(correlation[shared[:, :, None], shared[:, None, :]])
            ordered = np.take_along_axis(scores[part], order, axis=1)
            yield _Rows(part, order, factor, *_draw(part, ordered, factor, observed, df, points))


def _draw(
    index: IntArray, scores: FloatArray, factor: FloatArray, k: int, df: float, points: int
) -> tuple[FloatArray, FloatArray, FloatArray]:
    n, d = scores.shape
    known = np.empty((n, k))
    for j in range(k):
        known[:, j] = (scores[:, j] - (factor[:, j, :j] * known[:, :j]).sum(1)) / factor[:, j, j]
    distance = (known**2).sum(axis=1)
    log_diagonal = np.log(np.diagonal(factor, axis1=1, axis2=2)[:, :k]).sum(axis=1)
    log_joint = _log_spherical(distance, k, df) - log_diagonal
    if k == d:
        scale = np.ones(n) if math.isinf(df) else np.sqrt((df + k) / (df + distance))
        return log_joint, np.ones((n, 1)), (known * scale[:, None])[:, :, None]
    scale = _mixing_scale(distance, k, df, points)
    normals, log_weight = np.empty((n, d, points)), np.zeros((n, points))
    normals[:, :k] = known[:, :, None] * scale[:, None, :]
    for j in range(k, d):
        centre = (factor[:, j, None, :j] @ normals[:, :j])[:, 0]
        limit = (scores[:, j, None] * scale - centre) / factor[:, j, j, None]
        log_chance, normals[:, j] = _normal_below(limit, _uniforms(index, j - k, d, points))
        log_weight += log_chance
    log_total = log_sum_exp(log_weight)
    weight = np.exp(log_weight - log_total[:, None])
    return log_joint + log_total - math.log(points), weight, normals


def _normal_below(limit: FloatArray, uniform: FloatArray) -> tuple[FloatArray, FloatArray]:
    """The log chance that a normal is below `limit`, and a draw given that it is."""
    chance = special.ndtr(np.maximum(limit, -30.0))
    log_chance, draw = np.log(chance), special.ndtri(chance * uniform)
    if (remote := limit < -30).any():  # The slower functions, where the chance would underflow
        log_chance[remote] = special.log_ndtr(limit[remote])
        draw[remote] = special.ndtri_exp(log_chance[remote] + np.log(uniform[remote]))
    return log_chance, draw


def _mixing_scale(distance: FloatArray, k: int, df: float, points: int) -> FloatArray:
    """Given k observed scores, r^2 (df + distance) is chi-squared with df + k degrees."""
    if math.isinf(df):
        return np.ones((distance.size, 1))
    chi_squared = 2 * special.gammaincinv((df + k) / 2, (np.arange(points) + 0.5) / points)
    return np.sqrt(chi_squared / (df + distance[:, None]))


def _uniforms(index: IntArray, axis: int, d: int, points: int) -> FloatArray:
    """A folded Richtmyer sequence. Each row takes its own stretch, so errors average out."""
    position = (index[:, None] * points + np.arange(1, points + 1)) * _prime_roots(d)[axis]
    return np.clip(np.abs(2 * (position - np.floor(position)) - 1), 1e-12, 1 - 1e-12)


@cache
def _prime_roots(count: int) -> FloatArray:
    candidates = range(2, 20 * count)
    return np.sqrt([n for n in candidates if all(n % k for k in range(2, math.isqrt(n) + 1))])


def _log_spherical(distance: FloatArray, k: int, df: float) -> FloatArray:
    """The k-variate standard normal or Student density at a squared distance from the centre."""
    if math.isinf(df):
        return -(distance + k * math.log(2 * math.pi)) / 2
    constant = math.lgamma((df + k) / 2) - math.lgamma(df / 2) - k / 2 * math.log(df * math.pi)
    return constant - (df + k) / 2 * np.log1p(distance / df)
