"""Small hand-built tracks, and the Atlantic model fitted once."""

import functools

import numpy as np
import pandas as pd

from catlib.hazard.catalogue.model import fit_model
from catlib.hazard.catalogue.simulate import simulate
from catlib.hazard.tracks import FIX_FIELDS, STORM_FIELDS, Tracks, atlantic_tracks


def storm(storm_id, season, latitude, longitude, wind_ms, step_h=6.0, **others):
    """Rows for `Tracks.from_frame`; scalars are repeated."""
    latitude, longitude, wind_ms = np.broadcast_arrays(np.atleast_1d(latitude), longitude, wind_ms)
    fixes = {"latitude": latitude, "longitude": longitude, "wind_ms": wind_ms}
    time_h = step_h * np.arange(len(latitude))
    return pd.DataFrame({"storm_id": storm_id, "season": season, "time_h": time_h} | fixes | others)


def tracks_of(*storms, seasons=None):
    return Tracks.from_frame(pd.concat(storms, ignore_index=True), seasons)


def assert_same_tracks(left, right):
    for field in (*STORM_FIELDS, *FIX_FIELDS, "offsets", "seasons", "radii_km"):
        np.testing.assert_array_equal(getattr(left, field), getattr(right, field), field)


@functools.cache
def atlantic_model():
    return fit_model(atlantic_tracks())


def atlantic_catalogue(n_seasons, seed=1, threads=None):
    return simulate(atlantic_model(), n_seasons, np.random.default_rng(seed), threads)
