"""Finding the header among title lines, and the line of units under it."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from catlib.io._parsing.columns import Column, match_headers, split_unit

HEAD_ROWS = 120
_VALUE = re.compile(r"[-+−(]?[$€£]?\s?[.,]?\d[\d\s.,'’/:eETZ+-]*[%$€£)]?")
_UNIT = re.compile(
    r"[(\[].*[)\]]|degrees?_\w+|°[NE]?|years?|ans?|années?|(1|per |par )?/?(yr|year|an)", re.I
)

Record = Sequence[str]


@dataclass(frozen=True)
class Layout:
    """Where a table starts. Of two ways to read a file, the higher `score` is the better."""

    headers: tuple[str, ...]
    units: tuple[str, ...]
    titles: tuple[str, ...]
    skip: int  # records before the first row of data
    score: tuple[int, ...]

    @property
    def matched(self) -> int:
        return self.score[0]


def find_layout(head: Sequence[Record], columns: Sequence[Column]) -> Layout | None:
    """The likeliest header among a file's first records, or None if they are all empty."""
    filled = [index for index, record in enumerate(head) if any(record)]
    if not filled:
        return None
    body = _body_columns([head[index] for index in filled])
    # Titles and header look alike over a single column: there the header is the last of them.
    side = 1 if len(body) == 1 else -1
    ranks = {index: _rank(head[index], body, columns) for index in filled}
    index = max(filled, key=lambda i: (ranks[i], side * i if _all_words(head[i]) else -i))
    headers = tuple(" ".join(cell.split()) for cell in head[index])
    units_line = _units_line(head[index + 1 : index + 2])
    units = [*units_line, *[""] * len(headers)]
    return Layout(
        headers,
        tuple(map(_unit, headers, units)),
        tuple(" ".join(filter(None, head[i])) for i in filled if i < index),
        index + 1 + bool(units_line),
        _score(ranks[index], headers, body),
    )


def _unit(header: str, below: str) -> str:
    return " ".join(dict.fromkeys([split_unit(header)[1], below])).strip()


def is_value(cell: str) -> bool:
    """Whether a cell looks like a number or a date."""
    return _VALUE.fullmatch(cell) is not None


def _all_words(record: Record) -> bool:
    return not any(map(is_value, record))


def _body_columns(records: Sequence[Record]) -> set[int]:
    """The columns that most rows of data fill."""
    data = [record for record in records if not _all_words(record)] or records
    data = data[len(data) // 3 :]
    counts = Counter(position for record in data for position, cell in enumerate(record) if cell)
    return {position for position, count in counts.items() if 2 * count >= len(data)}


def _rank(record: Record, body: set[int], columns: Sequence[Column]) -> tuple[int, int, int]:
    named = {position for position, cell in enumerate(record) if cell}
    wordy = 2 * sum(map(is_value, record)) < len(named)
    if len(body) > 1 and body - named == {min(body)}:  # pandas and R leave the corner empty
        named.add(min(body))
    covered = len(named & body)
    spans = 2 * covered > len(body)
    matched = len(match_headers(record, columns))
    return matched if spans or len(named) > 1 else 0, wordy and spans, covered


def _score(rank: tuple[int, ...], headers: Record, body: set[int]) -> tuple[int, ...]:
    """A wrong separator leaves the right one in the headers, or rows wider than the header."""
    unsplit = any(";" in header or "|" in header for header in headers)
    matched, wordy, _ = rank
    fits = max(body, default=0) < len(headers)
    return matched, not unsplit, wordy, fits, sum(map(bool, headers))


def _units_line(following: Sequence[Record]) -> list[str]:
    record = following[0] if following else []
    known = [bool(_UNIT.fullmatch(cell) or split_unit(f"x {cell}")[0] == "x") for cell in record]
    cells = [cell for cell in record if cell]
    values = [cell for cell in cells if is_value(cell) and cell != "1"]  # "1" is "no unit"
    units = sum(is_unit for is_unit, cell in zip(known, record, strict=True) if cell)
    others = sum(bool(cell.strip("-–")) for cell in cells) - units
    if values or not cells or others >= max(units, 1):
        return []
    return [cell.strip("()[]-–") for cell in record]
