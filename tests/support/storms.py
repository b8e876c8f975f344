"""Small made-up tracks for the wind models."""

import numpy as np
import pandas as pd

from catlib.hazard.tracks import Tracks


def storm(latitude, longitude, wind_ms=50.0, time_h=None, rmax_km=np.nan, storm_id="a", season=1):
    """One storm's fixes, six-hourly unless `time_h` says otherwise."""
    latitude, longitude = np.broadcast_arrays(np.atleast_1d(latitude), longitude)
    time_h = 6.0 * np.arange(len(latitude)) if time_h is None else time_h
    fixes = {"time_h": time_h, "latitude": latitude, "longitude": longitude, "wind_ms": wind_ms}
    return pd.DataFrame(fixes).assign(rmax_km=rmax_km, storm_id=storm_id, season=season)


def tracks_of(*storms):
    return Tracks.from_frame(pd.concat(storms))


def wild_tracks(rng, n_storms, latitude, longitude):
    """Erratic storms round a point: 1 to 8 fixes at uneven times, of any speed and strength."""

    def wild(storm_id):
        n = rng.integers(1, 9)
        hours = rng.choice([0.5, 3.0, 6.0, 12.0], n)
        moves = rng.normal(0, 0.2, (2, n)) * hours
        north, east = moves.cumsum(axis=1) + rng.normal(0, 1.5, (2, 1))
        radius = np.where(rng.random(n) < 0.5, np.nan, rng.uniform(5, 150, n))
        winds = rng.uniform(0, 95, n)
        position = np.clip(latitude + north, -89, 89), longitude + east
        return storm(*position, winds, hours.cumsum(), radius, str(storm_id))

    return tracks_of(*map(wild, range(n_storms)))


def at_sea(latitude, longitude):
    return np.zeros(np.shape(latitude), bool)
