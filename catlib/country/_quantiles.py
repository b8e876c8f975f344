"""Storms made stronger or weaker, one by one, until the annual index has stated quantiles."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from catlib.errors import InputError
from catlib.finance.parametric import index_at_return_period
from catlib.hazard.event_set import EventSet, WindSource
from catlib.losses.wind_index import WindIndex
from catlib.stats.arrays import Float32Array, FloatArray, IntArray

_ROUNDS = 30
_POINTS = 2**12
_ACCEPTED = 0.02  # largest gap between a log quantile and its target


def factors_for_quantiles(
    events: EventSet, index: WindIndex, targets: Mapping[float, float], close: float = 2e-5
) -> FloatArray:
    """What each storm's winds are multiplied by, for the annual index to have these quantiles.

    Log indices pass through a rising broken line with a knot at each target, so storms keep their
    order. Beyond the outer knots an index keeps that knot's ratio. Rounds stop once every
    quantile is `close`, as a share, to its target.
    """
    levels, wanted = np.array(sorted(targets.items())).T
    before = index(events.wind_ms, events.station_weight)
    scores = before > 0
    found = [index_at_return_period(events, before, 1 / (1 - level)) for level in levels]
    knots, log_index = np.log(np.maximum(found, 1e-300)), np.log(before[scores])
    heights, after = np.log(wanted), before.copy()
    for _ in range(_ROUNDS):
        after[scores] = np.exp(log_index + np.interp(log_index, knots, heights - knots))
        reached = [_quantile(events, after, *pair) for pair in zip(levels, wanted, strict=True)]
        gaps = np.log(wanted / np.maximum(reached, 1e-300))
        if np.abs(gaps).max() < close:
            break
        heights = np.maximum.accumulate(heights + np.clip(gaps, -1, 1))
    if not np.abs(gaps).max() < _ACCEPTED:
        raise InputError(
            "These storms are too few to be rebuilt to the published quantiles of the index. Use "
            "more seasons, set calibration to probabilities, or set calibrate to false."
        )
    factors = np.ones(events.n_storms)
    factors[scores] = _factors(index, events.wind_ms[scores], events.station_weight, after[scores])
    return factors


def with_storm_factors(events: EventSet, factors: FloatArray) -> EventSet:
    """Each storm's winds multiplied by its own factor, at the stations and on every cell."""
    source = _ScaledWinds(events.source, factors)
    return replace(events, wind_ms=events.wind_ms * factors[:, None], source=source)


@dataclass(frozen=True, eq=False)
class _ScaledWinds:
    source: WindSource
    factors: FloatArray

    def block(self, storms: IntArray, cells: IntArray, floor_ms: float) -> Float32Array:
        factors = self.factors[storms]
        winds = np.empty((factors.size, len(cells)), dtype=np.float32)
        # A lower floor is dear, so only the few storms that are lifted far are given one.
        for group in (factors <= 1.05, factors > 1.05):
            if group.any():
                own = factors[group, None].astype(np.float32)
                floor = floor_ms / float(own.max())
                winds[group] = self.source.block(storms[group], cells, floor) * own
        return np.maximum(winds, np.float32(floor_ms))


def _quantile(events: EventSet, storm_index: FloatArray, level: float, near: float) -> float:
    """Read between the grid's points, so that it moves smoothly with the storms."""
    annual = events.annual_total(storm_index, 2 * near, _POINTS)
    edges = annual.values + annual.values[1] / 2
    return float(np.interp(level, np.cumsum(annual.probabilities), edges))


def _factors(
    index: WindIndex, wind_ms: FloatArray, weights: FloatArray, wanted: FloatArray
) -> FloatArray:
    """By bisection: an index rises with the factor on its winds."""
    low, high = np.zeros(wanted.size), np.full(wanted.size, 8.0)
    for _ in range(40):
        middle = (low + high) / 2
        short = index(wind_ms * middle[:, None], weights) < wanted
        low, high = np.where(short, middle, low), np.where(short, high, middle)
    return high
