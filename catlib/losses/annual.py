"""From occurrences to one row a year."""

from collections.abc import Hashable, Iterable, Mapping

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from catlib.limits import check_limit
from catlib.losses.years import YearLossTable
from catlib.stats.arrays import FloatArray

MAX_LABELS = 200
MAX_ANNUAL_FIGURES = 250_000_000


def losses_by(years: YearLossTable, labels: ArrayLike) -> pd.DataFrame:
    """Each occurrence's loss, a column for each label. `labels` names each group of the table."""
    code, names = pd.factorize(np.asarray(labels))
    check_limit("perils or lines", len(names), MAX_LABELS)
    if len(names) == 1:
        return pd.DataFrame({names[0]: years.loss})
    return pd.DataFrame({name: years.loss_in(code == k) for k, name in enumerate(names)})


def annual_figures(years: YearLossTable, amounts: Mapping[tuple[Hashable, ...], ArrayLike]) -> dict:
    """Each year's total and maximum of each amount, keyed by ("total" or "maximum", *its key)."""
    figures: dict[tuple[Hashable, ...], FloatArray] = {}
    for key, amount in amounts.items():
        values = np.asarray(amount, dtype=float)
        figures["total", *key] = years.annual_total(values)
        figures["maximum", *key] = years.annual_maximum(values)
    return figures


def join_years(blocks: Iterable[dict], n_years: int) -> pd.DataFrame:
    """Blocks of `annual_figures` as one frame, with a column level for each part of the keys."""
    start = 0
    columns: dict[tuple, FloatArray] = {}
    for block in blocks:
        if not columns:
            check_limit("annual figures (lower n_years)", n_years * len(block), MAX_ANNUAL_FIGURES)
            columns = {key: np.empty(n_years) for key in sorted(block)}
        for key, values in block.items():
            columns[key][start : start + len(values)] = values
        start += len(values)
    return pd.DataFrame(columns, copy=False)
