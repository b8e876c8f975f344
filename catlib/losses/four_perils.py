"""A synthetic event loss table for a French home and motor insurer, in euros.

Event frequencies and the split between the lines are those Lanoë (2014) prints. Event sizes are
assumed: lognormal, with round parameters that put wind on the scale of the thesis' treaties.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import special

from catlib.losses.as_if import index_growth
from catlib.losses.elt import EventLossTable
from catlib.losses.years import simulate_years


@dataclass(frozen=True)
class _Peril:
    name: str
    annual_rate: float
    home_share: float
    n_events: int
    median_loss: float
    log_deviation: float
    variation: float  # Deviation over mean of one event's loss; 0 is a fixed loss


_PERILS = (
    _Peril("wind", 40.16, 0.9222, 4_000, 150_000, 2.1, 0.4),
    _Peril("hail", 19.96, 0.3608, 2_000, 100_000, 1.8, 0.0),
    _Peril("flood", 4.015, 0.9222, 1_000, 2_000_000, 1.5, 0.0),
    _Peril("earthquake", 0.65, 0.9996, 1_000, 2_000_000, 2.0, 0.7),
)
_DAMAGE_RATIO = 0.0025
_RAREST_RATE = 1e-4
_COST_PER_CLAIM = 2_000
_SURGE, _SURGE_ABOVE = 0.1, 50e6

HISTORY_YEARS = range(1984, 2014)
HISTORY_THRESHOLD = 3e6


def four_peril_table() -> EventLossTable:
    """Wind, hail, flood and earthquake over the home and motor lines."""
    rows = pd.concat([_peril_rows(peril) for peril in _PERILS], ignore_index=True)
    return EventLossTable.from_frame(rows)


def synthetic_history(
    elt: EventLossTable, indices: pd.DataFrame, year: int, rng: np.random.Generator
) -> pd.DataFrame:
    """Thirty years of the table's larger events, taken back from `year` to their own money."""
    drawn = simulate_years(elt, len(HISTORY_YEARS), rng)
    kept = drawn.loss >= HISTORY_THRESHOLD
    when, loss = drawn.year[kept] + HISTORY_YEARS[0], drawn.loss[kept]
    peril = elt.to_frame().groupby("event_id", sort=False)["peril"].first().to_numpy()
    growth = index_growth(indices, when, year)
    surge = np.where(loss > _SURGE_ABOVE, _SURGE, 0.0)
    per_claim = _COST_PER_CLAIM * (1 + surge) * rng.lognormal(0, 0.15, loss.size)
    return pd.DataFrame(
        {
            "name": [f"Event {number + 1}" for number in range(loss.size)],
            "year": when,
            "peril": peril[drawn.event[kept]],
            "loss": loss / growth["portfolio"] / growth["cost_index"],
            "claims": np.ceil(loss / per_claim / growth["portfolio"]),
            "demand_surge": surge,
        }
    )


def _peril_rows(peril: _Peril) -> pd.DataFrame:
    # One event for each slice of the normal score, so that rare sizes are as well drawn as common.
    edges = np.linspace(-3, -special.ndtri(_RAREST_RATE / peril.annual_rate), peril.n_events + 1)
    chance = np.diff(special.ndtr(edges))
    loss = peril.median_loss * np.exp(peril.log_deviation * (edges[:-1] + edges[1:]) / 2)
    events = pd.DataFrame(
        {
            "event_id": [f"{peril.name}-{number + 1}" for number in range(peril.n_events)],
            "rate": peril.annual_rate * chance / chance.sum(),
            "peril": peril.name,
        }
    )
    means = {"home": peril.home_share * loss, "motor": (1 - peril.home_share) * loss}
    return pd.concat(
        events.assign(
            line=line, mean=mean, sd=peril.variation * mean, exposure=mean / _DAMAGE_RATIO
        )
        for line, mean in means.items()
    )
