"""Many treaties tried on the same years: which meet a risk tolerance, and which are efficient."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from catlib.errors import InputError
from catlib.finance.solvency import Insurer, LargeLosses, estimates_frame
from catlib.finance.treaties import ExcessOfLoss, StopLoss
from catlib.limits import check_limit
from catlib.stats.arrays import BoolArray, FloatArray

MAX_TREATIES = 10_000


@dataclass(frozen=True)
class Tolerance:
    """The highest chance of negative free funds, and the highest premium as a share of capital."""

    shortfall_probability: float = 0.10
    premium_share: float = 0.15

    def __post_init__(self) -> None:
        if not (self.shortfall_probability > 0 and self.premium_share > 0):
            raise InputError("Both bounds of a risk tolerance must be above 0.")

    def usage(self, outcomes: pd.DataFrame, standard_errors: float = 0.0) -> pd.Series:
        """The larger of the two measures, each over its bound: at most 1 meets the tolerance."""
        ratios = [
            (outcomes[name] + standard_errors * outcomes[f"{name}_standard_error"]) / bound
            for name, bound in vars(self).items()
        ]
        return np.maximum(*ratios)


def treaty_grid(
    limits: Iterable[float],
    retentions: Iterable[float],
    reinstatements: int | None = None,
    reinstatement_rate: float = 0.0,
) -> list[ExcessOfLoss]:
    """Every limit with every retention."""
    limits, retentions = sorted(set(limits)), sorted(set(retentions))
    if not limits or not retentions:
        raise InputError("grid_limits and grid_retentions each need at least one amount.")
    check_limit("treaties in the grid", len(limits) * len(retentions), MAX_TREATIES)
    return [
        ExcessOfLoss(limit, retention, reinstatements, reinstatement_rate)
        for retention in retentions
        for limit in limits
    ]


def search(
    losses: LargeLosses, treaties: Sequence[ExcessOfLoss], insurer: Insurer, tolerance: Tolerance
) -> pd.DataFrame:
    """A row for each treaty. A `borderline` verdict could flip within two standard errors."""
    terms = pd.DataFrame(
        [(treaty.limit, treaty.retention, insurer.scr(treaty)) for treaty in treaties],
        columns=["limit", "retention", "scr"],
    )
    measures = [insurer.accounts(losses, treaty).tolerance_measures() for treaty in treaties]
    found = terms.join(estimates_frame(measures))
    return found.assign(
        tolerance_used=tolerance.usage(found),
        meets_tolerance=tolerance.usage(found) <= 1,
        borderline=(tolerance.usage(found, -2) <= 1) & (tolerance.usage(found, 2) > 1),
        efficient=efficient(
            found["reinsurance_premium"].to_numpy(), found["shortfall_probability"].to_numpy()
        ),
    )


def efficient(cost: FloatArray, risk: FloatArray) -> BoolArray:
    """True where no other point is as good on both counts and better on one. Ties keep one."""
    order = np.lexsort((risk, cost))
    least_so_far = np.minimum.accumulate(np.concatenate([[np.inf], risk[order]]))[:-1]
    on_frontier = np.zeros(cost.size, dtype=bool)
    on_frontier[order] = risk[order] < least_so_far
    return on_frontier


def shortlist(found: pd.DataFrame, nearest: int = 5) -> pd.DataFrame:
    """Efficient treaties within the tolerance, cheapest first; failing any, the `nearest` to it."""
    if found["meets_tolerance"].any():
        best = found[found["meets_tolerance"] & found["efficient"]]
        return best.sort_values("reinsurance_premium")
    return found.sort_values(["tolerance_used", "reinsurance_premium"]).head(nearest)


def stop_loss_ceding(annual_totals: FloatArray, mean_ceded: float) -> StopLoss:
    """The unlimited stop loss that cedes `mean_ceded` a year, or everything if that is less."""
    # The top k years less k retentions is the amount ceded for the right k, and less for any other.
    ranked = np.sort(annual_totals)[::-1]
    retentions = (np.cumsum(ranked) - mean_ceded * ranked.size) / np.arange(1, ranked.size + 1)
    return StopLoss(np.inf, max(float(retentions.max()), 0.0))
