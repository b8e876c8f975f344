"""Figures of dependence between regions."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from catlib.plots.style import BLUE, DIVERGING, GREY, VERMILION, WIDTH
from catlib.stats.arrays import FloatArray

_MOST_LABELS = 16


def correlation_panels(matrices: Mapping[str, pd.DataFrame]) -> Figure:
    """Matrices of the same regions, two abreast, on one colour scale from -1 to 1."""
    rows = -(-len(matrices) // 2)
    figure = Figure(figsize=(WIDTH, 0.8 + 2.7 * rows))
    panels = figure.subplots(rows, 2, squeeze=False).ravel()
    for order, (title, matrix) in enumerate(matrices.items()):
        axes = panels[order]
        image = axes.imshow(matrix.to_numpy(), DIVERGING, aspect="auto", vmin=-1, vmax=1)
        names = list(matrix.index)
        ticks = range(0, len(names), -(-len(names) // _MOST_LABELS))
        labels = [_shortened(names[k]) for k in ticks]
        across, down = order >= len(matrices) - 2, order % 2 == 0
        axes.set_xticks(ticks if across else [], labels if across else [], rotation=90, size=9)
        axes.set_yticks(ticks if down else [], labels if down else [], size=9)
        axes.set_title(title)
        axes.grid(False)
    for axes in panels[len(matrices) :]:
        axes.remove()
    figure.colorbar(image, ax=panels[: len(matrices)], label="Correlation", shrink=0.7)
    return figure


def rank_scatters(data: Mapping[str, FloatArray], models: Mapping[str, FloatArray]) -> Figure:
    """Pairs on the unit square, three abreast: those of the data first, in their own colour."""
    samples = {**data, **models}
    rows = -(-len(samples) // 3)
    figure = Figure(figsize=(WIDTH, 2.4 * rows))
    panels = figure.subplots(rows, 3, squeeze=False).ravel()
    for axes, (title, pairs) in zip(panels, samples.items(), strict=False):
        colour = VERMILION if title in data else BLUE
        size = 2.2 if len(pairs) > 200 else 5
        axes.plot(*np.transpose(pairs), "o", ms=size, alpha=0.5, mew=0, color=colour)
        axes.set(xlim=(0, 1), ylim=(0, 1), xticks=[], yticks=[], title=title)
        axes.spines[:].set(visible=True, color=GREY)
    for axes in panels[len(samples) :]:
        axes.remove()
    return figure


def _shortened(name: str) -> str:
    return name if len(name) <= 16 else name[:15] + "…"
