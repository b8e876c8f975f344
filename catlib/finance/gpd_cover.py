"""The price of a parametric cover in closed form, when the index has a GPD tail."""

from collections.abc import Callable
from dataclasses import replace

from scipy import optimize

from catlib.finance.parametric import ParametricCover
from catlib.stats.gpd import GpdTail


def gpd_premium(cover: ParametricCover, tail: GpdTail) -> float:
    """The expected payout. The cover must attach at or above the tail's threshold."""
    return cover.slope * float(tail.layer_mean(cover.attachment, cover.exhaustion))


def with_fixed_limit(cover: ParametricCover, exhaustion: float) -> ParametricCover:
    """The same limit, reached at another exhaustion point."""
    return replace(cover, exhaustion=exhaustion)


def with_grown_limit(cover: ParametricCover, exhaustion: float) -> ParametricCover:
    """The same payout for each index point, continued to another exhaustion point."""
    limit = cover.slope * (exhaustion - cover.attachment)
    return ParametricCover(cover.attachment, exhaustion, limit)


def exhaustion_for_budget(
    premium_at: Callable[[float], float], budget: float, lowest: float, highest: float
) -> float | None:
    """The exhaustion point, from `lowest` to `highest`, whose premium is `budget`.

    `premium_at` may rise or fall. None if the budget lies outside its range.
    """
    if (premium_at(lowest) - budget) * (premium_at(highest) - budget) > 0:
        return None
    tolerance = 1e-13 * (highest - lowest)
    return float(optimize.brentq(lambda e: premium_at(e) - budget, lowest, highest, xtol=tolerance))
