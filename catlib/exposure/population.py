"""A country's 30 arc-second grid, with its population spread over it."""

from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from catlib.exposure.cells import Cells, positions_km
from catlib.stats.arrays import FloatArray, IntArray

if TYPE_CHECKING:
    from shapely import Geometry

CELLS_PER_DEGREE = 120
_COLUMNS = 360 * CELLS_PER_DEGREE
_PEAK_PEOPLE_PER_KM2 = 8_000.0
_MIN_SPREAD_KM = 1.5


def cell_ids(latitude: ArrayLike, longitude: ArrayLike) -> IntArray:
    """The cell that holds each point. Cells are numbered eastwards from 90°S, 180°W."""
    row = np.floor((np.asarray(latitude) + 90) * CELLS_PER_DEGREE).astype(np.int64)
    column = np.floor((np.asarray(longitude) + 180) * CELLS_PER_DEGREE).astype(np.int64)
    return row * _COLUMNS + column % _COLUMNS


def cells_at(cid: IntArray, weight: ArrayLike = 1.0) -> Cells:
    """The cells with these ids, each placed at its centre."""
    row, column = np.divmod(cid, _COLUMNS)
    latitude = (row + 0.5) / CELLS_PER_DEGREE - 90
    longitude = (column + 0.5) / CELLS_PER_DEGREE - 180
    return Cells(cid, latitude, longitude, np.full(len(cid), weight, dtype=float))


def population_grid(outline: "Geometry", places: pd.DataFrame, population: float) -> Cells:
    """Cells weighted by people: each place's around it, and the rest of the nation's evenly.

    A place's own cell always counts, because the outline leaves out small cays and spits.
    """
    homes = cell_ids(places["latitude"], places["longitude"])
    cid = np.union1d(_ids_inside(outline), homes)
    urban = _spread_places(cells_at(cid), places)
    # Where districts and their towns are both listed, the places add to more than the nation.
    urban *= min(1.0, population / urban.sum())
    return cells_at(cid, urban + max(population - urban.sum(), 0.0) / len(cid))


def _ids_inside(outline: "Geometry") -> IntArray:
    import shapely

    inside = []
    for island in shapely.get_parts(outline):
        west, south, east, north = island.bounds
        row, column = np.divmod(cell_ids([south, north], [west, east]), _COLUMNS)
        rows, columns = np.ogrid[row[0] : row[1] + 1, column[0] : column[1] + 1]
        box = cells_at((rows * _COLUMNS + columns).ravel())
        inside.append(box.cid[shapely.contains_xy(island, box.longitude, box.latitude)])
    return np.concatenate(inside)


def _spread_places(cells: Cells, places: pd.DataFrame) -> FloatArray:
    """A bell curve round each place, wider for a larger one, with none of it lost at sea."""
    cell_km = positions_km(cells.latitude, cells.longitude).T.copy()
    place_km = positions_km(places["latitude"].to_numpy(), places["longitude"].to_numpy())
    people = np.zeros(len(cells))
    for centre, count in zip(place_km, places["population"], strict=True):
        variance = max(count / (2 * np.pi * _PEAK_PEOPLE_PER_KM2), _MIN_SPREAD_KM**2)
        exponent = ((cell_km - centre[:, None]) ** 2).sum(axis=0) / (2 * variance)
        near = exponent < 18  # six standard deviations
        bell = np.exp(-exponent[near])
        people[near] += count * bell / bell.sum()
    return people
