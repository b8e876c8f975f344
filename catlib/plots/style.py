"""The one plot style of every study, with colour-blind-safe colours."""

from typing import Any

import matplotlib as mpl
import matplotlib.style
from cycler import cycler
from matplotlib import font_manager, ticker
from matplotlib.axis import Axis
from matplotlib.figure import Figure

from catlib.formats import compact, number

# Okabe and Ito's palette.
BLUE, VERMILION, GREEN, ORANGE = "#0072B2", "#D55E00", "#009E73", "#E69F00"
PURPLE, SKY, BLACK, GREY = "#CC79A7", "#56B4E9", "#222222", "#808080"
COLOURS = (BLUE, VERMILION, GREEN, ORANGE, PURPLE, SKY, BLACK, GREY)
SEQUENTIAL, DIVERGING = "viridis", "RdBu_r"
WIDTH, HEIGHT = 7.0, 3.9

# For users' labels in Chinese, Japanese and Korean, on Linux, Windows and macOS.
_OTHER_SCRIPTS = (
    *("Noto Sans CJK JP", "IPAGothic", "Yu Gothic", "Microsoft YaHei", "Malgun Gothic"),
    *("Hiragino Sans", "Arial Unicode MS"),
)

_SETTINGS: dict[str, Any] = {
    "figure.figsize": (WIDTH, HEIGHT),
    "figure.constrained_layout.use": True,
    "font.size": 11,
    "axes.prop_cycle": cycler(color=COLOURS),
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": "#666666",
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.titlesize": 11,
    "axes.titlelocation": "left",
    "axes.formatter.useoffset": False,
    "grid.color": "#E6E6E6",
    "image.cmap": SEQUENTIAL,
    "legend.fontsize": 10,
    "legend.edgecolor": "none",
    "legend.framealpha": 0.85,
    "lines.linewidth": 1.8,
    "lines.markersize": 5,
    # Labels hold money and users' names, so `$` never starts a formula.
    "text.parse_math": False,
}


def use_style() -> None:
    installed = {font.name for font in font_manager.fontManager.ttflist}
    fonts = ["DejaVu Sans", *(name for name in _OTHER_SCRIPTS if name in installed)]
    mpl.style.use(["default", _SETTINGS, {"font.family": fonts}])


def tidy_ticks(figure: Figure) -> None:
    """Write default ticks as 0.01, 100 and 2M, with no powers of ten or offsets."""
    for axes in figure.axes:
        for axis in (axes.xaxis, axes.yaxis):
            formatter = axis.get_major_formatter()
            if isinstance(formatter, ticker.LogFormatter):
                _tidy_log_axis(axis)
            elif type(formatter) is ticker.ScalarFormatter and _largest(axis) >= 1e4:
                axis.set_major_formatter(ticker.FuncFormatter(_short))


def _tidy_log_axis(axis: Axis) -> None:
    low, high = sorted(axis.get_view_interval())
    if axis.get_scale() == "log":
        axis.set_minor_locator(ticker.NullLocator())
        is_narrow = axis is axis.axes.xaxis and axis.axes.get_position().width < 0.5
        if high < (30 if is_narrow else 300) * low and isinstance(
            axis.get_major_locator(), ticker.LogLocator
        ):
            few_decades = ticker.LogLocator(subs=(1, 2, 5))
            axis.set_major_locator(few_decades if high > 6 * low else ticker.AutoLocator())
    axis.set_major_formatter(ticker.FuncFormatter(_short))
    axis.set_minor_formatter(ticker.NullFormatter())


def _largest(axis: Axis) -> float:
    return float(max(abs(end) for end in axis.get_view_interval()))


def _short(value: float, _position: int | None = None) -> str:
    if value and not 1e-5 <= abs(value) < 1e15:
        return f"{value:g}"
    text = compact(value, 5) if abs(value) >= 1e4 else number(value, 5)
    digits = text.rstrip("kMbtn")
    return (digits.rstrip("0").rstrip(".") if "." in digits else digits) + text[len(digits) :]
