"""Ordering floats by sorting them, which vector instructions make faster than `np.argsort`."""

import numpy as np

from catlib.stats.arrays import FloatArray, IntArray


def argsort(values: FloatArray) -> IntArray:
    """`np.argsort` along the last axis. Each value carries its position in its lowest bits."""
    if values.dtype != np.float64 or not np.isfinite(values).all():
        return np.argsort(values)
    low_bits = (1 << values.shape[-1].bit_length()) - 1
    keys = np.ascontiguousarray(values).view(np.int64) & ~low_bits
    keys |= np.arange(values.shape[-1])
    keys.view(np.float64).sort()
    rounded = (keys & ~low_bits).view(np.float64)
    if (rounded[..., 1:] == rounded[..., :-1]).any():  # Those bits would have decided
        return np.argsort(values)
    return keys & low_bits
