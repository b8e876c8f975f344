"""Weighted points: the cells of a grid, or the stations of a contract."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from catlib.errors import InputError
from catlib.stats.arrays import FloatArray, IntArray

EARTH_RADIUS_KM = 6371.0


@dataclass(frozen=True, eq=False)
class Cells:
    """Points in degrees, each with its own whole-number id and a weight of zero or more."""

    cid: IntArray
    latitude: FloatArray
    longitude: FloatArray
    weight: FloatArray

    def __post_init__(self) -> None:
        for name in ("cid", "latitude", "longitude", "weight"):
            values = np.asarray(getattr(self, name), np.int64 if name == "cid" else np.float64)
            object.__setattr__(self, name, values)
            if values.shape != (self.cid.size,) or not np.isfinite(values).all():
                raise InputError(f"Expected one finite {name} for each cell.")
        if (np.abs(self.latitude) > 90).any():
            raise InputError("Expected cell latitudes from -90 to 90.")
        if (self.weight < 0).any():
            raise InputError("Expected cell weights of zero or more.")

    def __len__(self) -> int:
        return len(self.cid)

    def take(self, rows: ArrayLike) -> "Cells":
        """The cells at these positions, or where a mask is true."""
        at = np.asarray(rows)
        return Cells(self.cid[at], self.latitude[at], self.longitude[at], self.weight[at])

    def normalised(self) -> "Cells":
        """The same cells, with weights that add to 1."""
        if not self.weight.any():
            raise InputError("Every cell has a weight of zero; expected at least one above zero.")
        return replace(self, weight=self.weight / self.weight.sum())

    def rows_of(self, cids: ArrayLike) -> IntArray:
        """The position of each of these ids."""
        wanted = np.asarray(cids)
        unknown = wanted[~np.isin(wanted, self.cid)]
        if unknown.size:
            raise InputError(f"No cell has the cid {unknown[0]} ({unknown.size:,} unknown in all).")
        order = np.argsort(self.cid, kind="stable")
        return order[np.searchsorted(self.cid, wanted, sorter=order)]

    def nearest(self, latitude: ArrayLike, longitude: ArrayLike) -> IntArray:
        """The position of the cell nearest to each point, along the Earth's surface."""
        from scipy.spatial import KDTree

        tree = KDTree(positions_km(self.latitude, self.longitude))
        return np.asarray(tree.query(positions_km(latitude, longitude))[1], dtype=np.int64)

    def extent(self, margin_deg: float = 0.0) -> tuple[float, float, float, float]:
        """West, east, south and north edges, with a margin."""
        return extent_around(self.latitude, self.longitude, margin_deg)


def positions_km(latitude: ArrayLike, longitude: ArrayLike) -> FloatArray:
    """Points in space, from the Earth's centre: near points are their ground distance apart."""
    lat, lon = np.broadcast_arrays(np.radians(latitude), np.radians(longitude))
    unit = [np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)]
    return EARTH_RADIUS_KM * np.stack(unit, axis=-1)


def extent_around(
    latitude: ArrayLike, longitude: ArrayLike, margin_deg: float = 0.0
) -> tuple[float, float, float, float]:
    """The narrowest west, east, south and north edges. East passes 180 when they straddle it."""
    lat = np.asarray(latitude, dtype=float)
    lon = np.unique((np.asarray(longitude, dtype=float) + 180) % 360 - 180)
    gaps = np.diff(lon, prepend=lon[-1] - 360)
    west, span = lon[gaps.argmax()], 360 - gaps.max()
    side = min(margin_deg, (360 - span) / 2)
    south, north = max(lat.min() - margin_deg, -90), min(lat.max() + margin_deg, 90)
    return float(west - side), float(west + span + side), float(south), float(north)


def regular_cells(extent: tuple[float, float, float, float], columns: int) -> Cells:
    """Square cells of weight 1 that cover (west, east, south, north)."""
    west, east, south, north = extent
    step = (east - west) / columns
    x = west + step * (np.arange(columns) + 0.5)
    y = south + step * (np.arange(np.ceil((north - south) / step)) + 0.5)
    longitude, latitude = (values.ravel() for values in np.meshgrid(x, y[y <= 90]))
    return Cells(np.arange(latitude.size), latitude, longitude, np.ones(latitude.size))
