"""Central pressure and radius of maximum wind, which follow from a storm's wind."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import optimize

from catlib.hazard.catalogue.terms import GALE_MS
from catlib.hazard.tracks import Tracks
from catlib.stats.arrays import FloatArray, IntArray

MIN_PRESSURE_FIXES = 100
MIN_RADIUS_STORMS = 30


@dataclass(frozen=True)
class WindPressure:
    """V = a (P_env - P)^b, in m/s and hPa."""

    a: float
    b: float
    environment_hpa: float

    @classmethod
    def fit(cls, tracks: Tracks) -> Self | None:
        """Least squares on the pressure; None when too few fixes have one."""
        known = np.isfinite(tracks.pressure_hpa) & (tracks.wind_ms > 0)
        if known.sum() < MIN_PRESSURE_FIXES:
            return None
        wind_ms, pressure_hpa = tracks.wind_ms[known], tracks.pressure_hpa[known]
        best = optimize.least_squares(
            lambda guess: cls(*guess).pressure_hpa(wind_ms) - pressure_hpa,
            x0=(3.5, 0.65, 1012.0),
            bounds=((0.5, 0.4, 990.0), (12.0, 1.2, 1030.0)),
        )
        return cls(*map(float, best.x))

    def pressure_hpa(self, wind_ms: FloatArray) -> FloatArray:
        return self.environment_hpa - (wind_ms / self.a) ** (1 / self.b)


@dataclass(frozen=True, eq=False)
class Radii:
    """log Rmax is linear in wind and latitude, plus the departures of one real storm.

    `departures` holds each storm's residual at its start, its peak and its end.
    """

    coefficients: FloatArray
    departures: FloatArray
    bounds_km: tuple[float, float]

    @classmethod
    def fit(cls, tracks: Tracks) -> Self | None:
        """None when too few storms have three radii at gale force."""
        known = np.flatnonzero(np.isfinite(tracks.rmax_km) & (tracks.wind_ms >= GALE_MS))
        storm = tracks.storm_of_fix[known]
        storms = np.split(np.arange(len(known)), np.flatnonzero(np.diff(storm)) + 1)
        storms = [rows for rows in storms if len(rows) >= 3]
        if len(storms) < MIN_RADIUS_STORMS:
            return None
        wind_ms, radius_km = tracks.wind_ms[known], tracks.rmax_km[known]
        design = np.column_stack([np.ones(len(known)), wind_ms, np.abs(tracks.latitude[known])])
        coefficients = np.linalg.lstsq(design, np.log(radius_km))[0]
        residual = np.log(radius_km) - design @ coefficients
        anchors = [(rows[0], rows[np.argmax(wind_ms[rows])], rows[-1]) for rows in storms]
        return cls(coefficients, residual[np.array(anchors)], (radius_km.min(), radius_km.max()))

    def sample(
        self, lengths: IntArray, latitude: FloatArray, wind_ms: FloatArray, rng: np.random.Generator
    ) -> FloatArray:
        """A radius for each fix of storms that have `lengths` fixes."""
        first, fix = np.cumsum(lengths) - lengths, np.arange(len(wind_ms))
        at_peak = wind_ms == np.repeat(np.maximum.reduceat(wind_ms, first), lengths)
        peak = np.minimum.reduceat(np.where(at_peak, fix, len(fix)), first)
        anchors = np.column_stack([first - 0.25, peak, first + lengths - 0.75])
        drawn = self.departures[rng.integers(len(self.departures), size=len(lengths))]
        constant, per_ms, per_degree = self.coefficients
        typical = constant + per_ms * wind_ms + per_degree * np.abs(latitude)
        departure = np.interp(fix, anchors.ravel(), drawn.ravel())
        return np.clip(np.exp(typical + departure), *self.bounds_km)
