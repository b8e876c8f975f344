"""Past events restated as if they happened today, and history set against a model.

Past events are a frame with `name`, `year`, `peril`, `loss`, `claims` (NaN if unknown) and
`demand_surge` (0.15 for 15%).
"""

import logging
from collections.abc import Callable, Collection
from dataclasses import dataclass

import numpy as np
import pandas as pd

from catlib.errors import InputError
from catlib.stats.arrays import FloatArray, IntArray

log = logging.getLogger(__name__)

_RECENT_YEARS = 10


def steady_indices(years: range, portfolio_growth: float, cost_inflation: float) -> pd.DataFrame:
    """`portfolio` and `cost_index` by year, each growing at a constant annual rate."""
    if min(portfolio_growth, cost_inflation) <= -1:
        raise InputError("portfolio_growth and cost_inflation must be annual rates above -1.")
    age = np.array(years) - years[0]
    growth = {"portfolio": (1 + portfolio_growth) ** age, "cost_index": (1 + cost_inflation) ** age}
    return pd.DataFrame(growth, index=years)


def index_growth(indices: pd.DataFrame, past: IntArray, year: int) -> pd.DataFrame:
    """The indices of `year` over those of each `past` year."""
    if lacking := sorted({year, *past} - set(indices.index)):
        raise InputError(f"indices_file has no row for {', '.join(map(str, lacking[:5]))}.")
    return (indices.loc[year] / indices.loc[past]).reset_index(drop=True)


def cost_trend(events: pd.DataFrame) -> float:
    """Annual growth of the cost per claim, from a log-linear fit. NaN without three years of it."""
    counted = events[(events["claims"] > 0) & (events["loss"] > 0)]
    totals = counted.groupby("year")[["loss", "claims"]].sum()
    if len(totals) < 3:
        return np.nan
    slope = np.polyfit(totals.index, np.log(totals["loss"] / totals["claims"]), 1)[0]
    return float(np.expm1(slope))


def restate(
    events: pd.DataFrame, indices: pd.DataFrame, year: int, reference_events: Collection[str] = ()
) -> pd.DataFrame:
    """The events with their cost in `year`: `by_index`, `by_trend` and `by_reference`.

    All three follow the portfolio's growth. Prices follow the cost index, or the peril's own
    `trend`, or for events with at least as many claims as the peril's `reference` event, that
    event's cost per claim with demand surge. The last two are NaN without claim counts.
    """
    if unknown := set(reference_events) - set(events.loc[events["claims"] > 0, "name"]):
        raise InputError(f"reference_events: no past event with claims is named {min(unknown)!r}.")
    growth = index_growth(indices, events["year"].to_numpy(), year).set_axis(events.index)
    grown = events.assign(
        claims_today=events["claims"] * growth["portfolio"],
        by_index=events["loss"] * growth["portfolio"] * growth["cost_index"],
        by_trend=events["loss"] * growth["portfolio"],
    )
    perils = [_at_own_prices(own, year, reference_events) for _, own in grown.groupby("peril")]
    return pd.concat(perils).loc[events.index]


def _at_own_prices(events: pd.DataFrame, year: int, names: Collection[str]) -> pd.DataFrame:
    trend = cost_trend(events)
    if np.isnan(trend):
        log.warning(
            f"The past events of {events['peril'].iloc[0]} have claim counts in fewer than three "
            "years, so only the cost index can restate them."
        )
        return events.assign(trend=trend, reference="", by_trend=np.nan, by_reference=np.nan)
    by_trend = events["by_trend"] * (1 + trend) ** (year - events["year"])
    reference = _reference(events[events["claims"] > 0], names)
    per_claim = by_trend[reference.name] / reference["claims_today"]
    major = events["claims_today"].ge(reference["claims_today"]) & (events.index != reference.name)
    at_reference = per_claim * events["claims_today"] * (1 + events["demand_surge"])
    by_reference = by_trend.mask(major, at_reference)
    return events.assign(
        trend=trend, reference=reference["name"], by_trend=by_trend, by_reference=by_reference
    )


def _reference(events: pd.DataFrame, names: Collection[str]) -> pd.Series:
    """The named event, or else the one with most claims in the last ten years of the record."""
    named = events[events["name"].isin(names)]
    if len(named) > 1:
        raise InputError(f"reference_events matches {len(named)} events of one peril; name one.")
    recent = events[events["year"] > events["year"].max() - _RECENT_YEARS]
    return named.iloc[0] if len(named) else recent.loc[recent["claims_today"].idxmax()]


def return_periods(losses: FloatArray, annual_maxima: FloatArray) -> pd.DataFrame:
    """Years between years with an event as large as each loss; infinite if none was simulated."""
    n_years = annual_maxima.size
    reached = n_years - np.searchsorted(np.sort(annual_maxima), losses)
    with np.errstate(divide="ignore"):
        period = np.where(np.isnan(losses), np.nan, n_years / reached)
        error = period * np.sqrt(1 / reached - 1 / n_years)
    return pd.DataFrame({"return_period": period, "standard_error": error})


@dataclass(frozen=True)
class HistoryGap:
    """A statistic of the record, the model's, and the range that chance gives 19 times in 20."""

    history: float
    model: float
    chance_low: float
    chance_high: float
    p_value: float


def history_gap(
    history: FloatArray,
    model: FloatArray,
    statistic: Callable[..., FloatArray],
    rng: np.random.Generator,
    draws: int = 10_000,
) -> HistoryGap:
    """Set annual totals against records of the same length drawn from the model's years."""
    observed = float(statistic(history))
    by_chance = statistic(rng.choice(model, (draws, len(history))), axis=1)
    as_extreme = min(np.sum(by_chance <= observed), np.sum(by_chance >= observed))
    low, high = np.quantile(by_chance, [0.025, 0.975])
    p_value = min(2 * (as_extreme + 1) / (draws + 1), 1.0)
    return HistoryGap(observed, float(statistic(model)), float(low), float(high), float(p_value))
