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
RADIUS_DONORS = 20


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
    """log Rmax follows wind and latitude, plus the departures of a real storm of like strength.

    `departures` holds each real storm's residual at its start, its peak and its end, in the order
    of `peak_ms`, which rises.
    """

    coefficients: FloatArray
    peak_ms: FloatArray
    departures: FloatArray
    bounds_km: tuple[float, float]

    @classmethod
    def fit(cls, tracks: Tracks) -> Self | None:
        """None when too few storms have three radii at gale force."""
        known = np.flatnonzero(np.isfinite(tracks.rmax_km) & (tracks.wind_ms >= GALE_MS))
        storm = tracks.storm_of_fix[known]
        storms = np.split(known, np.flatnonzero(np.diff(storm)) + 1)
        storms = [fixes for fixes in storms if len(fixes) >= 3 and _spans_life(tracks, fixes)]
        if len(storms) < MIN_RADIUS_STORMS:
            return None
        wind_ms, log_km, used = tracks.wind_ms, np.log(tracks.rmax_km), np.concatenate(storms)
        design = _radius_terms(wind_ms, tracks.latitude)
        coefficients = np.linalg.lstsq(design[used], log_km[used])[0].astype(np.float64)
        anchors = np.array([(f[0], f[np.argmax(wind_ms[f])], f[-1]) for f in storms])
        anchors = anchors[np.argsort(wind_ms[anchors[:, 1]], kind="stable")]
        departures = log_km[anchors] - design[anchors] @ coefficients
        bounds_km = (tracks.rmax_km[used].min(), tracks.rmax_km[used].max())
        return cls(coefficients, wind_ms[anchors[:, 1]], departures - departures.mean(0), bounds_km)

    def sample(
        self, lengths: IntArray, latitude: FloatArray, wind_ms: FloatArray, rng: np.random.Generator
    ) -> FloatArray:
        """A radius for each fix of storms that have `lengths` fixes."""
        first, fix = np.cumsum(lengths) - lengths, np.arange(len(wind_ms))
        if not len(fix):
            return np.empty(0)
        peak_ms = np.maximum.reduceat(wind_ms, first)
        at_peak = np.where(wind_ms == np.repeat(peak_ms, lengths), fix, len(fix))
        anchors = [first - 0.25, np.minimum.reduceat(at_peak, first), first + lengths - 0.75]
        drawn = self.departures[self._donors(peak_ms, rng)]
        departure = np.interp(fix, np.column_stack(anchors).ravel(), drawn.ravel())
        typical = np.sum(_radius_terms(wind_ms, latitude) * self.coefficients, axis=1)
        return np.clip(np.exp(typical + departure), *self.bounds_km)

    def _donors(self, peak_ms: FloatArray, rng: np.random.Generator) -> IntArray:
        lowest = np.searchsorted(self.peak_ms, peak_ms) - RADIUS_DONORS // 2
        lowest = np.clip(lowest, 0, len(self.peak_ms) - RADIUS_DONORS)
        return lowest + rng.integers(RADIUS_DONORS, size=len(peak_ms))


def _spans_life(tracks: Tracks, fixes: IntArray) -> bool:
    """Whether `fixes` are most of their storm's gales: some records give radii at landfall only."""
    storm = np.searchsorted(tracks.offsets, fixes[0], side="right") - 1
    wind_ms = tracks.wind_ms[slice(*tracks.offsets[storm : storm + 2])]
    return bool(2 * len(fixes) >= np.sum(wind_ms >= GALE_MS))


def _radius_terms(wind_ms: FloatArray, latitude: FloatArray) -> FloatArray:
    """The radius shrinks fast as a storm becomes a hurricane, and slowly after."""
    terms = [np.ones(len(wind_ms)), wind_ms, np.maximum(wind_ms - 40.0, 0.0), np.abs(latitude)]
    return np.column_stack(terms)
