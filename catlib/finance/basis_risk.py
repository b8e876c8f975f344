"""Basis risk: how far a parametric payout is from the loss that it stands for."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from catlib.errors import InputError
from catlib.stats.arrays import FloatArray


@dataclass(frozen=True)
class BasisRisk:
    """Scores over all the cases given: compare covers on the same cases. NaN when undefined.

    Errors are payout less loss, in money. `false_payouts` is the share of payouts made with no
    loss, and `missed_losses` the share of losses that got nothing. `overpaid` and `unpaid` add up
    the errors of each sign, as shares of all the loss; `payout_ratio` is 1 plus one less the other.
    """

    mean_error: float
    mean_absolute_error: float
    root_mean_square_error: float
    correlation: float
    false_payouts: float
    missed_losses: float
    overpaid: float
    unpaid: float
    payout_ratio: float


def basis_risk(payout: ArrayLike, loss: ArrayLike, weight: ArrayLike | None = None) -> BasisRisk:
    """Score one payout against one loss per case: an event, weighted by its rate, or a year."""
    paid, lost, weights = _cases(payout, loss, weight)
    error, is_paid, is_lost = paid - lost, paid > 0, lost > 0

    def mean(values: FloatArray) -> float:
        return _ratio(weights @ values, weights.sum())

    paid_spread, lost_spread = paid - mean(paid), lost - mean(lost)
    spreads = math.sqrt(mean(paid_spread**2) * mean(lost_spread**2))
    varies = len(paid) > 1 and np.ptp(paid) > 0 and np.ptp(lost) > 0
    return BasisRisk(
        mean_error=mean(error),
        mean_absolute_error=mean(np.abs(error)),
        root_mean_square_error=math.sqrt(mean(error**2)),
        correlation=_ratio(mean(paid_spread * lost_spread), spreads) if varies else math.nan,
        false_payouts=_ratio(weights @ (is_paid & ~is_lost), weights @ is_paid),
        missed_losses=_ratio(weights @ (is_lost & ~is_paid), weights @ is_lost),
        overpaid=_ratio(weights @ np.maximum(error, 0), weights @ lost),
        unpaid=_ratio(weights @ np.maximum(-error, 0), weights @ lost),
        payout_ratio=_ratio(weights @ paid, weights @ lost),
    )


def _cases(payout: ArrayLike, loss: ArrayLike, weight: ArrayLike | None) -> FloatArray:
    weight = np.ones(np.shape(loss)) if weight is None else weight
    if not (np.ndim(loss) == 1 and np.shape(payout) == np.shape(loss) == np.shape(weight)):
        raise InputError("Basis risk needs payouts, losses and weights as flat lists of one size.")
    cases = np.array([payout, loss, weight], dtype=np.float64)
    if not np.all(np.isfinite(cases) & (cases >= 0)):
        raise InputError("Basis risk needs payouts, losses and weights that are 0 or more.")
    return cases[:, cases[2] > 0]


def _ratio(part: float | FloatArray, whole: float | FloatArray) -> float:
    return float(part / whole) if whole > 0 else math.nan
