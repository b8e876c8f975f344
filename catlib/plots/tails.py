"""Figures of a distribution's tail."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from catlib.plots import charts
from catlib.plots.style import BLACK, VERMILION
from catlib.stats.arrays import FloatArray

_MAX_POINTS = 400


def survival_plot(
    values: FloatArray,
    n_total: float,
    curves: Mapping[str, pd.Series],
    x_label: str,
    y_label: str,
    label: str = "Observed",
) -> Axes:
    """On log axes, how many of `values` reach each one, over `n_total`, beside fitted curves."""
    ordered = np.sort(values)
    shown = np.unique(ordered[_thinned(ordered.size)])
    reaching = (ordered.size - np.searchsorted(ordered, shown)) / n_total
    floor = reaching[-1] / 5
    visible = {name: curve.where(curve > floor / 1e3) for name, curve in curves.items()}
    axes = charts.lines(visible, x_label, y_label, log="xy")
    size = 4 if shown.size < 60 else 2.5
    axes.plot(shown, reaching, "o", color=BLACK, markersize=size, label=label, zorder=1.9)
    axes.set_ylim(floor, reaching[0] * 1.6)
    return charts.legend(axes)


def threshold_plot(table: pd.DataFrame, column: str, *labels: str, **layout: Any) -> Axes:
    """An estimate against the `threshold` column, with the band from `low` to `high`."""
    curve = table.set_index("threshold")[column]
    bands = {column: (table["low"], table["high"])}
    return charts.lines(curve, *labels, bands=bands, markers=len(table) < 20, **layout)


def qq_plot(qq: pd.DataFrame, unit: str, **layout: Any) -> Axes:
    """Observed against fitted quantiles. A large sample is thinned, but not at its top."""
    shown = qq.iloc[_thinned(len(qq))]
    labels = f"Fitted ({unit})", f"Observed ({unit})"
    return charts.scatter(shown["fitted"], shown["observed"], *labels, diagonal=True, **layout)


def counts_plot(counts: pd.Series, regimes: list[pd.Series], y_label: str) -> Axes:
    """Yearly counts as bars, with the mean of each regime drawn across it."""
    axes = charts.new_axes("Year", y_label, height=3.2)
    axes.stairs(counts, np.append(counts.index, counts.index[-1] + 1) - 0.5, fill=True, alpha=0.6)
    for regime in regimes:
        ends = regime.index[0] - 0.5, regime.index[-1] + 0.5
        axes.plot(ends, [regime.mean()] * 2, color=VERMILION)
    axes.locator_params(integer=True)
    return axes


def _thinned(n: int) -> np.ndarray:
    """Positions in a sorted sample, evenly spaced in the logarithm of the rank from the top."""
    if n <= _MAX_POINTS:
        return np.arange(n)
    return np.unique(n - np.geomspace(1, n, _MAX_POINTS).round().astype(int))
