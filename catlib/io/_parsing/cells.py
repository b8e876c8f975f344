"""Cells as the file holds them, before they are given a meaning."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from catlib.io._parsing.wording import CellError, expected
from catlib.stats.arrays import BoolArray, FloatArray, IntArray

SPACES = " \t\n\r\u00a0\u2007\u2009\u200b\u202f\u3000"
UNCALCULATED = "formula with no saved value; open and save the workbook"
FAULT = rf"^(#(REF|VALUE|VALEUR|DIV/0|NAME|NOM|NUM|NOMBRE|NULL?|SPILL)[!?]|Err:\d+|{UNCALCULATED})$"


def to_numpy(array: pa.Array) -> np.ndarray:
    return array.to_numpy(zero_copy_only=False)


def matches(text: pa.Array, pattern: str) -> BoolArray:
    return to_numpy(pc.match_substring_regex(text, pattern, ignore_case=True))


@dataclass(frozen=True)
class Cells:
    """One column: strings, or numbers where the format stores them as such."""

    values: pa.Array
    # For a workbook's true numbers, how many times its value a cell shows (100 for 5%); else NaN.
    shown: FloatArray | None = None

    def __len__(self) -> int:
        return len(self.values)

    @property
    def typed(self) -> BoolArray | None:
        return None if self.shown is None else ~np.isnan(self.shown)

    @property
    def numeric(self) -> bool:
        return not pa.types.is_string(self.values.type)

    @cached_property
    def text(self) -> pa.Array:
        """Trimmed strings, with "" for a blank."""
        return pc.utf8_trim(self.values.cast(pa.string()), SPACES).fill_null("")

    @cached_property
    def blank(self) -> BoolArray:
        if self.numeric:
            return to_numpy(self.values.is_null(nan_is_null=True))
        return to_numpy(pc.equal(self.text, ""))

    @cached_property
    def plain(self) -> FloatArray | None:
        """The numbers, if every cell is blank or written as a program writes one."""
        values = self.values
        if not self.numeric:
            values = pc.if_else(self.blank, None, self.text) if self.blank.any() else self.text
        try:
            values[:64].cast(pa.float64(), safe=False)  # a failing cast is slow: fail early
            return to_numpy(values.cast(pa.float64(), safe=False))
        except pa.ArrowInvalid:
            return None

    def at(self, position: int) -> str:
        return Cells(self.values[position : position + 1]).text[0].as_py()

    def require(self, ok: BoolArray, what: str) -> None:
        if not ok.all():
            position = int(np.argmin(ok))
            raise CellError(position, expected(what, self.at(position)))

    def keep(self, mask: BoolArray) -> "Cells":
        return Cells(self.values.filter(mask), None if self.shown is None else self.shown[mask])


@dataclass(frozen=True)
class Readings:
    """A column under each of two conventions: the decimal marks, or the orders of day and month.

    A cell that means nothing under one is NaN or NaT there.
    """

    under: dict[str, np.ndarray]
    missing: BoolArray

    @cached_property
    def valid(self) -> BoolArray:
        return np.logical_or(*map(np.isfinite, self.under.values()))

    @cached_property
    def ambiguous(self) -> BoolArray:
        """Cells such as `1,234` and `03/04/2020`, which have two meanings."""
        first, second = self.under.values()
        return np.isfinite(first) & np.isfinite(second) & (first != second)

    @cached_property
    def proven(self) -> set[str]:
        """The conventions that some cell can only be read with."""
        return {way for way in self.under if self.only_without(self._other(way)).any()}

    def only_without(self, way: str) -> BoolArray:
        """Cells that have a meaning, but not under this convention."""
        return self.valid & ~np.isfinite(self.under[way])

    def values(self, way: str) -> np.ndarray:
        """`way` decides the ambiguous cells. The others have one reading."""
        return np.where(np.isfinite(self.under[way]), self.under[way], self.under[self._other(way)])

    def _other(self, way: str) -> str:
        return next(other for other in self.under if other != way)


@dataclass(frozen=True)
class Block:
    """Consecutive rows of a file, by column, with the row numbers a user sees."""

    rows: IntArray
    columns: Sequence[Cells]

    def keep(self, mask: BoolArray) -> "Block":
        if mask.all():
            return self
        return Block(self.rows[mask], [cells.keep(mask) for cells in self.columns])

    def record(self, position: int) -> list[str]:
        return [cells.at(position) for cells in self.columns]


def join_blocks(blocks: Sequence[Block]) -> Block:
    if len(blocks) == 1:
        return blocks[0]
    by_column = zip(*(block.columns for block in blocks), strict=True)
    columns = [Cells(pa.concat_arrays([cells.values for cells in parts])) for parts in by_column]
    return Block(np.concatenate([block.rows for block in blocks]), columns)
