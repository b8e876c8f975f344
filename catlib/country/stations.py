"""The winds at a contract's stations, with each storm counted at its rate."""

import numpy as np
import pandas as pd

from catlib.hazard.event_set import EventSet
from catlib.hazard.tracks import KNOT_MS

# Lowest 1-minute wind of Saffir-Simpson categories 1 to 5.
CATEGORY_MS = tuple(knots * KNOT_MS for knots in (64, 83, 96, 113, 137))


def station_statistics(events: EventSet) -> pd.DataFrame:
    """Weight, wind in m/s (mean, deviation, highest) and hurricane-force storms a year."""
    rates, wind_ms = events.rates, events.wind_ms
    mean = _storm_mean(events, wind_ms)
    columns = {
        "weight": events.station_weight,
        "mean_ms": mean,
        "std_ms": np.sqrt(_storm_mean(events, (wind_ms - mean) ** 2)),
        "highest_ms": wind_ms.max(axis=0),
        "hurricane_rate": rates @ (wind_ms >= CATEGORY_MS[0]),
    }
    return pd.DataFrame(columns, index=events.station_name)


def station_correlations(events: EventSet, at_most: int) -> pd.DataFrame:
    """Correlations among the heaviest stations, kept in order; NaN where a wind never varies."""
    shown = np.sort(np.argsort(-events.station_weight, kind="stable")[:at_most])
    centred = events.wind_ms[:, shown] - _storm_mean(events, events.wind_ms[:, shown])
    covariance = (centred.T * events.rates) @ centred
    deviation = np.sqrt(np.diag(covariance))
    deviation[np.ptp(events.wind_ms[:, shown], axis=0) == 0] = np.nan
    with np.errstate(invalid="ignore"):
        correlation = covariance / np.outer(deviation, deviation)
    return pd.DataFrame(correlation, events.station_name[shown], events.station_name[shown])


def _storm_mean(events: EventSet, values: np.ndarray) -> np.ndarray:
    return np.average(values, axis=0, weights=events.rates if events.rates.any() else None)
