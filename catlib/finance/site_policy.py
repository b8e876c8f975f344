"""A company's property policy: deductibles and limits per site, per event and per year."""

import math
from dataclasses import dataclass, fields

import numpy as np

from catlib.errors import InputError
from catlib.finance.treaties import AggregateCover
from catlib.stats.arrays import FloatArray, IntArray


@dataclass(frozen=True)
class SitePolicy:
    """Terms apply per site, then per event, then per year; each limit sits above its deductible.

    A site's deductible is the larger of `site_deductible` and `site_deductible_share` of its
    value, and its limit the smaller of the like pair. A limit of None is no limit.
    """

    site_deductible: float = 0.0
    site_deductible_share: float = 0.0
    site_limit: float | None = None
    site_limit_share: float | None = None
    event_deductible: float = 0.0
    event_limit: float | None = None
    annual_deductible: float = 0.0
    annual_limit: float | None = None

    def __post_init__(self) -> None:
        for name in (field.name for field in fields(self)):
            term = getattr(self, name)
            if "limit" in name and not (term is None or term > 0):
                raise InputError(f"The policy's {name} must be above 0, not {term:g}.")
            if "deductible" in name and not 0 <= term < math.inf:
                raise InputError(f"The policy's {name} must be 0 or more, not {term:g}.")
            if name.endswith("share") and term is not None and term > 1:
                raise InputError(f"The policy's {name} must be at most 1 (5% is 0.05), not {term}.")

    def attachment(self, value: FloatArray) -> FloatArray:
        """The deductible at sites of this value."""
        return np.maximum(self.site_deductible, self.site_deductible_share * value)

    def exhaustion(self, value: FloatArray) -> FloatArray:
        """The loss at which sites of this value reach their limit."""
        limit = np.minimum(self.site_limit or math.inf, (self.site_limit_share or 1.0) * value)
        return self.attachment(value) + limit

    def site_claims(self, loss: FloatArray, value: FloatArray) -> FloatArray:
        """What is claimed for each site's loss, before the terms per event and per year."""
        return layer(loss, self.attachment(value), self.exhaustion(value))

    def ceded(self, event_claims: FloatArray, year: IntArray) -> FloatArray:
        """What is paid for each event, in order of occurrence, given its total of site claims."""
        annual = self.annual_limit or math.inf, self.annual_deductible
        per_event = self.event_limit or math.inf, self.event_deductible
        return AggregateCover(*annual, *per_event).ceded(event_claims, year)


def layer(loss: FloatArray, attachment: FloatArray, exhaustion: FloatArray) -> FloatArray:
    """The part of each loss between its own two bounds."""
    return np.maximum(np.minimum(loss, exhaustion) - attachment, 0.0)
