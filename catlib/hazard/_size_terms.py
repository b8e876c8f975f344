"""What a storm's size is regressed on, written once for the fit and for the estimate."""

from typing import NamedTuple

import numpy as np

from catlib.hazard.sphere import EARTH_RADIUS_KM
from catlib.hazard.tracks import KNOT_MS, RADII_KT, Tracks
from catlib.stats.arrays import BoolArray, FloatArray, IntArray

# The allowance keeps a wind of exactly 50 kt at its threshold.
THRESHOLDS_MS = np.array(RADII_KT) * KNOT_MS - 1e-4
QUADRANT_BEARINGS = np.radians([45.0, 135.0, 225.0, 315.0])
# The rows of `measures`: pressure, the three wind radii and the radius of maximum wind.
PRESSURE, RADII, RMAX = 0, slice(1, 4), 4
_HIGH_PRESSURE_HPA = 1030.0
_LONGEST_GAP_H = 12.0


class SizeModel(NamedTuple):
    """The first four have a row for each of the `measures`, and the next two for each threshold."""

    mean: FloatArray  # On `Predictors.mean_terms`.
    spread: FloatArray  # The log of the departures' deviation, on `Predictors.spread_terms`.
    correlation: FloatArray  # Between departures at one fix.
    memory_h: FloatArray  # The time in which a departure's correlation falls to 1/e.
    stretch: FloatArray  # The log of a quadrant's radius over the mean, on `quadrant_terms`.
    presence: FloatArray  # The log odds that a quadrant has the wind, on `presence_terms`.
    ocean_pressure: FloatArray  # The mean departure of the pressure's depth in each of `oceans`.


class Predictors(NamedTuple):
    """Per fix, and held within the range of the record. Motion is mirrored south of the equator."""

    wind_ms: FloatArray
    degrees: FloatArray
    age_days: FloatArray
    decline: FloatArray
    speed_ms: FloatArray
    poleward: FloatArray  # Quadrants by fixes, as are the next two: 1 in that direction.
    strong_side_ms: FloatArray  # These two are scaled by the forward speed.
    ahead_ms: FloatArray

    @classmethod
    def of(cls, tracks: Tracks) -> "Predictors":
        storm, wind_ms = tracks.storm_of_fix, np.clip(tracks.wind_ms, 10.0, 80.0)
        gale_h = np.where(wind_ms >= THRESHOLDS_MS[0], tracks.time_h, np.inf)
        first_gale_h = np.minimum.reduceat(gale_h, tracks.offsets[:-1])[storm]
        # Complex numbers compare by their real part first, so the maximum restarts at each storm.
        peak_ms = np.maximum.accumulate(storm + 1j * wind_ms).imag
        east_ms, north_ms = _motion_ms(tracks)
        turning = np.where(tracks.latitude < 0, -1.0, 1.0)
        sine, cosine = np.sin(QUADRANT_BEARINGS)[:, None], np.cos(QUADRANT_BEARINGS)[:, None]
        return cls(
            wind_ms=wind_ms,
            degrees=np.clip(np.abs(tracks.latitude), 10.0, 50.0),
            age_days=np.clip((tracks.time_h - first_gale_h) / 24, 0.0, 15.0),
            decline=np.minimum(1 - wind_ms / peak_ms, 0.5),
            speed_ms=np.hypot(east_ms, north_ms),
            poleward=turning * cosine,
            strong_side_ms=turning * (sine * north_ms - cosine * east_ms),
            ahead_ms=sine * east_ms + cosine * north_ms,
        )

    def spread_terms(self) -> list[FloatArray]:
        return [np.ones_like(self.wind_ms), np.log(self.wind_ms / 33)]

    def mean_terms(self) -> list[FloatArray]:
        (one, strength), north = self.spread_terms(), (self.degrees - 25) / 10
        life = [np.log1p(self.age_days), self.decline, self.speed_ms / 10]
        return [one, strength, strength**2, north, north**2, north * strength, *life]

    def quadrant_terms(self) -> list[FloatArray]:
        """Each is quadrants by fixes, and adds up to 0 over the quadrants."""
        weakness = 33 / np.maximum(self.wind_ms, THRESHOLDS_MS[0])
        eastward = np.sin(QUADRANT_BEARINGS)[:, None]
        fixed = [self.poleward, eastward, self.poleward * (self.degrees - 25) / 10]
        return [weakness * term for term in (*fixed, self.strong_side_ms / 10, self.ahead_ms / 10)]

    def presence_terms(self, threshold_ms: float) -> list[FloatArray]:
        margin = np.log(self.wind_ms / threshold_ms)
        return [np.ones_like(margin), margin, self.speed_ms / 10, self.decline]


