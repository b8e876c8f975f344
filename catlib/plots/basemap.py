"""An empty map of any part of the globe, drawn from bundled geometry alone."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.patheffects import withStroke
from matplotlib.ticker import FuncFormatter, MaxNLocator
from numpy.typing import ArrayLike

from catlib.data.geography import border_lines, land_polygons
from catlib.errors import InputError
from catlib.plots.style import WIDTH
from catlib.stats.arrays import FloatArray

Extent = tuple[float, float, float, float]

_SEA, _LAND, _HIGHLIGHT, _COAST = "#f1f6fa", "#e6e3dc", "#f6ecc9", "#55595e"
_LEFT_INCHES, _BELOW_INCHES, _ABOVE_INCHES = 0.6, 1.0, 0.35
_MAP_INCHES = WIDTH - 1.65
_SHAPES = (0.4, 0.8)  # least and greatest height over width
_OUTLINES = "outlines"
_DETAIL = 1_500  # coasts are drawn to this fraction of the map's width


def base_map(extent: Extent, highlight: shapely.Geometry | None = None) -> tuple[Figure, Axes]:
    """Sea, land and borders over (west, east, south, north), widened to a page-friendly shape.

    East may pass 180. `highlight` is an outline to tint.
    """
    import cartopy.crs

    west, east, south, north = extent = page_shaped(extent)
    centre = 0 if west >= -180 and east <= 180 else (west + east) / 2
    height = _MAP_INCHES * (north - south) * _stretch(extent) / (east - west)
    # A fixed layout draws in half the time, and labels know where they will end up.
    figure = Figure(figsize=(WIDTH, height + _BELOW_INCHES + _ABOVE_INCHES))
    figure.set_layout_engine("none")
    place = np.reshape([_LEFT_INCHES, _BELOW_INCHES, _MAP_INCHES, height], (2, 2))
    projection = cartopy.crs.PlateCarree(central_longitude=centre)
    ax = figure.add_axes(tuple((place / figure.get_size_inches()).flat), projection=projection)
    ax.set(xlim=(west - centre, east - centre), ylim=(south, north), facecolor=_SEA)
    ax.set_aspect(_stretch(extent))
    ax.set_autoscale_on(False)
    _draw_geography(ax, highlight)
    _draw_ticks(ax)
    return figure, ax


def map_x(ax: Axes, longitude: ArrayLike) -> FloatArray:
    """Longitudes as the map's x values, each moved by whole turns to lie nearest the view."""
    middle = float(np.mean(ax.get_xlim()))
    return (np.asarray(longitude, dtype=float) - _centre(ax) - middle + 180) % 360 - 180 + middle


def lighten_coasts(ax: Axes) -> None:
    """Edge coasts and borders in white, so that they show over a dark field."""
    for lines in ax.collections:
        if lines.get_gid() == _OUTLINES:
            lines.set_path_effects([withStroke(linewidth=1.5, foreground="white", alpha=0.8)])


def _centre(ax: Any) -> float:
    parameters = ax.projection.proj4_params
    return float(parameters.get("lon_0") or parameters.get("pm") or 0.0)


def _stretch(extent: Extent) -> float:
    """A degree of latitude over one of longitude, in the middle of the map."""
    return float(1 / np.cos(np.radians(min(abs(extent[2] + extent[3]) / 2, 70))))


def page_shaped(extent: Extent) -> Extent:
    """What a map of `extent` shows: a tall one is widened, and a flat one made higher."""
    west, east, south, north = extent
    if not (west < east <= west + 360.001 and -90 <= south < north <= 90):
        raise InputError(f"Expected a map extent as (west, east, south, north), not {extent}.")
    width = min(max(east - west, (north - south) * _stretch(extent) / _SHAPES[1]), 360)
    height = max(north - south, width / _stretch(extent) * _SHAPES[0])
    x, y = ((west + east) / 2 + 180) % 360 - 180, (south + north) / 2
    return x - width / 2, x + width / 2, max(y - height / 2, -90), min(y + height / 2, 90)


def _draw_geography(ax: Axes, highlight: shapely.Geometry | None) -> None:
    # Paths go straight into data space: cartopy's reprojection of coasts takes seconds.
    land = _in_view(ax, land_polygons())
    _fill(ax, land, _LAND)
    if highlight is not None:
        _fill(ax, _in_view(ax, shapely.get_parts(highlight)), _HIGHLIGHT)
    for lines, width in ((shapely.get_rings(land), 0.5), (_in_view(ax, border_lines()), 0.25)):
        drawn = LineCollection(
            _points(lines), colors=_COAST, linewidths=width, zorder=3, gid=_OUTLINES
        )
        drawn.set_transform(ax.transData)
        ax.add_collection(drawn, autolim=False)


def _in_view(ax: Axes, shapes: np.ndarray) -> np.ndarray:
    """The parts of `shapes` that show, in the map's coordinates and no finer than it needs."""
    (left, right), (south, north) = ax.get_xlim(), ax.get_ylim()
    pad, parts = (right - left) / 50, []
    for shift in _centre(ax) + np.array([-360.0, 0.0, 360.0]):
        window = (left + shift - pad, south - pad, right + shift + pad, north + pad)
        if window[0] < 180 and window[2] > -180:
            clipped = shapely.get_parts(shapely.clip_by_rect(shapes, *window))
            parts.append(shapely.transform(clipped, lambda xy, dx=shift: xy - [dx, 0]))
    whole = np.concatenate(parts)
    simple = shapely.simplify(whole, (right - left) / _DETAIL, preserve_topology=False)
    # An island smaller than the tolerance would vanish, and some of those are whole countries.
    return shapely.get_parts(np.where(shapely.is_empty(simple), whole, simple))


def _points(lines: Iterable[shapely.Geometry]) -> list[FloatArray]:
    return [shapely.get_coordinates(line) for line in lines]


def _fill(ax: Axes, polygons: np.ndarray, colour: str) -> None:
    rings = _points(shapely.get_rings(shapely.normalize(polygons)))
    if rings:
        path = Path.make_compound_path(*(Path(ring, closed=True) for ring in rings))
        ax.add_artist(PathPatch(path, facecolor=colour, linewidth=0, transform=ax.transData))


def _draw_ticks(ax: Axes) -> None:
    centre = _centre(ax)
    for axis, shift, letters in ((ax.xaxis, centre, "WE"), (ax.yaxis, 0.0, "SN")):
        low, high = np.add(axis.get_view_interval(), shift)
        ticks = np.asarray(MaxNLocator(6, steps=[1, 2, 3, 5, 10]).tick_values(low, high))
        axis.set_ticks(ticks[(ticks >= low) & (ticks <= high)] - shift)
        axis.set_major_formatter(FuncFormatter(lambda v, _, s=shift, k=letters: _degrees(v + s, k)))
        axis.set_visible(True)
    ax.grid(False)
    ax.tick_params(labelsize=8)


def _degrees(value: float, letters: str) -> str:
    value = round((value + 180) % 360 - 180, 6)
    return f"{abs(value):g}°{'' if abs(value) in (0, 180) else letters[int(value > 0)]}"
