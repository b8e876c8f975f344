"""Night lights, from a GeoTIFF or a table, put on a grid of cells."""

import logging
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike
from scipy.spatial import KDTree

from catlib.exposure.cells import positions_km
from catlib.formats import counted
from catlib.io._parsing.decoding import first_bytes
from catlib.io._parsing.wording import file_error
from catlib.io._raster import is_tiff, mean_over_cells
from catlib.io.plausibility import LATITUDE, LONGITUDE, check_coordinates
from catlib.io.table import DEFAULT_OPTIONS, Column, ReadOptions, read_table
from catlib.stats.arrays import FloatArray

log = logging.getLogger(__name__)

NIGHTLIGHT = Column(
    "nightlight",
    aliases=("nightlights", "light", "lights", "radiance", "luminosite", "lumiere", "value"),
    minimum=0,
)
_DEFAULT_CELL_DEG = 1 / 120
_MAX_CELL_DEG = 0.25
_KM_PER_DEGREE = 111.2
_HALF_DIAGONAL = 0.8  # of a grid's shorter step, with room for cells that are not square
_MAX_UNCOVERED_SHARE = 0.05


def read_nightlights(
    path: str | Path,
    latitude: ArrayLike,
    longitude: ArrayLike,
    options: ReadOptions = DEFAULT_OPTIONS,
) -> FloatArray:
    """The light of each cell, in proportion to the file's. The cells are given by their centres."""
    path, lat, lon = Path(path), np.asarray(latitude, float), np.asarray(longitude, float)
    if is_tiff(first_bytes(path)):
        light = _from_raster(path, lat, lon)
    else:
        light = _from_table(path, lat, lon, options)
    if not light.any():
        raise file_error(path.name, f"expected some light {_region(lat, lon)}, found none.")
    return light


def _from_raster(path: Path, lat: FloatArray, lon: FloatArray) -> FloatArray:
    light, covered = mean_over_cells(path, lat, lon, _cell_size_deg(lat, lon))
    if (~covered).mean() > _MAX_UNCOVERED_SHARE:
        raise file_error(
            path.name,
            f"expected a raster that covers the cells {_region(lat, lon)}, but "
            f"{(~covered).sum():,} of the {len(lat):,} lie outside it.",
        )
    for mask, reason in (
        (~covered, "outside it"),
        (covered & np.isnan(light), "with no data"),
        (light < 0, "with a negative value"),
    ):
        if mask.any():
            log.warning(f"{path.name}: took as dark {counted(mask.sum(), 'cell')} {reason}.")
    return np.where(light > 0, light, 0.0)


def _from_table(path: Path, lat: FloatArray, lon: FloatArray, options: ReadOptions) -> FloatArray:
    table = read_table(path, [LATITUDE, LONGITUDE, NIGHTLIGHT], options, sheets=("nightlights",))
    points = positions_km(*check_coordinates(table, near=(lat, lon)))
    table.require(~table.frame.duplicated(["lat", "lon"]), "lat", "each position once")
    cells, cell_km = positions_km(lat, lon), _cell_size_deg(lat, lon) * _KM_PER_DEGREE
    step_km = _grid_step_km(points)
    if step_km > _HALF_DIAGONAL * cell_km:
        distance_km, nearest = KDTree(points).query(cells)
        light = np.where(distance_km <= _HALF_DIAGONAL * step_km, table["nightlight"][nearest], 0.0)
        reached = distance_km <= _HALF_DIAGONAL * step_km
    else:
        distance_km, nearest = KDTree(cells).query(points)
        inside = distance_km <= _HALF_DIAGONAL * cell_km
        light = np.bincount(nearest[inside], table["nightlight"][inside], len(cells))
        reached = np.bincount(nearest[inside], minlength=len(cells)) > 0
    _log_coverage(table.name, reached, KDTree(cells).query(points)[0] > max(cell_km, step_km))
    return light


def _log_coverage(name: str, reached: np.ndarray, off_grid: np.ndarray) -> None:
    if not reached.all():
        cells = counted((~reached).sum(), "cell")
        log.warning(f"Took as dark {cells} of {len(reached):,} for which {name} has no point.")
    if off_grid.any():
        log.warning(f"Left out {counted(off_grid.sum(), 'point')} of {name} that lie off the grid.")


def _grid_step_km(points: FloatArray) -> float:
    """The step of a regular grid, or 0 for scattered points."""
    if len(points) < 4:
        return 0.0
    gaps_km = KDTree(points).query(points, k=2)[0][:, 1]
    step_km = float(np.median(gaps_km))
    return step_km if np.mean(np.abs(gaps_km - step_km) < 0.15 * step_km) >= 0.8 else 0.0


def _cell_size_deg(lat: FloatArray, lon: FloatArray) -> float:
    if len(lat) < 2:
        return _DEFAULT_CELL_DEG
    centres = np.column_stack([lat, lon])
    size = float(np.median(KDTree(centres).query(centres, k=2)[0][:, 1]))
    return size if 0 < size <= _MAX_CELL_DEG else _DEFAULT_CELL_DEG


def _region(lat: FloatArray, lon: FloatArray) -> str:
    return (
        f"from latitude {lat.min():.2f} to {lat.max():.2f} "
        f"and longitude {lon.min():.2f} to {lon.max():.2f}"
    )
