"""Shares an event's loss, drawn as one, among the rows that the table ties together.

No joint law gives both the rows and their sum a Beta law. The sum keeps its own, since treaties
pay on it. Each row keeps its mean exactly and its deviation roughly.
"""

import numpy as np
from scipy import special

from catlib.losses.elt import EventLossTable
from catlib.stats.arrays import FloatArray, IntArray

_CONCENTRATIONS = (0.1, 1e12)  # Below, every Gamma draw of an event could underflow


class TiedRows:
    """What the event loses above its mean goes by each row's own excess, and the rest by what is
    left of each row's mean. Dirichlet noise round those shares stands for the independent parts.
    """

    def __init__(self, elt: EventLossTable) -> None:
        def summed(values: FloatArray) -> FloatArray:
            return np.bincount(elt.event, values).astype(float)[elt.event]

        def shares(values: FloatArray) -> FloatArray:
            return values / np.maximum(summed(values), np.finfo(float).tiny)

        pooled = elt._pooled()
        self._tied = elt.sd > 0
        mean = elt.mean * self._tied
        self._event_mean = summed(mean)
        self._above = shares(_excess_over_mean(elt))
        self._below = shares(np.maximum(mean - self._above * summed(_excess_over_mean(pooled)), 0))

        # The noise makes up what the rows' variances lack after their shares of the event's.
        variance = summed(pooled.sd**2)
        lacking = summed(elt.sd**2 - variance * shares(elt.sd) ** 2)
        most = (self._event_mean**2 + variance) * (1 - summed(shares(mean) ** 2))
        ratio = np.divide(most, lacking, out=np.full_like(most, np.inf), where=lacking > 0)
        self._concentration = np.clip(ratio - 1, *_CONCENTRATIONS)

    def share_out(
        self, loss: FloatArray, occurrence: IntArray, row: IntArray, rng: np.random.Generator
    ) -> None:
        """Change `loss`, in which one tied row of each occurrence holds the sum of them all."""
        tied = np.flatnonzero(self._tied.take(row))
        occurrence, row = occurrence.take(tied), row.take(tied)
        total = np.bincount(occurrence, loss.take(tied)).take(occurrence)
        mean = self._event_mean.take(row)
        part_below = mean / np.maximum(total, mean)
        share = part_below * self._below.take(row) + (1 - part_below) * self._above.take(row)
        weight = rng.standard_gamma(self._concentration.take(row) * share)
        loss[tied] = total * (weight / np.bincount(occurrence, weight).take(occurrence))


def _excess_over_mean(elt: EventLossTable) -> FloatArray:
    """E[(X - E[X])+] of each row: half the mean absolute deviation of its Beta law."""
    a, b = elt.alpha, elt.beta
    log_ratio = -a * np.log1p(b / a) - b * np.log1p(a / b) - special.betaln(a, b) - np.log(a + b)
    return np.where(elt.sd > 0, elt.exposure * np.exp(log_ratio), 0.0)
