"""Totals rows, told by their label, their place and their arithmetic.

"Total" is also a company and "Somme" a department, so a label alone never drops a row.
"""

import re
from collections import Counter
from collections.abc import Mapping
from functools import cached_property

import numpy as np

from catlib.io._parsing.cells import Block, Cells, matches, to_numpy
from catlib.io._parsing.columns import Column, fold
from catlib.io._parsing.numbers import read_numbers
from catlib.stats.arrays import BoolArray, FloatArray

_TOTAL = r"^\W*((grand|sub|sous)[- ]?)?(tot|totals?|totale|totaux|sum)\b|\btotals?\W*$"
_LABEL = rf"{_TOTAL}|^\W*(somme|cumul|ensemble|overall|all|tous|toutes|average|mean|moyenne)\b"
# These close a table only after a total: alone, "Max" is a hurricane.
_STATISTIC = (
    r"^(m(ax|in)(imum)?|m[eé]diane?|count|nombre|aal|st(d|andard)\.? ?dev\w*|[eé]cart.type)\W*$"
)
_SURE = re.compile(r"(grand|sub|sous)?(totals?|totaux|sum)(general|global)?|average|mean|moyenne")
_ROUNDED, _NEARLY, _EXACTLY = 5e-3, 1e-4, 1e-9  # shares by which a sum may be off
_MIN_ROWS_WITHOUT_A_CLUE = 5
_MAX_CLOSING_ROWS = 5


