"""How strongly the land at each point wears a storm down.

A storm that crosses a narrow island keeps most of its core at sea, and weakens far less than one
that enters a continent. While its centre is ashore, the decay is therefore weighted by the share
of land round it, after DeMaria, Knaff and Kaplan (2006).
"""

from functools import cache

import numpy as np
from numpy.typing import NDArray
from scipy.ndimage import uniform_filter1d

from catlib.data.geography import land_mask, mask_cell
from catlib.stats.arrays import BoolArray, FloatArray

ALL_LAND = 255
_CORE_SIDE_DEG = 1.75  # A square with the area of their circle of 110 km.
_BLOCK = 5  # The share varies slowly, so it is taken on blocks of this many cells a side.
_SEA_BLOCK = 8


@cache
def land_levels() -> NDArray[np.uint8]:
    """The land mask, weighted: 0 at sea, little on an island, `ALL_LAND` deep in a continent."""
    mask = land_mask().view(np.uint8)
    rows = np.add.reduce([mask[k::_BLOCK] for k in range(_BLOCK)], dtype=np.uint8)
    blocks = np.mean([rows[:, k::_BLOCK] for k in range(_BLOCK)], axis=0, dtype=np.float32)
    coarse = np.rint(ALL_LAND * _mean_over_core(np.divide(blocks, _BLOCK))).astype(np.uint8)
    levels = coarse.repeat(_BLOCK, axis=1).repeat(_BLOCK, axis=0)
    levels *= mask
    levels.flags.writeable = False
    return levels


@cache
def _blocks_with_land() -> BoolArray:
    """Small enough for a processor's cache, so a storm at sea need not wait on the whole mask."""
    words = land_levels().view(np.uint64)  # Each holds a block's eight cells of one row.
    return np.asarray(words.reshape(-1, _SEA_BLOCK, words.shape[1]).any(axis=1))


def land_weight(latitude: FloatArray, longitude: FloatArray) -> FloatArray:
    """`land_levels` at some points, from 0 to 1."""
    return land_levels()[mask_cell(latitude, longitude)] / ALL_LAND


def _mean_over_core(globe: np.ndarray) -> np.ndarray:
    cell_deg = 180 / len(globe)

    def odd_width(degrees: float) -> int:
        return 2 * int(degrees / cell_deg / 2) + 1

    means = uniform_filter1d(globe, odd_width(_CORE_SIDE_DEG), axis=0, mode="nearest")
    for row in range(len(means)):
        shrink = max(np.cos(np.radians((row + 0.5) * cell_deg - 90)), 0.1)
        means[row] = uniform_filter1d(means[row], odd_width(_CORE_SIDE_DEG / shrink), mode="wrap")
    return means
