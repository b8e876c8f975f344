"""What investors ask for a cat bond: the line through past deals, and an order book."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy import stats

from catlib.errors import InputError
from catlib.stats.arrays import FloatArray

MIN_DEALS = 3


@dataclass(frozen=True, eq=False)
class Deals:
    """Past bonds. Both figures are yearly shares of the principal: 0.02 is 2%."""

    expected_loss: FloatArray
    spread: FloatArray


@dataclass(frozen=True)
class SpreadLine:
    """spread = intercept + slope * expected loss."""

    intercept: float
    slope: float

    def spread(self, expected_loss: float) -> float:
        return self.intercept + self.slope * expected_loss


@dataclass(frozen=True)
class FittedSpreadLine(SpreadLine):
    """The least-squares line through `deals`."""

    intercept_standard_error: float
    slope_standard_error: float
    r_squared: float
    deals: Deals

    def prediction_interval(self, expected_loss: float, level: float = 0.95) -> tuple[float, float]:
        """Where the spread of one more deal should fall."""
        x, n = self.deals.expected_loss, self.deals.spread.size
        variance = self.slope_standard_error**2 * (
            (n + 1) * x.var() + (expected_loss - x.mean()) ** 2
        )
        half = float(stats.t.ppf((1 + level) / 2, n - 2) * np.sqrt(variance))
        return self.spread(expected_loss) - half, self.spread(expected_loss) + half


def fit_spread_line(deals: Deals) -> FittedSpreadLine:
    n = deals.spread.size
    if n < MIN_DEALS or np.ptp(deals.expected_loss) == 0 or np.ptp(deals.spread) == 0:
        raise InputError(
            f"A spread line needs at least {MIN_DEALS} deals that differ in expected loss and in "
            f"spread, and the {n} given do not."
        )
    fit = stats.linregress(deals.expected_loss, deals.spread)
    numbers = (fit.intercept, fit.slope, fit.intercept_stderr, fit.stderr, fit.rvalue**2)
    intercept, slope, intercept_error, slope_error, r_squared = map(float, numbers)
    return FittedSpreadLine(intercept, slope, intercept_error, slope_error, r_squared, deals)


@dataclass(frozen=True)
class OrderBook:
    """The total amount that investors would buy at each quoted spread."""

    spreads: Sequence[float]
    amounts: Sequence[float]

    def __post_init__(self) -> None:
        if not 0 < len(self.spreads) == len(self.amounts):
            raise InputError(
                f"An order book needs one amount for each spread, and has {len(self.spreads)} "
                f"spreads and {len(self.amounts)} amounts."
            )
        if not all(a < b for a, b in pairwise([0.0, *self.spreads, 1.0])):
            raise InputError(
                "An order book's spreads must rise, between 0 and 1 (0.09 is 9%), "
                f"not {list(self.spreads)}."
            )
        if not all(a <= b < math.inf for a, b in pairwise([0.0, *self.amounts])):
            raise InputError(
                "An order book's amounts are the whole demand at each spread, so they must be at "
                f"least 0 and never fall, not {list(self.amounts)}."
            )

    def clearing_spread(self, size: float) -> float | None:
        """The lowest quoted spread at which `size` sells in full. None if it never does."""
        quotes = zip(self.spreads, self.amounts, strict=True)
        return next((spread for spread, amount in quotes if amount >= size), None)