class Totals:
    """Looks for totals among rows that all hold something."""

    def __init__(self, block: Block, declared: Mapping[int, Column]) -> None:
        self._block, self._declared = block, declared
        self._last = len(block.rows) - 1
        self._labels = self._find_labels()
        self._uses = Counter(label for _, label in self._labels.values())

    def find(self) -> tuple[BoolArray, BoolArray]:
        """The totals rows, and the rows that are labelled as totals but do not add up."""
        totals, doubts = np.zeros((2, self._last + 1), bool)
        start = 0
        for position, (_, label) in self._labels.items():
            if self._is_labelled_total(position, start, totals):
                totals[position], start = True, position + 1
            elif re.search(_TOTAL, label, re.IGNORECASE) and self._is_leading(position):
                doubts[position] = not self._has(position, "degrees")
        if self._last not in self._labels:
            totals[-1] = self._is_unlabelled_total(~totals[:-1])
        return totals, doubts

    def _find_labels(self) -> dict[int, tuple[int, str]]:
        """By row: the first column that holds a word for a total, and its text."""
        found: dict[int, tuple[int, str]] = {}
        for where, cells in reversed(list(enumerate(self._block.columns))):
            if cells.plain is None:
                encoded = cells.text.dictionary_encode()
                labelled = matches(encoded.dictionary, f"{_LABEL}|{_STATISTIC}")
                rows = np.flatnonzero(labelled[to_numpy(encoded.indices)])
                if len(rows) <= (len(cells) + 1) // 2 < len(cells):  # on most rows it is a category
                    labels = zip(rows.tolist(), cells.text.take(rows).to_pylist(), strict=True)
                    found.update({row: (where, label) for row, label in labels})
        if self._ends_in_a_word():
            found.setdefault(self._last, (0, self._block.columns[0].at(self._last)))
        return dict(sorted(found.items()))

    def _ends_in_a_word(self) -> bool:
        """Under a first column of numbered rows, any word may label a total."""
        first = self._block.columns[0]
        if self._last < 2 or (0 in self._declared and self._declared[0].kind != "text"):
            return False
        is_word = not re.search(r"\d|^$", first.at(self._last))
        return is_word and Cells(first.values[:-1]).plain is not None

    def _is_labelled_total(self, position: int, start: int, totals: BoolArray) -> bool:
        where, label = self._labels[position]
        sure, leading = bool(_SURE.fullmatch(fold(label))), self._is_leading(position)
        says_total = bool(re.search(_TOTAL, label, re.IGNORECASE))
        gaps, closing = self._gaps[position], self._is_closing(position)
        if closing and totals[position - 1] and re.match(_STATISTIC, label, re.IGNORECASE):
            return True
        if where in self._declared and self._declared[where].kind != "text":
            return sure or leading
        if not sure and self._has(position, "degrees"):
            return False
        if leading and sure and (gaps or (closing and self._uses[label] == 1)):
            return True
        if leading and closing and gaps and says_total:
            return True
        tolerance = _ROUNDED if sure or gaps or (closing and says_total) else _EXACTLY
        above = self._adds_up(position, self._running[position] - self._running[start], tolerance)
        if position - start == 1:  # one row above: a subtotal then repeats it whole
            return says_total and bool(above.any() and above[self._present(position)].all())
        if position == 0 or closing:
            rest = ~totals & (np.arange(len(totals)) != position)
            above |= self._adds_up(position, self._amounts[rest].sum(axis=0), tolerance)
        return bool(above.any())

    def _is_unlabelled_total(self, above: BoolArray) -> bool:
        """Every figure of the last row is the sum of its column."""
        if above.sum() < 2 or self._has(self._last, "date"):
            return False
        found = named = False
        for where, cells in enumerate(self._block.columns):
            if cells.blank[-1]:
                continue
            if not np.isfinite((figures := self._figures(where))[-1]).all():
                if where in self._declared and self._declared[where].kind == "year":
                    return False
                named = True
            elif figures[-1].any():
                if not self._ends_in_its_sum(figures[:-1][above], figures[-1], named):
                    return False
                found = True
        return found and (above.sum() >= _MIN_ROWS_WITHOUT_A_CLUE or (self._gaps[-1] and not named))

    def _ends_in_its_sum(self, above: FloatArray, last: FloatArray, named: bool) -> bool:
        # A list that doubles from row to row also ends close to the sum of the rest.
        rising = bool((np.diff(above[:, 0]) >= 0).all())
        tolerance = _ROUNDED if self._gaps[-1] and not named else _EXACTLY if rising else _NEARLY
        return bool((np.abs(np.nansum(above, axis=0) - last) <= tolerance * np.abs(last)).any())

    def _is_leading(self, position: int) -> bool:
        before = self._block.columns[: self._labels[position][0]]
        return all(cells.blank[position] for cells in before)

    def _is_closing(self, position: int) -> bool:
        later = range(position + 1, self._last + 1)
        return len(later) < _MAX_CLOSING_ROWS and all(row in self._labels for row in later)

    def _has(self, position: int, kind: str) -> bool:
        columns = (where for where, column in self._declared.items() if column.kind == kind)
        return any(not self._block.columns[where].blank[position] for where in columns)

    def _present(self, position: int) -> BoolArray:
        return (self._amounts[position] != 0).any(axis=-1)

    def _adds_up(self, position: int, sums: FloatArray, tolerance: float) -> BoolArray:
        row = self._amounts[position]
        close = np.abs(sums - row) <= tolerance * np.abs(row)
        return close.any(axis=-1) & self._present(position)

    def _figures(self, where: int) -> FloatArray:
        """A column under both decimal marks, since the mark is not settled yet."""
        cells = self._block.columns[where]
        if where in self._declared and not self._declared[where].is_numeric:
            return np.full((len(cells), 2), np.nan)
        numbers = read_numbers(cells)
        figures = np.column_stack([numbers.values("."), numbers.values(",")])
        return np.where(np.abs(figures) < 1e100, figures, np.nan)

    @cached_property
    def _amounts(self) -> FloatArray:
        """Rows by columns by decimal mark, for the columns worth adding up."""
        declared = [p for p, col in self._declared.items() if col.kind in ("number", "money")]
        others = [p for p in range(len(self._block.columns)) if p not in self._declared]
        columns = [self._figures(where) for where in declared or others or self._declared]
        return np.nan_to_num(np.stack(columns, axis=1))

    @cached_property
    def _running(self) -> FloatArray:
        return np.concatenate([0 * self._amounts[:1], np.cumsum(self._amounts, axis=0)])

    @cached_property
    def _gaps(self) -> BoolArray:
        """Rows that leave empty a column which the rows with no label all fill."""
        unlabelled = np.ones(self._last + 1, bool)
        unlabelled[[*self._labels, self._last]] = False
        gaps = np.zeros(self._last + 1, bool)
        for cells in self._block.columns:
            if unlabelled.any() and not cells.blank[unlabelled].any():
                gaps |= cells.blank
        return gaps
