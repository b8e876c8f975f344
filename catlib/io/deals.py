"""Past cat bond deals: the expected loss and the spread of each."""

import logging
import re
from pathlib import Path

import numpy as np

from catlib.finance.bond_market import MIN_DEALS, Deals
from catlib.formats import counted
from catlib.io.table import DEFAULT_OPTIONS, Column, ReadOptions, Table, read_table
from catlib.stats.arrays import FloatArray

log = logging.getLogger(__name__)

_COLUMNS = (
    Column("expected_loss", aliases=("el", "perte attendue", "el bps", "expected loss bps")),
    Column("spread", aliases=("premium spread", "risk spread", "risk margin", "spread bps")),
)


def read_deals(path: str | Path, options: ReadOptions = DEFAULT_OPTIONS) -> Deals:
    """Both figures are fractions, unless a cell or its header says % or basis points."""
    table = read_table(path, _COLUMNS, options, min_rows=MIN_DEALS)
    expected_loss, spread = _fractions(table, "expected_loss"), _fractions(table, "spread")
    below = spread < expected_loss
    if below.mean() > 0.5:
        table.require(~below, "spread", "a spread above the expected loss, in the same unit")
    if below.any():
        log.warning(
            f"In {table.name} the spread is below the expected loss for "
            f"{counted(int(below.sum()), 'deal')} ({table.describe_rows(below)}), which were kept."
        )
    return Deals(expected_loss, spread)


def _fractions(table: Table, column: str) -> FloatArray:
    stated = f"{table.headers[column]} {table.unit(column)}"
    in_points = re.search(r"(?<![a-z])(bps?|pb|basis points?)(?![a-z])", stated, re.IGNORECASE)
    values = np.asarray(table[column], dtype=float) / (1e4 if in_points else 1)
    expectation = 'a fraction from 0 to 1 (write 7.5%, or put "(%)" or "(bps)" in the header)'
    table.require((values >= 0) & (values < 1), column, expectation)
    return values
