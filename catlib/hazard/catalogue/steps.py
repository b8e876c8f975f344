"""Best tracks as the model sees them: 6-hour steps from each storm's first gale."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from catlib.hazard.catalogue.land import land_weight
from catlib.hazard.catalogue.terms import GALE_MS, LAND_SAMPLES, STEP_H, YEAR_H, State
from catlib.hazard.tracks import Tracks
from catlib.stats.arrays import BoolArray, FloatArray, IntArray


@dataclass(frozen=True, eq=False)
class Steps:
    """One row per fix, storm after storm. The row after one that is not `last` is its outcome."""

    storm: IntArray
    hour: FloatArray
    latitude: FloatArray
    longitude: FloatArray
    last: BoolArray
    state: State

    @classmethod
    def of(cls, tracks: Tracks) -> Self:
        storms = [_storm_rows(tracks, storm) for storm in range(tracks.n_storms)]
        storm, hour, latitude, longitude, *columns = np.hstack(storms)
        state = State(*columns)
        land = _land_share(latitude, longitude, state.east_deg, state.north_deg)
        last = np.diff(storm, append=-1) != 0
        return cls(storm.astype(int), hour, latitude, longitude, last, state._replace(land=land))

    def state_at(self, rows: IntArray) -> State:
        return State(*(column[rows] for column in self.state))


def _storm_rows(tracks: Tracks, storm: int) -> FloatArray:
    """Columns of `Steps`, then of `State`, by fixes; none if the storm never makes a full step."""
    fixes = slice(*tracks.offsets[storm : storm + 2])
    time_h = _regular_times(tracks.time_h[fixes])
    latitude, longitude, wind_ms = (
        np.interp(time_h, tracks.time_h[fixes], values[fixes])
        for values in (tracks.latitude, tracks.longitude, tracks.wind_ms)
    )
    if len(time_h) < 2 or wind_ms.max() < GALE_MS:
        return np.empty((4 + len(State._fields), 0))
    first = int(np.argmax(wind_ms >= GALE_MS))
    hour = _hour_of_season(time_h[first], latitude[first])
    east, north = _last_move(longitude), _last_move(latitude)
    trend = np.diff(wind_ms, prepend=wind_ms[0])
    state = State(
        east_deg=east,
        north_deg=north,
        earlier_east_deg=_earlier(east),
        earlier_north_deg=_earlier(north),
        wind_ms=wind_ms,
        trend_ms=trend,
        earlier_trend_ms=_earlier(trend),
        peak_ms=np.maximum.accumulate(wind_ms),
        land=np.nan,  # Filled in for all storms at once.
        age=np.arange(len(time_h)) - first,
        winter=np.cos(2 * np.pi * hour / YEAR_H),
        spring=np.sin(2 * np.pi * hour / YEAR_H),
    )
    return np.array(np.broadcast_arrays(storm, hour, latitude, longitude, *state))[:, first:]


def _regular_times(time_h: FloatArray) -> FloatArray:
    """The 6-hourly times that fall on most of the fixes, so that little is interpolated."""
    phases, counts = np.unique(np.round(time_h, 3) % STEP_H, return_counts=True)
    start = time_h[0] + (phases[np.argmax(counts)] - np.round(time_h[0], 3)) % STEP_H
    return np.arange(start, time_h[-1] + 1e-3, STEP_H)


def _hour_of_season(time_h: float, latitude: float) -> float:
    """Hours from 1 January. A southern season starts in the July before, at negative hours."""
    hour = time_h % YEAR_H
    return hour - YEAR_H if latitude < 0 and hour > YEAR_H / 2 else hour


def _last_move(position: FloatArray) -> FloatArray:
    moves = np.diff(position)
    return np.concatenate([moves[:1], moves])


def _earlier(values: FloatArray) -> FloatArray:
    return np.concatenate([values[:1], values[:-1]])


def _land_share(
    latitude: FloatArray, longitude: FloatArray, east_deg: FloatArray, north_deg: FloatArray
) -> FloatArray:
    back = (np.arange(LAND_SAMPLES)[:, None] + 0.5) / LAND_SAMPLES
    north = np.clip(latitude - back * north_deg, -90, 90)
    return land_weight(north, longitude - back * east_deg).mean(axis=0)
