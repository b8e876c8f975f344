"""Filling the gaps of a storms-by-cells array from the nearest cells."""

import numpy as np
from scipy.spatial import KDTree

from catlib.exposure.cells import positions_km
from catlib.stats.arrays import Float32Array, FloatArray

_NEIGHBOURS = 24
# Wide enough to take north and south with east and west on a grid in degrees, but no diagonal.
_TIE_RATIO = 1.2


def fill_from_nearest(values: Float32Array, latitude: FloatArray, longitude: FloatArray) -> None:
    """Replace each NaN, in place, by the mean of the nearest known values of its row."""
    points = positions_km(latitude, longitude)
    distance_km, neighbours = _nearest(points, points)
    for row in values:
        known = ~np.isnan(row)
        if known.all():
            continue
        gaps = np.flatnonzero(~known)
        means, reach_km = _ring_mean(distance_km[gaps], row[neighbours[gaps]])
        # In a wide hole the ring lies beyond the usual neighbours: search the known cells.
        if (far := reach_km >= distance_km[gaps, -1]).any():
            far_km, far_cells = _nearest(points[known], points[gaps[far]])
            means[far] = _ring_mean(far_km, row[known][far_cells])[0]
        row[gaps] = means


def _nearest(points: FloatArray, targets: FloatArray) -> tuple[FloatArray, np.ndarray]:
    return KDTree(points).query(targets, k=range(1, min(_NEIGHBOURS, len(points)) + 1))


def _ring_mean(distance_km: FloatArray, values: Float32Array) -> tuple[FloatArray, FloatArray]:
    """For each row, the mean of its nearest known values, and how far off those may lie."""
    known = ~np.isnan(values)
    reach_km = _TIE_RATIO * np.where(known, distance_km, np.inf).min(axis=1)
    ring = known & (distance_km <= reach_km[:, None])
    total = np.where(ring, values, 0).sum(axis=1, dtype=np.float64)
    return total / np.maximum(ring.sum(axis=1), 1), reach_km
