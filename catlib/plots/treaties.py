"""Figures of loss curves and of the treaty search."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from catlib.finance.treaty_search import Tolerance
from catlib.plots import charts
from catlib.plots.style import BLUE, GREEN, GREY, VERMILION


def exceedance_curves(curves: Mapping[str, pd.DataFrame], loss_label: str) -> Axes:
    """Frames of `exceedance_curve`, each with its interval."""
    return charts.lines(
        {name: curve.set_index("return_period")["loss"] for name, curve in curves.items()},
        "Return period (years)",
        loss_label,
        bands={name: (curve["lower"], curve["upper"]) for name, curve in curves.items()},
        log="x",
    )


def frontier(grid: pd.DataFrame, listed: pd.DataFrame, tolerance: Tolerance) -> Axes:
    """Two frames of `search`: the grid with its efficient frontier, and the numbered treaties."""
    axes = charts.new_axes(
        "Chance of negative free funds", "Premium as a share of capital", percent="xy", height=4.4
    )
    x, y = "shortfall_probability", "premium_share"
    corner = tolerance.shortfall_probability, tolerance.premium_share
    axes.fill_between(
        [0, corner[0]], 0, corner[1], color=GREEN, alpha=0.15, lw=0, label="Tolerance"
    )
    axes.plot(grid[x], grid[y], "o", color=GREY, markersize=3, label="Treaties searched")
    best = grid[grid["efficient"]].sort_values(y)
    axes.plot(best[x], best[y], "o-", color=BLUE, markersize=4, label="Efficient frontier")
    axes.plot(listed[x], listed[y], "D", color=VERMILION, label="Listed treaties")
    for order, point in enumerate(np.column_stack([listed[x], listed[y]])):
        offset = (6, 4) if order % 2 else (-11, -11)
        axes.annotate(str(order + 1), point, offset, textcoords="offset points", color=VERMILION)
    axes.set_xlim(left=0)
    axes.set_ylim(bottom=0)
    return charts.legend(axes)
