"""Rows of the published-against-reproduced table."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, Literal, get_args

import pandas as pd
from markupsafe import Markup

from catlib import formats
from catlib.templating import fragment

Figure = float | str
Status = Literal["reproduced", "not reproduced", "misprint", "comparable", "illustration"]


@dataclass(frozen=True)
class Comparison:
    label: str
    status: Status
    published: Figure
    ours: Figure
    unit: str
    note: str
    shown: Callable[[Any], str] | None
    standard_error: float | None = None

    @property
    def gap(self) -> float:
        """Ours over the published figure, less one; NaN when there is no such ratio."""
        if isinstance(self.published, str) or isinstance(self.ours, str) or self.published == 0:
            return float("nan")
        return self.ours / self.published - 1

    def show(self, value: Figure) -> str:
        if isinstance(value, str):
            return value
        if self.shown:
            return self.shown(value)
        decimals = _decimals(self.published)
        if decimals is None or self.unit in {"probability", "share", "fraction"}:
            return formats.quantity(value, self.unit)
        # Both figures take the digits that the publication prints, and ours at least three.
        printed = f"{value:,.{decimals}f}".replace("-", "−")
        usual = formats.number(value)
        best = printed if value == self.published else max(usual, printed, key=len)
        return formats.quantity(value, self.unit).replace(usual, best)


def comparisons_html(rows: Iterable[Comparison]) -> Markup:
    rows = list(rows)
    cells = [
        (
            fragment("noted", row.label, row.note),
            row.show(row.published),
            fragment(
                "noted", row.show(row.ours), row.standard_error and _error(row, row.standard_error)
            ),
            formats.percent(row.gap, signed=True),
            fragment("status", row.status),
        )
        for row in rows
    ]
    header = ["Figure", "Published", "Ours", "Gap", "Status"]
    kinds = ["long", "figure", "figure", "number", "text"]
    key = fragment("status_key", {row.status for row in rows})
    return fragment("table", header, cells, kinds, stacked=True) + key


def comparisons_frame(rows: Iterable[Comparison]) -> pd.DataFrame:
    names = ["label", "status", "published", "ours", "standard_error", "gap", "unit", "note"]
    return pd.DataFrame([[getattr(row, name) for name in names] for row in rows], columns=names)


def _error(row: Comparison, standard_error: float) -> str:
    rounded = float(f"{standard_error:.2g}")
    shown = row.shown(rounded) if row.shown else formats.quantity(rounded, row.unit)
    return f"± {shown}"


def _decimals(printed: Figure) -> int | None:
    if isinstance(printed, str):
        return None
    return next((places for places in range(9) if round(printed, places) == printed), None)


def _judged(
    ours: Figure | None,
    standard_error: float | None,
    *,
    label: str,
    published: Figure,
    unit: str,
    status: Any = "comparable",
    tolerance: float | None = None,
    note: str = "",
) -> Comparison:
    """The row for an entry of a published file. A `tolerance` has to bear its status out."""
    if status not in get_args(Status):
        raise ValueError(f"{label}: the status is one of {get_args(Status)}, not {status!r}.")
    if status == "reproduced" or tolerance is not None:
        agrees = ours == published or abs(ours - published) <= (tolerance or 0)  # type: ignore
        if agrees != (status == "reproduced"):
            raise ValueError(f"{label}: {ours} against {published} ± {tolerance} is not {status}.")
    ours = formats.MISSING if ours is None else ours
    return Comparison(label, status, published, ours, unit, note, None, standard_error or None)
