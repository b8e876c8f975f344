"""Simulated years of an event set. One draw serves every contract: common random numbers."""

from dataclasses import dataclass

import numpy as np

from catlib.hazard.event_set import EventSet
from catlib.limits import MAX_YEARS, check_limit
from catlib.stats.arrays import FloatArray, IntArray

_MAX_OCCURRENCES = 100_000_000


@dataclass(frozen=True, eq=False)
class StormYears:
    """Which storm (its position in the event set) occurred in which year, in year order."""

    n_years: int
    year: IntArray
    storm: IntArray

    def total(self, values: FloatArray) -> FloatArray:
        """Each year's sum of `values`, which has one for each storm of the set."""
        return np.bincount(self.year, values[self.storm], self.n_years).astype(float)

    def compounded(self, shares: FloatArray) -> FloatArray:
        """Each year's `1 - prod(1 - share)`."""
        standing = np.ones(self.n_years)
        np.multiply.at(standing, self.year, 1 - shares[self.storm])
        return 1 - standing


def simulate_years(events: EventSet, n_years: int, rng: np.random.Generator) -> StormYears:
    """For each year a climate year, a Poisson count, and that many of its storms."""
    check_limit("simulated years", n_years, MAX_YEARS)
    check_limit("simulated storms", n_years * events.rates.sum(), _MAX_OCCURRENCES)
    order = np.argsort(events.climate_year, kind="stable")
    _, first, size = np.unique(events.climate_year[order], return_index=True, return_counts=True)
    frequency = np.append(events.frequency[order[first]], np.zeros(events.quiet_years))
    climate = rng.integers(frequency.size, size=n_years)
    year = np.repeat(np.arange(n_years), rng.poisson(frequency[climate]))
    return StormYears(
        n_years, year, order[first[climate[year]] + rng.integers(size[climate[year]])]
    )
