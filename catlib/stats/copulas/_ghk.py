"""The compiled GHK simulator that `_latent` describes. It runs without the interpreter lock."""

import math
from functools import cache

import numpy as np

from catlib.stats._normal import (
    CDF_TABLE,
    QUANTILE_TABLE,
    REACH,
    compiled,
    inlined,
    normal_cdf,
    normal_quantile,
)
from catlib.stats.arrays import FloatArray, IntArray

_EDGE = 1e-12
_VALUES_AT_ONCE = 2**16
_LOG_ROOT_TWO_PI = math.log(2 * math.pi) / 2


def simulate(
    index: IntArray,
    order: IntArray,
    observed: IntArray,
    scores: FloatArray,
    correlation: FloatArray,
    df: float,
    radii: FloatArray,
    scatter: FloatArray | None,
) -> tuple[FloatArray, FloatArray]:
    """For the rows `index`: the observed scores' squared distance, and the log of the others'
    chance over the observed ones' volume. Adds each row's E[r^2 z z'] to `scatter`.

    `radii[k]` holds r sqrt(df + distance) at each point, given k observed scores.
    """
    d, points = radii.shape
    distance, log_rest = np.empty((2, index.size))
    model = np.ascontiguousarray(scores), np.array(correlation, order="C"), float(df), radii
    tables = _prime_roots(d), CDF_TABLE, QUANTILE_TABLE
    scratch = np.empty((d, d)), np.empty(d), np.empty((2 * d + 3, points))
    size = max(_VALUES_AT_ONCE // (d * points), 1) if scatter is not None else index.size
    for start in range(0, index.size, size):
        part = slice(start, start + size)
        weighted = np.empty((0 if scatter is None else d, index[part].size * points))
        found = distance[part], log_rest[part], weighted
        _simulate(index[part], order, observed, *model, *tables, *scratch, *found)
        if scatter is not None:
            scatter += weighted @ weighted.T
    return distance, log_rest


@cache
def _prime_roots(count: int) -> FloatArray:
    candidates = range(2, 20 * count)
    return np.sqrt([n for n in candidates if all(n % k for k in range(2, math.isqrt(n) + 1))])


@inlined
def _remote_normal_below(limit: float, uniform: float) -> tuple[float, float]:
    """Below -REACH: the log chance of `limit`, and by Newton's method a draw below it."""
    draw, log_chance = limit, 0.0
    for step in range(6):
        hazard = -draw  # Density over chance, by Laplace's continued fraction
        for term in range(16):
            hazard = (16 - term) / hazard - draw
        at_draw = -draw * draw / 2 - _LOG_ROOT_TWO_PI - math.log(hazard)
        if step == 0:
            log_chance = at_draw
        draw -= (at_draw - log_chance - math.log(uniform)) / hazard
    return log_chance, draw


@compiled
def _simulate(
    index: IntArray,
    order: IntArray,
    observed: IntArray,
    scores: FloatArray,
    correlation: FloatArray,
    df: float,
    radii: FloatArray,
    steps: FloatArray,
    cdf: FloatArray,
    quantiles: FloatArray,
    factor: FloatArray,
    known: FloatArray,
    work: FloatArray,
    distances: FloatArray,
    log_rest: FloatArray,
    weighted: FloatArray,
) -> None:
    """Scalar loops on borrowed memory, in one function: that is what compiles fastest."""
    d, points = radii.shape
    # The rows of `work`, each with a value for every point: y, then r z, then these.
    chance, weight, log_weight = 2 * d, 2 * d + 1, 2 * d + 2
    for i in range(index.size):
        row = index[i]
        k = observed[row]
        distance, log_volume, shrink = 0.0, 0.0, 1.0
        for p in range(points):
            work[weight, p], work[log_weight, p] = 1.0, 0.0

        for j in range(d):
            # Row j of the Cholesky factor, and the centre that the observed scores give axis j
            centre, variance = 0.0, 1.0
            for a in range(j):
                entry = correlation[order[row, j], order[row, a]]
                for b in range(a):
                    entry -= factor[j, b] * factor[a, b]
                entry *= factor[a, a]  # The diagonal is held inverted
                factor[j, a] = entry
                variance -= entry * entry
                centre += entry * known[a]
            spread, score = math.sqrt(variance), scores[row, order[row, j]]
            factor[j, j] = inverse = 1 / spread
            if j < k:
                known[j] = (score - centre) * inverse
                distance += known[j] * known[j]
                log_volume += math.log(spread)
                continue
            known[j] = 0.0
            if j == k and df < np.inf:
                shrink = 1 / math.sqrt(df + distance)

            for p in range(points):
                work[d + j, p] = centre * shrink * radii[k, p]
            for a in range(k, j):
                entry = factor[j, a]
                for p in range(points):
                    work[d + j, p] += entry * work[a, p]
            for p in range(points):
                work[j, p] = limit = (score * shrink * radii[k, p] - work[d + j, p]) * inverse
                work[chance, p] = normal_cdf(cdf, limit) if limit >= -REACH else 0.0
            for p in range(points):
                # A folded Richtmyer sequence. Each row has its own stretch, so errors average out.
                position = (row * points + p + 1) * steps[j - k]
                uniform = abs(2 * (position - np.floor(position)) - 1)
                uniform = _EDGE if uniform < _EDGE else uniform
                uniform = 1 - _EDGE if uniform > 1 - _EDGE else uniform
                if work[chance, p] > 0:
                    draw = normal_quantile(quantiles, work[chance, p] * uniform)
                    work[weight, p] *= work[chance, p]
                    if work[weight, p] < 1e-200:  # Chances multiply until they near underflow
                        work[log_weight, p] += math.log(work[weight, p])
                        work[weight, p] = 1.0
                else:
                    log_chance, draw = _remote_normal_below(work[j, p], uniform)
                    work[log_weight, p] += log_chance
                work[j, p] = draw
                work[d + j, p] += spread * draw

        top, total = -np.inf, 0.0
        for p in range(points):
            top = work[log_weight, p] if work[log_weight, p] > top else top
        for p in range(points):
            if work[log_weight, p] != top:
                work[weight, p] *= math.exp(work[log_weight, p] - top)
            total += work[weight, p]
        distances[i], log_rest[i] = distance, top + math.log(total / points) - log_volume

        # A matrix product of the weighted r z gives the scatter faster than a loop here would.
        if len(weighted):
            for p in range(points):
                work[weight, p] = math.sqrt(work[weight, p] / total)
            for j in range(d):
                axis = order[row, j]
                for p in range(points):
                    scaled = scores[row, axis] * shrink * radii[k, p] if j < k else work[d + j, p]
                    weighted[axis, i * points + p] = scaled * work[weight, p]
