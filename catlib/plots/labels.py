"""Names beside points, placed so that they cover each other as little as they can."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patheffects import withStroke
from matplotlib.transforms import Bbox

from catlib.stats.arrays import FloatArray

_FONT_POINTS = 8.0
_LETTER_WIDTH = 0.58 * _FONT_POINTS
_DIRECTIONS = [(1, 0), (-1, 0), (0, 1), (0, -1), (1, 1), (-1, 1), (1, -1), (-1, -1)]
_REACHES_POINTS = (6.0, 18.0, 32.0)
_HORIZONTAL = {-1: "right", 0: "center", 1: "left"}
_VERTICAL = {-1: "top", 0: "center", 1: "bottom"}


def label_points(ax: Axes, x: FloatArray, y: FloatArray, labels: Sequence[str]) -> None:
    """Write each label in the freest place near its point, with a line to it when far."""
    to_points = 72 / ax.figure.dpi
    anchors = ax.transData.transform(np.column_stack([x, y])) * to_points
    frame = Bbox(ax.bbox.get_points() * to_points)
    taken = [Bbox([anchor - 4, anchor + 4]) for anchor in anchors]
    places = [(reach, *way) for reach in _REACHES_POINTS for way in _DIRECTIONS]
    for point, anchor, label in zip(zip(x, y, strict=True), anchors, labels, strict=True):
        boxes = [_box(anchor, label, *place) for place in places]
        best = int(np.argmin([_covered(box, taken, frame) for box in boxes]))
        taken.append(boxes[best])
        _write(ax, label, point, *places[best])


def _box(anchor: FloatArray, label: str, reach: float, right: int, up: int) -> Bbox:
    half = np.array([len(label) * _LETTER_WIDTH, _FONT_POINTS * 1.2]) / 2
    centre = anchor + np.array([right, up]) * (reach + half)
    return Bbox([centre - half, centre + half])


def _covered(box: Bbox, taken: list[Bbox], frame: Bbox) -> float:
    """The area of `box` that lies on something else or outside the frame."""
    others = np.array([other.get_points() for other in [frame, *taken]])
    sides = np.minimum(others[:, 1], box.max) - np.maximum(others[:, 0], box.min)
    shared = np.maximum(sides, 0).prod(axis=1)
    return round(float(box.width * box.height - shared[0] + shared[1:].sum()), 3)


def _write(
    ax: Axes, label: str, point: tuple[float, float], reach: float, right: int, up: int
) -> None:
    leader = {"arrowstyle": "-", "linewidth": 0.5, "color": "0.3", "shrinkA": 0}
    ax.annotate(
        label,
        point,
        xycoords=ax.transData,
        xytext=(right * reach, up * reach),
        textcoords="offset points",
        ha=_HORIZONTAL[right],
        va=_VERTICAL[up],
        fontsize=_FONT_POINTS,
        parse_math=False,
        path_effects=[withStroke(linewidth=2, foreground="white")],
        arrowprops=leader if reach > _REACHES_POINTS[0] else None,
        zorder=8,
    )
