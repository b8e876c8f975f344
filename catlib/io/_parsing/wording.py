"""The phrases that all messages about files share."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from catlib.errors import InputError
from catlib.formats import listing


class CellError(Exception):
    """A fault at a position in a column. The table adds the file, row and header."""

    def __init__(self, position: int | None, message: str) -> None:
        super().__init__(message)
        self.position = position


def quoted(text: str) -> str:
    text = " ".join(text.split())
    return f'"{text[:57]}..."' if len(text) > 60 else f'"{text}"'


def expected(what: str, found: str) -> str:
    return f"expected {what}, found {quoted(found) if found else 'an empty cell'}."


def listed(items: Sequence[Any] | np.ndarray, most: int = 5) -> str:
    """Such as "3, 8 and 12", or "3, 8 and 40 more"."""
    more = [f"{len(items) - most:,} more"] if len(items) > most else []
    return listing([*items[:most], *more])


def listed_rows(rows: Sequence[int] | np.ndarray) -> str:
    return f"{'row' if len(rows) == 1 else 'rows'} {listed(rows)}"


def file_error(
    name: str, message: str, row: int | None = None, column: str | None = None
) -> InputError:
    place = [name]
    if row is not None:
        place.append(f"row {row}")
    if column is not None:
        place.append(f"column {quoted(column)}")
    return InputError(f"{', '.join(place)}: {message}")
