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

_VALUES_AT_ONCE = 2**17


@dataclass(frozen=True, eq=False)
class _Rows:
    """Some rows of the data, with their coordinates in `order`."""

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
    observed = (~censored).sum(axis=1)
    if (index := np.flatnonzero(observed == d)).size:
        yield _complete_rows(index, scores[index], correlation, df)
    index = np.argsort(observed, kind="stable")[: len(scores) - index.size]
    size = max(_VALUES_AT_ONCE // (d * max(d, points)), 1)
    for start in range(0, index.size, size):
        part = index[start : start + size]
        yield _censored_rows(part, scores[part], censored[part], correlation, df, points)


def _complete_rows(index: IntArray, scores: FloatArray, matrix: FloatArray, df: float) -> _Rows:
    (n, d), factor = scores.shape, np.linalg.cholesky(matrix).astype(float)
    known = np.linalg.solve(factor, scores.T).T
    distance = (known**2).sum(axis=1)
    log_joint = _log_spherical(distance, d, df) - np.log(np.diag(factor)).sum()
    if math.isfinite(df):
        known = known * np.sqrt((df + d) / (df + distance))[:, None]
    order = np.broadcast_to(np.arange(d), (n, d))
    return _Rows(index, order, factor, log_joint, np.ones((n, 1)), known[:, :, None])


def _censored_rows(
    index: IntArray,
    scores: FloatArray,
    censored: BoolArray,
    matrix: FloatArray,
    df: float,
    points: int,
) -> _Rows:
    """Rows come with the fewest observed first, so those censored on an axis are a prefix."""
    (n, d), observed = scores.shape, (~censored).sum(axis=1)
    # The tightest limit goes first, which lowers the simulator's variance.
    order = np.argsort(np.where(censored, scores, -np.inf), axis=1, kind="stable")
    scores = np.take_along_axis(scores, order, axis=1)
    factor = np.linalg.cholesky(matrix[order[:, :, None], order[:, None, :]]).astype(
        float, copy=False
    )
    known, distance, log_joint = _observed_part(scores, factor, observed, df)
    scale = _mixing_scale(distance, observed, df, points)
    normals, log_weight = known[:, :, None] * scale[:, None, :], np.zeros((n, points))
    for j in range(observed[0], d):
        rows = slice(observed.searchsorted(j, "right"))
        centre = (factor[rows, j, None, :j] @ normals[rows, :j])[:, 0]
        limit = (scores[rows, j, None] * scale[rows] - centre) / factor[rows, j, j, None]
        uniform = _uniforms(index[rows], _prime_roots(d)[j - observed[rows]], points)
        log_chance, normals[rows, j] = _normal_below(limit, uniform)
        log_weight[rows] += log_chance
    log_total = log_sum_exp(log_weight)
    weight = np.exp(log_weight - log_total[:, None])
    return _Rows(index, order, factor, log_joint + log_total - math.log(points), weight, normals)


def _observed_part(
    scores: FloatArray, factor: FloatArray, observed: IntArray, df: float
) -> tuple[FloatArray, FloatArray, FloatArray]:
    """y / r on the observed axes and zero on the others, its squared length, and the density."""
    known = np.zeros_like(scores)
    is_observed = np.arange(scores.shape[1]) < observed[:, None]
    diagonal = np.diagonal(factor, axis1=1, axis2=2)
    for j in range(observed.max()):
        residual = scores[:, j] - np.einsum("ik,ik->i", factor[:, j], known)
        known[:, j] = is_observed[:, j] * residual / diagonal[:, j]
    distance = (known**2).sum(axis=1)
    log_diagonal = np.sum(np.log(diagonal), axis=1, where=is_observed)
    return known, distance, _log_spherical(distance, observed, df) - log_diagonal


def _normal_below(limit: FloatArray, uniform: FloatArray) -> tuple[FloatArray, FloatArray]:
    """The log chance that a normal is below `limit`, and a draw given that it is."""
    chance = special.ndtr(np.maximum(limit, -30.0))
    log_chance, draw = np.log(chance), special.ndtri(chance * uniform)
    if (remote := limit < -30).any():  # The slower functions, where the chance would underflow
        log_chance[remote] = special.log_ndtr(limit[remote])
        draw[remote] = special.ndtri_exp(log_chance[remote] + np.log(uniform[remote]))
    return log_chance, draw


def _mixing_scale(distance: FloatArray, observed: IntArray, df: float, points: int) -> FloatArray:
    """Given k observed scores, r^2 (df + distance) is chi-squared with df + k degrees."""
    if math.isinf(df):
        return np.ones((distance.size, points))
    counts, row_of = np.unique(observed, return_inverse=True)
    halves = special.gammaincinv((df + counts[:, None]) / 2, (np.arange(points) + 0.5) / points)
    return np.sqrt(2 * halves[row_of] / (df + distance[:, None]))


def _uniforms(index: IntArray, step: FloatArray, points: int) -> FloatArray:
    """A folded Richtmyer sequence. Each row takes its own stretch, so errors average out."""
    position = (index[:, None] * points + np.arange(1, points + 1)) * step[:, None]
    return np.clip(np.abs(2 * (position - np.floor(position)) - 1), 1e-12, 1 - 1e-12)


@cache
def _prime_roots(count: int) -> FloatArray:
    candidates = range(2, 20 * count)
    return np.sqrt([n for n in candidates if all(n % k for k in range(2, math.isqrt(n) + 1))])


def _log_spherical(distance: FloatArray, k: int | IntArray, df: float) -> FloatArray:
    """The k-variate standard normal or Student density at a squared distance from the centre."""
    if math.isinf(df):
        return -(distance + k * math.log(2 * math.pi)) / 2
    constant = special.gammaln((df + k) / 2) - math.lgamma(df / 2) - k / 2 * math.log(df * math.pi)
    return constant - (df + k) / 2 * np.log1p(distance / df)
