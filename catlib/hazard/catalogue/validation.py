"""A catalogue's rates against history's: in the basin, in regions and near places.

Each function returns a row per check: the `count` on record, the `history` rate a season with its
90% interval (`low`, `high`), the `catalogue` rate with its `standard_error`, and whether it
`passed`. A check passes within its relative `tolerance` or, where that is NaN, inside the interval.
"""

from collections.abc import Callable, Mapping, Sequence
from functools import partial

import numpy as np
import pandas as pd
from scipy import special

from catlib.hazard.catalogue.terms import STEP_H
from catlib.hazard.sphere import EARTH_RADIUS_KM, great_circle_km
from catlib.hazard.tracks import KNOT_MS, Tracks
from catlib.stats.arrays import FloatArray, IntArray

CONFIDENCE = 0.9
POISSON_BELOW = 50  # Larger counts cluster in busy seasons, so they take their observed spread.
BASIN_GOALS = {
    "Storms": (34, 0.1),
    "Hurricanes": (64, 0.1),
    "Major hurricanes": (96, 0.1),
    "Category 5 hurricanes": (137, 0.3),
}
_COLUMNS = ["count", "history", "low", "high", "catalogue", "standard_error", "tolerance", "passed"]


def basin_checks(history: Tracks, catalogue: Tracks) -> pd.DataFrame:
    """Storms a season by the wind they reach, against the goals of `BASIN_GOALS`."""
    peaks = [(tracks, tracks.peak_wind_ms) for tracks in (history, catalogue)]
    rows = {
        name: _check([per_season(t, peak >= knots * KNOT_MS) for t, peak in peaks], tolerance)
        for name, (knots, tolerance) in BASIN_GOALS.items()
    }
    return _frame(rows)


def duration_checks(
    history: Tracks, catalogue: Tracks, winds_kt: Sequence[int] = (34, 64, 96, 113, 137)
) -> pd.DataFrame:
    """Days a season that storms spend at or above each wind: losses depend on this too."""
    rows = {}
    for knots in winds_kt:
        days = [per_season(t, _days_above(t, knots * KNOT_MS)) for t in (history, catalogue)]
        rows[f"Days at {knots} kt or more"] = _check(days)
    return _frame(rows)


def place_checks(
    history: Tracks,
    catalogue: Tracks,
    places: Mapping[str, Sequence[float]],
    radius_km: float = 250.0,
    winds_kt: Sequence[int] = (34, 64, 96),
) -> pd.DataFrame:
    """Storms a season with a fix within `radius_km` of each (latitude, longitude)."""
    areas = {name: partial(_fixes_near, point, radius_km) for name, point in places.items()}
    return _area_checks(history, catalogue, areas, winds_kt)


def region_checks(
    history: Tracks,
    catalogue: Tracks,
    regions: Mapping[str, Sequence[float]],
    winds_kt: Sequence[int] = (34, 64, 96, 113, 137),
) -> pd.DataFrame:
    """Storms a season with a fix in each (west, east, south, north)."""
    areas = {name: partial(_fixes_within, edges) for name, edges in regions.items()}
    return _area_checks(history, catalogue, areas, winds_kt)


def per_season(tracks: Tracks, per_storm: np.ndarray) -> np.ndarray:
    """A value for each storm, added up by season. A mask gives whole counts."""
    season = np.searchsorted(tracks.seasons, tracks.season)
    total = np.bincount(season, weights=per_storm, minlength=tracks.n_seasons)
    return total.astype(np.int64) if per_storm.dtype == bool else total


def poisson_interval(count: int) -> tuple[float, float]:
    """Garwood's exact 90% interval for the mean of a Poisson count."""
    tail = (1 - CONFIDENCE) / 2
    low = special.gammaincinv(count, tail) if count else 0.0
    return low, special.gammaincinv(count + 1, 1 - tail)


def _area_checks(
    history: Tracks,
    catalogue: Tracks,
    areas: Mapping[str, Callable[[Tracks], IntArray]],
    winds_kt: Sequence[int],
) -> pd.DataFrame:
    """An area that neither set of tracks ever enters lies in another basin, and has no rows."""
    rows = {}
    for name, fixes_of in areas.items():
        peaks = [(t, _peak_among(t, fixes_of(t))) for t in (history, catalogue)]
        for knots in winds_kt if any(peak.any() for _, peak in peaks) else ():
            counts = [per_season(t, peak >= knots * KNOT_MS) for t, peak in peaks]
            rows[f"{name}, {knots} kt"] = _check(counts)
    return _frame(rows)


def _check(by_season: Sequence[np.ndarray], tolerance: float = np.nan) -> tuple:
    observed, simulated = by_season
    history, catalogue = observed.mean(), simulated.mean()
    low, high = _interval(observed)
    if np.isnan(tolerance) or history == 0:
        tolerance, passed = np.nan, low <= catalogue <= high
    else:
        passed = abs(catalogue / history - 1) <= tolerance
    return observed.sum(), history, low, high, catalogue, _error(simulated), tolerance, bool(passed)


def _interval(observed: np.ndarray) -> tuple[float, float]:
    total, n = observed.sum(), len(observed)
    if total == 0 or n == 1 or (observed.dtype.kind == "i" and total < POISSON_BELOW):
        low, high = poisson_interval(total)
        return low / n, high / n
    half = special.stdtrit(n - 1, (1 + CONFIDENCE) / 2) * _error(observed)
    return max(total / n - half, 0.0), total / n + half


def _error(values: np.ndarray) -> float:
    return float(values.std(ddof=1) / np.sqrt(len(values))) if len(values) > 1 else np.nan


def _frame(rows: Mapping[str, tuple]) -> pd.DataFrame:
    frame = pd.DataFrame(list(rows.values()), pd.Index(list(rows), dtype=str), _COLUMNS)
    return frame.astype(dict.fromkeys(_COLUMNS, float) | {"passed": bool})


def _peak_among(tracks: Tracks, fixes: IntArray) -> FloatArray:
    peak_ms = np.zeros(tracks.n_storms)
    storm = np.searchsorted(tracks.offsets, fixes, side="right") - 1
    np.maximum.at(peak_ms, storm, tracks.wind_ms[fixes])
    return peak_ms


def _fixes_near(point: Sequence[float], radius_km: float, tracks: Tracks) -> IntArray:
    latitude, longitude = point
    reach_deg = np.degrees(radius_km / EARTH_RADIUS_KM)
    band = (tracks.latitude >= latitude - reach_deg) & (tracks.latitude <= latitude + reach_deg)
    fixes = np.flatnonzero(band)
    km = great_circle_km(latitude, longitude, tracks.latitude[fixes], tracks.longitude[fixes])
    return fixes[km <= radius_km]


def _fixes_within(edges: Sequence[float], tracks: Tracks) -> IntArray:
    west, east, south, north = edges
    fixes = np.flatnonzero((tracks.latitude >= south) & (tracks.latitude < north))
    return fixes[(tracks.longitude[fixes] - west) % 360 < ((east - west) % 360 or 360)]


def _days_above(tracks: Tracks, wind_ms: float) -> FloatArray:
    """Each fix stands for the time until the next, and the last for a step."""
    hours = np.diff(tracks.time_h, append=0.0)
    hours[tracks.offsets[1:] - 1] = STEP_H
    return np.add.reduceat(hours * (tracks.wind_ms >= wind_ms), tracks.offsets[:-1]) / 24
