"""The map of a pool's members."""

import numpy as np
import pandas as pd
from matplotlib.collections import LineCollection
from matplotlib.colors import Normalize
from matplotlib.figure import Figure

from catlib.plots import maps
from catlib.plots.basemap import map_x


def correlation_map(centres: pd.DataFrame, pairs: pd.DataFrame) -> Figure:
    """Members as dots, and a line for each of `pairs`: darker and thicker when more correlated."""
    latitude, longitude = centres["latitude"], centres["longitude"]
    west, east, south, north = maps.extent_around(latitude, longitude, 2.0)
    room_for_names = min(0.3 * (east - west), 360 - (east - west))
    figure, ax = maps.base_map((west, east + room_for_names, south, north))
    if len(pairs):
        at = pd.DataFrame({"x": map_x(ax, longitude), "y": latitude})
        pairs = pairs.sort_values("correlation")
        ends = np.stack([at.loc[pairs["first"]], at.loc[pairs["second"]]], axis=1)
        strength = pairs["correlation"].to_numpy()
        lines = LineCollection(list(ends), linewidths=0.6 + 3 * strength, transform=ax.transData)
        lines.set(array=strength, cmap="plasma_r", norm=Normalize(0, 1), zorder=5)
        ax.add_collection(lines, autolim=False)
        maps.colour_bar(ax, lines, "Correlation of yearly payouts")
    maps.draw_points(ax, latitude, longitude, list(centres.index))
    return figure
