"""Rows that are not data: empty ones, repeated headers, notes and totals."""

import re
from collections.abc import Mapping, Sequence

import numpy as np
import pyarrow.compute as pc

from catlib.io._parsing.cells import Block, matches, to_numpy
from catlib.io._parsing.columns import Column, fold
from catlib.io._parsing.layout import is_value
from catlib.io._parsing.numbers import read_numbers
from catlib.stats.arrays import BoolArray, FloatArray

# "Total" is also a company and "Somme" a department, so a label alone does not drop a row.
_LABEL = (
    r"^\W*((grand|sub|sous)[- ]?)?(totals?|totale|totaux|sum|somme|cumul|ensemble|overall|all"
    r"|tous|toutes|average|mean|moyenne)\b|\btotals?\W*$"
)
_SURE_LABEL = re.compile(r"(grand|sub|sous)?(totals?|totaux|sum)(general|global)?")
_NOTE = re.compile(r"[#*(©]|(sources?|notes?|nb)\b|.*:|(\S+\s+){3}", re.IGNORECASE)
_LABELLED_TOLERANCE = 5e-3  # the rows may be rounded for display
_UNLABELLED_TOLERANCE = 1e-5
_MIN_ROWS_FOR_BARE_TOTAL = 5


def find_non_data(
    block: Block, headers: Sequence[str], declared: Mapping[int, Column]
) -> dict[str, BoolArray]:
    """Masks of the rows to drop, by what they are."""
    filled = sum((~cells.blank).astype(np.int32) for cells in block.columns)
    found = {"empty row": np.asarray(filled == 0)}
    found["repeated header"] = _repeated_headers(block, headers)
    found["note"] = _notes(block, np.asarray(filled), declared)
    data = ~np.logical_or.reduce(list(found.values()))
    found["totals row"] = np.zeros(len(data), bool)
    if data.any():
        found["totals row"][data] = _totals(block.keep(data), declared)
    return found


def _repeated_headers(block: Block, headers: Sequence[str]) -> BoolArray:
    same = np.ones(len(block.rows), bool)
    for cells, header in zip(block.columns, headers, strict=True):
        if header and same.any():
            same &= False if cells.numeric else to_numpy(pc.equal(cells.text, header))
    return same


def _notes(block: Block, filled: np.ndarray, declared: Mapping[int, Column]) -> BoolArray:
    """Comment lines anywhere, and lines of prose under the table."""
    first = block.columns[0]
    notes = np.zeros(len(filled), bool)
    if first.plain is None:
        notes = matches(first.text, r"^#(\s|$)") & (filled < max(2, np.median(filled)))
    after_gap = np.logical_or.accumulate(filled == 0)
    for position in range(len(filled) - 1, 0, -1):
        if filled[position] == 0 or notes[position]:
            continue
        cells = [cell for cell in block.record(position) if cell]
        if not _is_note(cells, np.median(filled[filled > 0]), after_gap[position]):
            break
        if any(is_value(block.columns[p].at(position)) for p in declared):
            break
        notes[position] = True
    return notes


def _is_note(cells: Sequence[str], usual_width: float, after_gap: bool) -> bool:
    if is_value(cells[0]):
        return False
    if re.match(r"(sources?|notes?)\s*:", cells[0], re.IGNORECASE):
        return True
    if len(cells) >= usual_width:
        return len(cells) == 1 and after_gap and bool(_NOTE.match(cells[0]))
    return bool(_NOTE.match(cells[0])) or (after_gap and len(cells) == 1)


def _totals(block: Block, declared: Mapping[int, Column]) -> BoolArray:
    totals = np.zeros(len(block.rows), bool)
    labels = _labels(block)
    gaps = _has_gaps(block)
    last = len(totals) - 1
    bare = not any(
        not block.columns[p].blank[last] for p, column in declared.items() if not column.is_numeric
    )
    if not labels and not (gaps[last] or (bare and len(block.columns[0]) < 2**17)):
        return totals
    figures = _figures(block, declared)
    start = 0
    for position, where in labels.items():
        closing = all(later in labels for later in range(position + 1, min(last, position + 5) + 1))
        odd = gaps[position] or closing
        spans = [figures[start:position], figures[:position][~totals[:position]]][: 1 + closing]
        if _is_total(block, position, where, declared.get(where), odd, spans, figures[position]):
            totals[position], start = True, position + 1
    if last not in labels:
        totals[last] = _is_bare_total(figures[:last][~totals[:last]], figures[last], gaps[last])
    return totals


def _labels(block: Block) -> dict[int, int]:
    """The rows that hold a word for a total, each with the column it is in."""
    found: dict[int, int] = {}
    for where, cells in reversed(list(enumerate(block.columns))):
        if cells.plain is None:
            encoded = cells.text.dictionary_encode()
            rows = np.flatnonzero(matches(encoded.dictionary, _LABEL)[to_numpy(encoded.indices)])
            if 2 * len(rows) <= len(cells) + 1:  # on most rows, the word is a category
                found.update(dict.fromkeys(rows.tolist(), where))
    return dict(sorted(found.items()))


def _has_gaps(block: Block) -> BoolArray:
    """Rows that leave empty a column which nearly all others fill."""
    gaps = np.zeros(len(block.rows), bool)
    for cells in block.columns:
        if cells.blank.sum() <= max(1, len(cells) // 4) and len(cells) > 2:
            gaps |= cells.blank
    return gaps


def _figures(block: Block, declared: Mapping[int, Column]) -> FloatArray:
    """Rows by columns by decimal mark, since the mark is not settled yet."""
    figures = np.full((len(block.rows), len(block.columns), 2), np.nan)
    for where, cells in enumerate(block.columns):
        column = declared.get(where)
        if column is None or column.kind in ("number", "money", "integer"):
            numbers = read_numbers(cells)
            figures[:, where] = np.column_stack([numbers.values("."), numbers.values(",")])
    return np.where(np.isfinite(figures), figures, np.nan)


def _adds_up(above: FloatArray, row: FloatArray, tolerance: float) -> BoolArray:
    """For each column, whether the row holds the sum of those above."""
    sums = np.nansum(above, axis=0)
    return ((np.abs(sums - row) <= tolerance * np.abs(row)) & (row != 0)).any(axis=-1)


def _is_total(
    block: Block,
    position: int,
    where: int,
    column: Column | None,
    odd: bool,
    spans: Sequence[FloatArray],
    row: FloatArray,
) -> bool:
    cells = block.columns[where]
    if column is not None and column.kind != "text":
        return True
    sure = bool(_SURE_LABEL.fullmatch(fold(cells.at(position))))
    leading = not any(block.record(position)[:where])
    among_figures = position > 0 and is_value(cells.at(0))
    if (sure and odd and leading) or among_figures:
        return True
    return any(
        len(above) >= (1 if sure and leading else 2)
        and _adds_up(above, row, _LABELLED_TOLERANCE if sure or odd else 1e-9).any()
        for above in spans
    )


def _is_bare_total(above: FloatArray, row: FloatArray, has_gaps: bool) -> bool:
    """A last row with no label, each of whose figures is the sum of its column."""
    present = np.isfinite(row).any(axis=-1) & (row != 0).any(axis=-1)
    if len(above) < (2 if has_gaps else _MIN_ROWS_FOR_BARE_TOTAL) or not present.any():
        return False
    tolerance = _LABELLED_TOLERANCE if has_gaps else _UNLABELLED_TOLERANCE
    return bool(_adds_up(above, row, tolerance)[present].all())
