"""Rows of the published-against-reproduced table."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, Literal

import pandas as pd
from markupsafe import Markup

from catlib import formats
from catlib.templating import fragment

Figure = float | str


@dataclass(frozen=True)
class Comparison:
    label: str
    status: Literal["reproduced", "comparable", "misprint"]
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
    return fragment("table", header, cells, kinds, stacked=True)


def comparisons_frame(rows: Iterable[Comparison]) -> pd.DataFrame:
    names = ["label", "status", "published", "ours", "standard_error", "gap", "unit", "note"]
    return pd.DataFrame([[getattr(row, name) for name in names] for row in rows], columns=names)


def _error(row: Comparison, standard_error: float) -> str:
    shown = row.shown(standard_error) if row.shown else formats.quantity(standard_error, row.unit)
    return f"± {shown}"


def _decimals(printed: Figure) -> int | None:
    if isinstance(printed, str):
        return None
    return next((places for places in range(9) if round(printed, places) == printed), None)
