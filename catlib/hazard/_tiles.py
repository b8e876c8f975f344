"""Sites grouped into compact tiles, so that one bound can skip a storm step for a whole tile."""

from typing import NamedTuple

import numpy as np

from catlib.hazard.sphere import EARTH_RADIUS_KM, _sin_cos
from catlib.stats.arrays import Float32Array, FloatArray, IntArray

TILE_SITES = 128
_WIDEST_KM = 300.0


class Tiles(NamedTuple):
    """Tile `t` holds the sites `order[edges[t]:edges[t + 1]]`.

    `sites` has their unit vectors in that order, a column each. A column of `discs` is a tile's
    middle, as a unit vector, and its radius in km.
    """

    sites: Float32Array
    order: IntArray
    edges: IntArray
    discs: Float32Array


def unit_vectors(latitude: FloatArray, longitude: FloatArray) -> FloatArray:
    (up, across), (sine, cosine) = _sin_cos(np.radians(latitude)), _sin_cos(np.radians(longitude))
    return np.stack([across * cosine, across * sine, up])


def arc_km(chord: FloatArray) -> FloatArray:
    return 2 * EARTH_RADIUS_KM * np.arcsin(np.minimum(chord / 2, 1.0))


def tile(points: FloatArray) -> Tiles:
    groups = _split(points, np.arange(points.shape[1]))
    order = np.concatenate(groups)
    edges = np.cumsum([0, *map(len, groups)], dtype=np.int64)
    sites = points[:, order]
    middles = np.add.reduceat(sites, edges[:-1], axis=1)
    middles /= np.linalg.norm(middles, axis=0)
    chords = np.linalg.norm(sites - np.repeat(middles, np.diff(edges), axis=1), axis=0)
    discs = np.vstack([middles, arc_km(np.maximum.reduceat(chords, edges[:-1])) + 0.01])
    return Tiles(sites.astype(np.float32, "C"), order, edges, discs.astype(np.float32, "C"))


def _split(points: FloatArray, members: IntArray) -> list[IntArray]:
    """Halve along the widest axis, keeping tiles full, since full tiles vectorise best."""
    own = points[:, members]
    widths_km = np.ptp(own, axis=1) * EARTH_RADIUS_KM
    if len(members) <= TILE_SITES and widths_km.max() <= _WIDEST_KM:
        return [members]
    members = members[np.argsort(own[widths_km.argmax()], kind="stable")]
    n_tiles = -(-len(members) // TILE_SITES)
    cut = n_tiles // 2 * TILE_SITES or len(members) // 2
    return _split(points, members[:cut]) + _split(points, members[cut:])
