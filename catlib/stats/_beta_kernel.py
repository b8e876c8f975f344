"""The compiled reading of `BetaQuantiles`' table. `beta._read` is the readable form."""

import numpy as np

from catlib.stats._normal import QUANTILE_TABLE, compiled, normal_quantile
from catlib.stats.arrays import FloatArray, IntArray


def read_logits(
    logits: np.ndarray, law: IntArray, probability: FloatArray, score_step: float
) -> FloatArray:
    """Each row of `logits` is a law's, at scores centred on zero. NaN beyond those scores."""
    if law.shape != probability.shape or not 0 <= law.min() <= law.max() < len(logits):
        raise IndexError(f"Each probability needs a law from 0 to {len(logits) - 1}.")
    found = np.empty(law.size)
    _read(logits, law, probability, 1 / score_step, QUANTILE_TABLE, found)
    return found


@compiled
def _read(
    logits: np.ndarray,
    law: IntArray,
    probability: FloatArray,
    steps_a_score: float,
    quantiles: FloatArray,
    found: FloatArray,
) -> None:
    last = logits.shape[1] - 1
    for k in range(law.size):
        found[k] = normal_quantile(quantiles, probability[k]) * steps_a_score + last / 2
    # A short loop of its own lets the processor fetch many laws from memory at once.
    for k in range(law.size):
        position, row = found[k], law[k]
        if 1 <= position < last - 1:
            node = int(position)
            t = position - node
            before, left = logits[row, node - 1], logits[row, node]
            right, after = logits[row, node + 1], logits[row, node + 2]
            rise = right - left
            bend = (2 - t) * (rise - (left - before)) + (1 + t) * (after - right - rise)
            found[k] = left + t * (rise + (t - 1) * bend * (1 / 6))
        else:
            found[k] = np.nan
