"""Rows that are not data: empty ones, repeated headers and notes."""

import re
from collections.abc import Mapping, Sequence

import numpy as np
import pyarrow.compute as pc

from catlib.io._parsing.cells import Block, matches, to_numpy
from catlib.io._parsing.columns import Column
from catlib.io._parsing.layout import is_value
from catlib.stats.arrays import BoolArray

NOTE_START = re.compile(r"\s*(#\s|\*|©|```|\(\d\)|(sources?|notes?|n\.?b\.?|remarques?)\s*:)", re.I)
_SENTENCE = re.compile(r".*:(\s|$)|(\S+\s+){3}.*[.)]$")
_MAX_NOTES = 50


def find_non_data(
    block: Block, headers: Sequence[str], declared: Mapping[int, Column]
) -> dict[str, BoolArray]:
    """Masks of the rows to drop, by what they are."""
    filled = np.sum([~cells.blank for cells in block.columns], axis=0)
    return {
        "empty row": filled == 0,
        "repeated header": _repeated_headers(block, headers),
        "note": _comments(block, filled) | _footnotes(block, filled, declared),
    }


def _repeated_headers(block: Block, headers: Sequence[str]) -> BoolArray:
    same = np.ones(len(block.rows), bool)
    for cells, header in zip(block.columns, headers, strict=True):
        if header and same.any():
            same &= False if cells.numeric else to_numpy(pc.equal(cells.text, header))
    return same


def _comments(block: Block, filled: np.ndarray) -> BoolArray:
    first = block.columns[0]
    if first.plain is not None:
        return np.zeros(len(filled), bool)
    return matches(first.text, r"^#(\s|$)") & (filled == 1)


def _footnotes(block: Block, filled: np.ndarray, declared: Mapping[int, Column]) -> BoolArray:
    """Lines of words under the table. A last row that merely lacks its figures is not one."""
    notes = np.zeros(len(filled), bool)
    wordy: list[int] = []
    for position in np.flatnonzero(filled)[::-1][:_MAX_NOTES]:
        if not _is_wordy(block.record(position), declared):
            break
        wordy.append(position)
    under_way = False
    for position in reversed(wordy):
        record = block.record(position)
        text = next(filter(None, record))
        apart = position > 0 and filled[position - 1] == 0 and filled[position] == 1
        complete = all(record[p] or column.allow_missing for p, column in declared.items())
        if under_way or NOTE_START.match(text) or _SENTENCE.match(text) or (apart and not complete):
            notes[position] = under_way = True
    return notes


def _is_wordy(record: Sequence[str], declared: Mapping[int, Column]) -> bool:
    cells = [cell for cell in record if cell]
    if NOTE_START.match(cells[0]) and len(cells) == 1:
        return True
    figures = any(is_value(record[where]) for where in declared) or is_value(cells[0])
    short = len(cells) <= 2 and len(cells) < max(len(record), 2)
    return short and not figures
