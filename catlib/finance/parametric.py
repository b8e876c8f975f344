"""A cover that pays on an index, and its exact price on an event set."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from catlib.errors import InputError
from catlib.hazard.event_set import EventSet
from catlib.stats.arrays import FloatArray

_SEARCH_POINTS = 2**12


@dataclass(frozen=True)
class ParametricCover:
    """Pays nothing up to `attachment`, then rises in a line to `limit` at `exhaustion`."""

    attachment: float
    exhaustion: float
    limit: float

    def __post_init__(self) -> None:
        if not 0 <= self.attachment < math.inf:
            raise InputError(f"attachment must be at least 0, not {self.attachment:,.10g}.")
        if not self.attachment < self.exhaustion < math.inf:
            raise InputError(
                f"exhaustion ({self.exhaustion:,.10g}) must be above "
                f"attachment ({self.attachment:,.10g})."
            )
        if not 0 < self.limit < math.inf:
            raise InputError(f"The coverage limit must be above 0, not {self.limit:,.10g}.")

    @property
    def slope(self) -> float:
        """Money paid for each index point inside the layer."""
        return self.limit / (self.exhaustion - self.attachment)

    def payout(self, index: ArrayLike) -> FloatArray:
        excess = np.asarray(index, dtype=float) - self.attachment
        return self.limit * np.clip(excess / (self.exhaustion - self.attachment), 0.0, 1.0)


@dataclass(frozen=True)
class Price:
    """A year's payout: its mean and deviation, and the chances of any payout and a full one."""

    pure_premium: float
    std: float
    attachment_probability: float
    exhaustion_probability: float


def exact_price(
    cover: ParametricCover, events: EventSet, storm_index: FloatArray, points: int | None = None
) -> Price:
    """The price of `cover` on the sum of a year's storm indices, with no simulation."""
    annual = events.annual_total(storm_index, cover.exhaustion, points)
    mean = annual.expect(cover.payout)
    variance = annual.expect(lambda index: (cover.payout(index) - mean) ** 2)
    attaches = attachment_probability(cover, events, storm_index, points)
    return Price(mean, math.sqrt(variance), attaches, annual.at_least(cover.exhaustion))


def attachment_probability(
    cover: ParametricCover, events: EventSet, storm_index: FloatArray, points: int | None = None
) -> float:
    """The chance that a year pays anything.

    A grid of its own resolves the attachment however far below the exhaustion it lies.
    """
    cap = 2 * cover.attachment or cover.exhaustion
    return float(events.annual_total(storm_index, cap, points or 2**12).survival(cover.attachment))


def index_at_return_period(events: EventSet, storm_index: FloatArray, years: float) -> float:
    """The annual index exceeded once in `years`; 0 if any index at all is rarer than that."""
    if not years > 1:
        raise InputError(f"A return period must be above 1 year, not {years:g}.")
    level, annual = 1 - 1 / years, events.annual_total(storm_index, points=_SEARCH_POINTS)
    if annual.zero_probability >= level:
        return 0.0
    # A heavy tail leaves few grid points near the answer, so the cap closes in on it.
    while (cap := 2 * float(annual.quantile(level) + 8 * annual.values[1])) < annual.values[-1] / 8:
        annual = events.annual_total(storm_index, cap, _SEARCH_POINTS)
    return float(events.annual_total(storm_index, cap).quantile(level))
