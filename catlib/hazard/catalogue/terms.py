"""The model's explanatory terms, written once for the fit (arrays) and the simulation (scalars)."""

from typing import Any, NamedTuple

import numpy as np

from catlib.hazard.tracks import KNOT_MS

STEP_H = 6.0
YEAR_H = 365.25 * 24
GALE_MS = 34 * KNOT_MS
LAND_SAMPLES = 6  # Points of a step at which the land mask is read: one an hour.
INLAND_WIND_MS = 26.7 * KNOT_MS  # Kaplan and DeMaria (1995), as is the rate below.
INLAND_DECAY_PER_H = 0.095
STEADY_MS = 2.5 * KNOT_MS  # Half the rounding of best-track winds.
MIN_SPREAD = 0.25  # Floor on a local error size, as a share of the basin's mean.


class State(NamedTuple):
    """What the model knows of a storm at a fix, besides its position."""

    east_deg: Any  # Movement in the last step.
    north_deg: Any
    earlier_east_deg: Any  # Movement in the step before that.
    earlier_north_deg: Any
    wind_ms: Any
    trend_ms: Any  # Change of wind in the last step.
    earlier_trend_ms: Any
    peak_ms: Any  # Highest wind so far.
    land: Any  # Share of the last step spent over land, with narrow land counting for less.
    age: Any  # Steps since the first gale.
    winter: Any  # Cosine and sine of the time of year at the first gale.
    spring: Any


def motion_terms(s: State) -> tuple[Any, ...]:
    return (
        1.0,
        s.east_deg,
        s.north_deg,
        s.east_deg - s.earlier_east_deg,
        s.north_deg - s.earlier_north_deg,
        (s.wind_ms - 30.0) / 15.0,
        s.winter,
        s.spring,
    )


def motion_spread_terms(s: State) -> tuple[Any, ...]:
    return (1.0, (s.wind_ms - 30.0) / 15.0, np.sqrt(s.east_deg**2 + s.north_deg**2))


def wind_terms(s: State, land: Any) -> tuple[Any, ...]:
    """`land` is that of the coming step, and `s.land` that of the last."""
    strength = (s.wind_ms - 30.0) / 15.0
    major = np.maximum(strength - 1.0, 0.0)
    excess = (s.wind_ms - INLAND_WIND_MS) / 15.0
    rise_ms, sea = np.maximum(s.trend_ms, 0.0), 1.0 - land
    return (
        # The wind that the place and the time of year can sustain.
        1.0,
        strength,
        major,
        np.minimum(strength + 0.7, 0.0),
        np.maximum(strength - 2.2, 0.0),
        s.winter * excess,
        s.spring * excess,
        # Momentum, which is strongest in a deepening storm and gives out in a major hurricane.
        sea * s.trend_ms,
        sea * rise_ms,
        sea * s.trend_ms * strength,
        rise_ms * major,
        np.maximum(s.trend_ms - 5.0, 0.0),
        sea * s.earlier_trend_ms,
        s.earlier_trend_ms * strength,
        # The storm's life so far.
        np.minimum(s.peak_ms - s.wind_ms, 15.0),
        np.maximum(s.peak_ms - 33.0, 0.0),
        np.maximum(s.peak_ms - 55.0, 0.0),
        1.0 / (1.0 + s.age),
        # Corrections to the inland decay, and the recovery at sea.
        land,
        land * excess,
        land * s.trend_ms,
        s.land * excess,
        s.land * s.trend_ms,
    )


def wind_spread_terms(s: State) -> tuple[Any, ...]:
    strength = (s.wind_ms - 30.0) / 15.0
    return (1.0, strength, np.maximum(strength - 1.0, 0.0), np.maximum(s.trend_ms, 0.0))


def ending_terms(s: State) -> tuple[Any, ...]:
    strength = (s.wind_ms - 30.0) / 15.0
    return (
        1.0,
        strength,
        np.minimum(strength + 0.7, 0.0),
        np.minimum(np.maximum(s.trend_ms, -5.0), 5.0),
        s.land,
        1.0 / (1.0 + s.age),
        np.maximum(strength, 0.0),
        np.minimum(strength + 1.0, 0.0),
    )


def inland_change_ms(wind_ms: Any, land: Any) -> Any:
    """Kaplan-DeMaria decay over a step of which the share `land` is over land."""
    decayed = 1.0 - np.exp(-INLAND_DECAY_PER_H * STEP_H * land)
    return -np.maximum(wind_ms - INLAND_WIND_MS, 0.0) * decayed


def regime(s: State, land: Any) -> Any:
    """Weakening, steady or strengthening at sea, heading west (0-2) or east (3-5); on land (6)."""
    trend = 1 * (s.trend_ms > -STEADY_MS) + 1 * (s.trend_ms > STEADY_MS)
    return np.maximum(trend + 3 * (s.east_deg > 0), 6 * (land > 0.4))


N_REGIMES = 7

# Stiffness of each term's field, in the order above: the lower, the more local.
_FLAT = np.inf
MOTION_STIFFNESS = (20, 200, 200, 3000, 3000, 1000, 200, 200)
MOTION_SPREAD_STIFFNESS = (100, 1000, 1000)
WIND_STIFFNESS = (
    *(20, 15, 30, 300, _FLAT, 100, 100),
    *(1000, 1000, _FLAT, _FLAT, _FLAT, _FLAT, _FLAT),
    *(1000, _FLAT, _FLAT, _FLAT),
    *(300, 100, _FLAT, _FLAT, _FLAT),
)
WIND_SPREAD_STIFFNESS = (20, 40, 1000, 1000)
ENDING_STIFFNESS = (1.5, 10, 60, _FLAT, 60, _FLAT, _FLAT, _FLAT)
