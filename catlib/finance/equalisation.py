"""The French equalisation reserve, which sets good years aside for bad ones."""

from dataclasses import dataclass

import numpy as np

from catlib.errors import InputError
from catlib.stats.arrays import FloatArray


@dataclass(frozen=True)
class EqualisationReserve:
    """Takes `allocation_share` of each profit, up to `cap_ratio` times the net premium.

    A loss draws on the oldest allocations first. What is left of an allocation after
    `release_years` further years goes back to the result in the year that follows.
    """

    allocation_share: float = 0.75
    cap_ratio: float = 3.0
    release_years: int = 10

    def __post_init__(self) -> None:
        if not (0 <= self.allocation_share <= 1 and self.cap_ratio >= 0 and self.release_years > 0):
            raise InputError(
                "An equalisation reserve needs an allocation_share between 0 and 1, a cap_ratio "
                "from 0 and release_years from 1."
            )

    def balances(self, results: FloatArray, net_premium: float) -> FloatArray:
        """The closing reserve, from empty, for technical `results` with years on the last axis."""
        allocated = np.zeros(results.shape)  # Running total of allocations
        spent = np.zeros(results.shape[:-1])  # Running total drawn or released
        total, closing = np.zeros_like(spent), np.zeros_like(allocated)
        for year in range(results.shape[-1]):
            result = results[..., year]
            spent = np.minimum(spent + np.maximum(-result, 0.0), total)
            if year > self.release_years:
                spent = np.maximum(spent, allocated[..., year - self.release_years - 1])
            room = self.cap_ratio * net_premium - (total - spent)
            total = total + np.maximum(np.minimum(self.allocation_share * result, room), 0.0)
            allocated[..., year], closing[..., year] = total, total - spent
        return closing

    def smoothed(self, results: FloatArray, net_premium: float) -> FloatArray:
        """The results after transfers to and from the reserve."""
        return results - np.diff(self.balances(results, net_premium), prepend=0.0)
