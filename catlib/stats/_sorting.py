"""A quicker `np.argsort` for a few thousand random draws."""

import numpy as np

from catlib.stats.arrays import FloatArray, IntArray


def argsort(values: FloatArray) -> IntArray:
    """The stable order. A radix sort on 16 bits leaves little for the exact sort to do."""
    span = float(values.max()) - float(values.min()) if values.size else 0.0
    if not 0 < span < np.inf:
        return np.argsort(values, kind="stable")
    rough = np.argsort(((values - values.min()) / span * 65_535).astype(np.uint16), kind="stable")
    return rough.take(np.argsort(values.take(rough), kind="stable"))
