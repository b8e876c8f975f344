"""Everyday charts. Each returns its axes, to draw more on or to pass to `Report.figure`."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib import ticker
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from catlib.plots.style import BLACK, COLOURS, DIVERGING, GREY, HEIGHT, SEQUENTIAL, WIDTH

_DASHES = ("-", "--", "-.", ":")


def panels(rows: int = 1, columns: int = 2, height: float | None = None, **sharing: Any) -> Any:
    """A flat array of axes in one figure. More than two columns do not read on a phone."""
    figure = Figure(figsize=(WIDTH, height or 0.5 + 2.9 * rows))
    return figure.subplots(rows, columns, squeeze=False, **sharing).ravel()


def new_axes(
    x_label: str = "",
    y_label: str = "",
    *,
    axes: Axes | None = None,
    title: str = "",
    log: str = "",
    percent: str = "",
    height: float = HEIGHT,
) -> Axes:
    """Labelled axes. `log` and `percent` name the axes they apply to: "x", "y" or "xy".

    Every chart below takes these keywords; `axes` draws on existing axes.
    """
    axes = axes or Figure(figsize=(WIDTH, height)).subplots()
    for name, axis, label in (("x", axes.xaxis, x_label), ("y", axes.yaxis, y_label)):
        if label:
            axis.set_label_text(label)
        if name in log:
            axes.set(**{f"{name}scale": "log"})
            axis.set_minor_locator(ticker.NullLocator())
        if name in percent:
            axis.set_major_formatter(ticker.FuncFormatter(lambda v, _: f"{round(100 * v, 8):g}%"))
    if title:
        axes.set_title(title)
    return axes


def lines(
    curves: pd.DataFrame | pd.Series | Mapping[str, pd.Series],
    x_label: str,
    y_label: str,
    *,
    bands: Mapping[Any, tuple[ArrayLike, ArrayLike]] | None = None,
    markers: bool = False,
    steps: bool = False,
    **layout: Any,
) -> Axes:
    """One line for each series, against its index. `bands` maps a name to its (low, high)."""
    axes = new_axes(x_label, y_label, **layout)
    named: Any = {curves.name: curves} if isinstance(curves, pd.Series) else curves
    for order, (name, curve) in enumerate(named.items()):
        (line,) = axes.plot(
            curve.index,
            curve.to_numpy(),
            label=_label(name),
            linestyle=_DASHES[order % len(_DASHES)],
            marker="o" if markers else "",
            drawstyle="steps-post" if steps else "default",
        )
        if bands and name in bands:
            low, high = (np.asarray(edge, dtype=float) for edge in bands[name])
            axes.fill_between(curve.index, low, high, color=line.get_color(), alpha=0.18, lw=0)
    return legend(axes)


def scatter(
    x: ArrayLike,
    y: ArrayLike,
    x_label: str,
    y_label: str,
    *,
    label: str | None = None,
    diagonal: bool = False,
    **layout: Any,
) -> Axes:
    """Points, fainter as they get more numerous. `diagonal` adds the line of equality."""
    axes = new_axes(x_label, y_label, **layout)
    size, alpha = (2.5, 0.35) if np.size(x) > 500 else (5, 0.85)
    axes.plot(x, y, "o", markersize=size, alpha=alpha, markeredgewidth=0, label=_label(label))
    if diagonal:
        ends = (np.nanmin(np.asarray(x)), np.nanmax(np.asarray(x)))
        axes.plot(ends, ends, color=GREY, linewidth=1)
    return legend(axes)


def bars(
    values: pd.DataFrame | pd.Series,
    value_label: str,
    *,
    errors: pd.DataFrame | pd.Series | None = None,
    **layout: Any,
) -> Axes:
    """Horizontal bars, one group for each row. `errors` are the half-widths of whiskers."""
    frame = pd.DataFrame(values)
    rows, columns = frame.shape
    layout.setdefault("height", min(9.0, 1.1 + rows * (0.16 + 0.14 * columns)))
    axes = new_axes(value_label, **layout)
    thickness = 0.8 / columns
    for order, (name, column) in enumerate(frame.items()):
        axes.barh(
            np.arange(rows) + (order - (columns - 1) / 2) * thickness,
            column.to_numpy(),
            thickness,
            xerr=None if errors is None else pd.DataFrame(errors).iloc[:, order].to_numpy(),
            label=_label(name) if columns > 1 else None,
            error_kw={"ecolor": BLACK, "elinewidth": 1, "capsize": 2},
        )
    axes.set_yticks(range(rows), [str(name) for name in frame.index])
    axes.set_ylim(rows - 0.4, -0.6)
    axes.grid(False, axis="y")
    return legend(axes)


def histogram(
    samples: Mapping[str, ArrayLike] | ArrayLike,
    x_label: str,
    y_label: str = "Count",
    *,
    bins: int | Sequence[float] = 40,
    **layout: Any,
) -> Axes:
    """One sample filled, or several named ones outlined, on common bins."""
    axes = new_axes(x_label, y_label, **layout)
    named: Mapping[Any, Any] = samples if isinstance(samples, Mapping) else {None: samples}
    edges = np.histogram_bin_edges(np.concatenate([np.ravel(s) for s in named.values()]), bins)
    for order, (name, sample) in enumerate(named.items()):
        axes.stairs(
            np.histogram(sample, edges)[0],
            edges,
            fill=len(named) == 1,
            label=_label(name),
            color=COLOURS[order % len(COLOURS)],
            linewidth=1.6,
        )
    return legend(axes)


def heatmap(
    matrix: pd.DataFrame,
    colour_label: str,
    *,
    limits: tuple[float | None, float | None] = (None, None),
    diverging: bool = False,
    cell_format: str | None = None,
    x_label: str = "",
    y_label: str = "",
    **layout: Any,
) -> Axes:
    """A labelled matrix. `cell_format`, such as ".2f", writes each value in its cell."""
    layout.setdefault("height", 5.4)
    axes = new_axes(x_label, y_label, **layout)
    values = matrix.to_numpy(dtype=float)
    colours = DIVERGING if diverging else SEQUENTIAL
    image = axes.imshow(values, colours, aspect="auto", vmin=limits[0], vmax=limits[1])
    axes.figure.colorbar(image, ax=axes, label=colour_label, shrink=0.85)
    columns = [str(name) for name in matrix.columns]
    slant: dict[str, Any] = {"rotation": 45, "ha": "right"} if len("".join(columns)) > 48 else {}
    axes.set_xticks(range(len(columns)), columns, **slant)
    axes.set_yticks(range(len(matrix)), [str(name) for name in matrix.index])
    axes.grid(False)
    for row, column in np.argwhere(np.isfinite(values)) if cell_format else []:
        is_dark = np.dot(image.to_rgba(values[row, column])[:3], (0.3, 0.59, 0.11)) < 0.55
        text = format(values[row, column], cell_format or "")
        style: dict[str, Any] = {"size": 8, "color": "white" if is_dark else BLACK}
        axes.text(column, row, text, ha="center", va="center", in_layout=False, **style)
    return axes


def mark(axes: Axes, label: str, *, x: float | None = None, y: float | None = None) -> Axes:
    """A labelled reference line, upright at `x` or level at `y`."""
    line: dict[str, Any] = {"color": GREY, "linewidth": 1, "linestyle": "--"}
    text: dict[str, Any] = {"textcoords": "offset points", "size": 9, "color": "#444444"}
    text["bbox"] = {"facecolor": "white", "alpha": 0.75, "linewidth": 0, "pad": 1}
    if x is not None:
        axes.axvline(x, **line)
        place = axes.get_xaxis_transform()
        axes.annotate(label, (x, 1), (3, -3), place, rotation=90, va="top", **text)
    if y is not None:
        axes.axhline(y, **line)
        axes.annotate(label, (1, y), (-3, 3), axes.get_yaxis_transform(), ha="right", **text)
    return axes


def legend(axes: Axes) -> Axes:
    """Add or refresh the legend, when there is more than one thing to tell apart."""
    count = len(axes.get_legend_handles_labels()[0])
    if count > 1:
        axes.legend(ncols=1 + (count > 5))
    return axes


def _label(name: object) -> str | None:
    # Matplotlib leaves a label that starts with "_" out of the legend.
    return None if name is None else ("\u200b" * str(name).startswith("_")) + str(name)
