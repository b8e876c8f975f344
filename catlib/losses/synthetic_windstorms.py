"""A synthetic windstorm table with the shape of the Groupama thesis's, which is private.

The numbers of storms and regions and the total rate are the thesis's. All else is assumed, at
round figures, and none of it is fitted to a published result. A storm crosses a disc of regions
from the west; its gusts fall away from its track, and damage goes as the cube of their excess
over a threshold.
"""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from catlib.losses.elt import EventLossTable
from catlib.stats.arrays import FloatArray

REGIONS = tuple(f"Region {number}" for number in range(1, 12))
N_STORMS = 14_900
STORMS_A_YEAR = 10.59

_RADIUS_KM = 450.0
_MEDIAN_EXPOSURE_EUR = 40e9
_DAMAGE_RATIO_AT_1_MS = 2e-7
_MEAN_EXCESS_MS = 3.0
_LISTED_MEAN_EXCESS_MS = 6.0  # As vendors do, list severe storms more often, each at a lower rate
_LARGEST_EXCESS_MS = 30.0
_HARMLESS_MS = 1.0


def synthetic_windstorms(
    rng: np.random.Generator, regions: Sequence[str] = REGIONS, n_storms: int = N_STORMS
) -> EventLossTable:
    """Mean losses, deviations and exposures in euros, for each region that a storm hits."""
    exposure = _MEDIAN_EXPOSURE_EUR * rng.lognormal(0, 0.4, len(regions))
    peak_ms, rates = _severities(n_storms, rng)
    excess_ms = (peak_ms[:, None] + 2 * _HARMLESS_MS) * _footprints(peak_ms, len(regions), rng)
    excess_ms -= _HARMLESS_MS
    region, storm = np.nonzero(excess_ms.T > _HARMLESS_MS / 2)
    excess_ms = excess_ms[storm, region]
    mean = _DAMAGE_RATIO_AT_1_MS * excess_ms**3 * exposure[region]
    variation = 0.5 + np.exp(-excess_ms / 10)  # Light damage is the least certain
    rows = pd.DataFrame(
        {
            "event_id": storm + 1,
            "rate": rates[storm],
            "region": np.asarray(regions)[region],
            "mean": mean,
            "sd": variation * mean,
            "exposure": exposure[region],
        }
    )
    return EventLossTable.from_frame(rows)


def _severities(n_storms: int, rng: np.random.Generator) -> tuple[FloatArray, FloatArray]:
    """Peak excess gusts, and the rates under which they are exponential with the true mean."""
    reach = -np.expm1(-_LARGEST_EXCESS_MS / _LISTED_MEAN_EXCESS_MS)
    peak_ms = -_LISTED_MEAN_EXCESS_MS * np.log1p(-reach * rng.random(n_storms))
    weight = np.exp(peak_ms * (1 / _LISTED_MEAN_EXCESS_MS - 1 / _MEAN_EXCESS_MS))
    return peak_ms, STORMS_A_YEAR * weight / weight.sum()


def _footprints(peak_ms: FloatArray, n_regions: int, rng: np.random.Generator) -> FloatArray:
    """Each region's gust as a share of the worst-hit region's. Stronger storms are wider."""
    n = peak_ms.size
    turn = np.arange(n_regions) + 0.5
    place = _RADIUS_KM * np.sqrt(turn / n_regions) * np.exp(2.4j * turn)  # Evenly spread
    centre = rng.uniform(-_RADIUS_KM, _RADIUS_KM, (n, 2)) @ np.array([1, 1j])
    heading = rng.normal(0, 0.4, n)
    offset = (place - centre[:, None]) * np.exp(-1j * heading[:, None])
    width_km = ((100 + 8 * peak_ms) * rng.lognormal(0, 0.3, n))[:, None]
    log_gust = -((offset.imag / width_km) ** 2 + (offset.real / (3 * width_km)) ** 2) / 2
    log_gust += rng.normal(0, 0.2, log_gust.shape)
    return np.exp(log_gust - log_gust.max(axis=1, keepdims=True))
