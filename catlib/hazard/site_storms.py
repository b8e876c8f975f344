"""The storms that a company's sites meet, in one basin or several."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from catlib.data.geography import is_land
from catlib.hazard.tracks import Tracks
from catlib.stats.arrays import BoolArray, FloatArray

_OFFSHORE_DEG = 0.3


def join_basins(by_basin: Mapping[str | None, Tracks]) -> Tracks:
    """One set of storms, in order of formation. Ids that clash take their basin's code."""
    parts = list(by_basin.values())
    if len(parts) == 1:
        return parts[0]
    ids = np.concatenate([part.storm_id for part in parts])
    if len(np.unique(ids)) < len(ids):
        parts = [
            replace(part, storm_id=np.char.add(f"{code}-", part.storm_id))
            for code, part in by_basin.items()
        ]
    whole = Tracks.concatenate(parts)
    return whole.select(np.lexsort((whole.time_h[whole.offsets[:-1]], whole.season)))


def is_offshore(latitude: FloatArray, longitude: FloatArray) -> BoolArray:
    """No land within about 30 km, which a mistyped position often gives."""
    north, east = np.meshgrid(*[np.linspace(-_OFFSHORE_DEG, _OFFSHORE_DEG, 13)] * 2)
    around = np.add.outer(latitude, north.ravel()), np.add.outer(longitude, east.ravel())
    ashore = is_land(around[0].clip(-90, 90).ravel(), (around[1].ravel() + 180) % 360 - 180)
    return np.count_nonzero(ashore.reshape(len(latitude), -1), axis=1) == 0