def oceans(tracks: Tracks) -> IntArray:
    """Where each storm formed: 1 the North Indian, 2 the West Pacific, 3 the south, else 0."""
    first = tracks.offsets[:-1]
    south, east = tracks.latitude[first] < 0, tracks.longitude[first] % 360
    return np.select([east < 30, south & (east < 290), east < 100, east < 180], [0, 3, 1, 2], 0)


def combine(coefficients: FloatArray, terms: list[FloatArray]) -> FloatArray:
    """Term by term, since a matrix product's last bit depends on which other fixes are there."""
    return sum((c * term for c, term in zip(coefficients, terms, strict=True)), np.zeros(1))


def observed_sizes(tracks: Tracks) -> tuple[FloatArray, FloatArray]:
    """`rmax_km`, and the radii as thresholds by quadrants by fixes, as far as they are known.

    A threshold above the storm's wind has radii of 0. One that the wind reaches must have a radius
    somewhere, so four zeros mean unknown. Short gaps, as at a landfall fix, are interpolated.
    """
    reached = (tracks.wind_ms >= THRESHOLDS_MS[:, None])[:, None]
    radii_km = np.moveaxis(tracks.radii_km, 0, -1)
    if tracks.has_radii:
        blank = (radii_km == 0).all(axis=1, keepdims=True)
        radii_km = np.where(blank | ~reached, np.nan, radii_km)
        radii_km = _across_short_gaps(radii_km.reshape(12, -1), tracks).reshape(3, 4, -1)
    return _across_short_gaps(tracks.rmax_km[None], tracks)[0], np.where(reached, radii_km, 0.0)


def measures(tracks: Tracks, rmax_km: FloatArray, radii_km: FloatArray) -> FloatArray:
    """Logs of the pressure's depth, of each threshold's mean radius where it blows, and of Rmax."""
    with np.errstate(invalid="ignore"):
        blows = radii_km > 0
        mean_km = np.sum(radii_km, axis=1, where=blows) / blows.sum(axis=1)
    depth_hpa = np.maximum(_HIGH_PRESSURE_HPA - tracks.pressure_hpa, 5.0)
    return np.log(np.vstack([depth_hpa, mean_km, rmax_km]))


def neighbours(known: BoolArray, tracks: Tracks) -> tuple[np.ndarray, ...]:
    """The last and next known fix in each row, and the hours to each: infinite if there is none."""
    storm, time_h, fix = tracks.storm_of_fix, tracks.time_h, np.arange(len(tracks.time_h))
    last = np.maximum.accumulate(np.where(known, fix, -1), axis=-1)
    following = np.minimum.accumulate(np.where(known, fix, len(fix))[..., ::-1], axis=-1)[..., ::-1]
    has_last, has_next = last >= tracks.offsets[storm], following < tracks.offsets[storm + 1]
    last, following = np.where(has_last, last, fix), np.where(has_next, following, fix)
    since_h = np.where(has_last, time_h - time_h[last], np.inf)
    return last, following, since_h, np.where(has_next, time_h[following] - time_h, np.inf)


def _across_short_gaps(rows: FloatArray, tracks: Tracks) -> FloatArray:
    known = ~np.isnan(rows)
    if known.all() or not known.any():
        return rows
    last, following, since_h, until_h = neighbours(known, tracks)
    row, fix = np.nonzero(~known & (since_h + until_h <= _LONGEST_GAP_H))
    before, after = rows[row, last[row, fix]], rows[row, following[row, fix]]
    share = since_h[row, fix] / (since_h[row, fix] + until_h[row, fix])
    filled = rows.copy()
    filled[row, fix] = before + share * (after - before)
    return filled


def _motion_ms(tracks: Tracks) -> tuple[FloatArray, FloatArray]:
    """Eastward and northward speed from the fix before to the fix after, up to 20 m/s."""
    storm, fix = tracks.storm_of_fix, np.arange(len(tracks.time_h))
    before = np.maximum(fix - 1, tracks.offsets[storm])
    after = np.minimum(fix + 1, tracks.offsets[storm + 1] - 1)
    hours = np.maximum(tracks.time_h[after] - tracks.time_h[before], 1e-6)
    per_degree_ms = np.radians(EARTH_RADIUS_KM) / 3.6 / hours
    north = (tracks.latitude[after] - tracks.latitude[before]) * per_degree_ms
    east = (tracks.longitude[after] - tracks.longitude[before]) * per_degree_ms
    east *= np.cos(np.radians(tracks.latitude))
    held = 20 / np.maximum(np.hypot(east, north), 20)
    return east * held, north * held
