"""The map of a cat bond's pressure grid."""

from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from catlib.exposure.countries import Country
from catlib.finance.pressure_grid import PressureGrid
from catlib.plots import maps
from catlib.plots.basemap import map_x, page_shaped
from catlib.plots.style import VERMILION


def grid_map(country: Country, grid: PressureGrid) -> Figure:
    """Each area with its threshold, over the country."""
    x, y = grid.areas[:, :2].ravel(), grid.areas[:, 2:].ravel()
    figure, ax = maps.base_map(page_shaped(maps.extent_around(y, x, 0.2)), country.outline)
    size = 10 if len(grid.areas) < 30 else 6
    for (west, east, south, north), hpa in zip(grid.areas, grid.threshold_hpa, strict=True):
        left, width, height = float(map_x(ax, west)), east - west, north - south
        ax.add_artist(Rectangle((left, south), width, height, fill=False, ec=VERMILION, zorder=5))
        middle = left + width / 2, south + height / 2
        ax.text(*middle, f"{hpa:.0f}", ha="center", va="center", size=size, zorder=6)
    return figure
