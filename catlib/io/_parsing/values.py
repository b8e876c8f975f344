"""From cells to checked values, settling the decimal mark and the date order on the way."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from catlib.io._parsing.cells import Cells, matches
from catlib.io._parsing.columns import Column, ReadOptions, fold
from catlib.io._parsing.dates import ORDERS, Dates
from catlib.io._parsing.numbers import OTHER_MARK, Numbers, divided
from catlib.io._parsing.wording import CellError, listed, quoted
from catlib.io.units import parts_in
from catlib.stats.arrays import FloatArray

_NEGATIVE_POWER = re.compile(r"\de-\d|10\s?(\^\(?-|⁻)", re.IGNORECASE)
_WHOLE = ("integer", "year")
_MAX_EXACT_INTEGER = 2**53
_MAX_MAGNITUDE = 1e30  # past any real amount, and its fourth power still fits a float


@dataclass
class Conventions:
    """What the options say and what the file has shown so far."""

    options: ReadOptions
    dot_is_decimal: bool
    marks: set[str] = field(default_factory=set)
    orders: set[str] = field(default_factory=set)


def marks_shown(numbers: Numbers, column: Column) -> set[str]:
    """The decimal marks a column proves: by its cells, or else by what its values can be."""
    if numbers.proven or not numbers.ambiguous.any():
        return numbers.proven
    if numbers.percent[numbers.ambiguous].all():  # 1,234% is never over a thousand per cent
        return {min(OTHER_MARK, key=lambda m: np.abs(numbers.values(m)[numbers.ambiguous]).max())}
    possible = _possible_marks(numbers, column)
    return possible if len(possible) == 1 and column.kind == "degrees" else set()


def _possible_marks(numbers: Numbers, column: Column) -> set[str]:
    return {m for m in OTHER_MARK if _allowed(numbers.values(m)[numbers.ambiguous], column)}


def _allowed(values: FloatArray, column: Column) -> bool:
    if column.kind == "degrees":
        return bool((np.abs(values) <= 360).all())
    return column.kind not in _WHOLE or bool((values == np.round(values)).all())


def number_values(
    cells: Cells, numbers: Numbers, column: Column, unit: str, scale: float, known: Conventions
) -> tuple[np.ndarray, list[str]]:
    """The values, and what was assumed or converted to get them."""
    cells.require(numbers.valid | (numbers.missing & column.allow_missing), "a number")
    if len(numbers.currencies) > 1:
        raise CellError(None, f"expected one currency, found {listed(numbers.currencies)}.")
    mark, notes = _decimal_mark(cells, numbers, column, known)
    values = _as_fractions(cells, numbers, numbers.values(mark), unit, notes)
    if _NEGATIVE_POWER.search(unit):
        raise CellError(None, f"expected plain numbers: multiply out the {quoted(unit)}.")
    if column.kind == "degrees" and _counts_backwards(unit) and not (values < 0).any():
        values = -values
        notes.append(f"degrees were made negative, as the header says {quoted(unit)}")
    if column.kind == "money":
        values = values * _still_to_apply(cells, values, scale, notes)
    _check_range(cells, values, column)
    whole = column.kind in _WHOLE and not column.allow_missing
    return values.astype(np.int64) if whole else values, notes


def _still_to_apply(cells: Cells, values: FloatArray, scale: float, notes: list[str]) -> FloatArray:
    """A cell that is only shown in millions holds whole units already."""
    shown = np.ones(len(cells)) if cells.shown is None else cells.shown
    what = 'the multiple of its number format in the header too, as in "Loss (USD m)"'
    cells.require(~(shown > 100) | (shown == scale), what)
    if (formatted := (shown < 1) & (scale != 1)).any():
        what = f"a number format that divides by {scale:,.0f}, as the unit does, or by nothing"
        cells.require(~formatted | np.isclose(shown * scale, 1), what)
        # A cell that missed its format would come out a million times the rest.
        missed = ~formatted & (values > max(np.nanmin(values[formatted]), scale))
        cells.require(~missed, "the number format of the rest of the column")
        notes.append("cells whose number format shows the multiple were taken as they are stored")
    return np.where(formatted, 1, scale)


def _counts_backwards(unit: str) -> bool:
    side = re.sub("^deg(rees?|res?)?", "", fold(unit))
    return side in ("w", "west", "o", "ouest", "s", "south", "sud")


def _as_fractions(
    cells: Cells, numbers: Numbers, values: FloatArray, unit: str, notes: list[str]
) -> FloatArray:
    if (parts := parts_in(unit)) and not numbers.percent[numbers.valid].all():
        notes.append(f"values were divided by {parts:,}, as the header says {quoted(unit)}")
        as_percent = numbers.percent | (cells.shown == 100)  # a cell that shows 5% holds 0.05
        return np.where(as_percent, values, divided(values, parts))
    if numbers.percent.any():
        bare = ~numbers.percent & (np.abs(values) > 1)
        cells.require(~bare, "a % sign, as in the rest of the column")
    return values


def _decimal_mark(
    cells: Cells, numbers: Numbers, column: Column, known: Conventions
) -> tuple[str, list[str]]:
    own, chosen = marks_shown(numbers, column), known.options.decimal_mark
    if not numbers.ambiguous.any():
        return ".", ['both "." and "," were read as decimal marks'] if len(own) > 1 else []
    position = int(np.argmax(numbers.ambiguous))
    if chosen != "auto":
        what = f'a number with "{chosen}" for its decimal mark, as decimal_mark says'
        cells.require(~numbers.only_without(chosen), what)
        return chosen, []
    if len(own) == 1:
        return next(iter(own)), []
    cell = cells.at(position)
    marks = own or _marks_by_elimination(cells, numbers, column, known)
    if len(marks) != 1:
        meanings = [f"{numbers.under[mark][position]:.15g}" for mark in ".,"]
        raise _unsettled(cells, position, meanings, "decimal_mark", ".,")
    (mark,) = marks
    note = f"{quoted(cell)} was read as {numbers.under[mark][position]:.15g}, like the rest"
    return mark, [] if mark in cell else [f"{note} of the file"]


def _marks_by_elimination(
    cells: Cells, numbers: Numbers, column: Column, known: Conventions
) -> set[str]:
    unsure = numbers.ambiguous
    if len(possible := _possible_marks(numbers, column)) == 1:
        return possible
    written = {mark for mark in OTHER_MARK if matches(cells.text.filter(unsure), f"[{mark}]").any()}
    spaced = matches(cells.text, r"\d[\s\x{a0}\x{202f}'’]\d{3}").any()
    if spaced or (written == {"."} and known.dot_is_decimal and known.marks != {","}):
        return written
    return known.marks


def _check_range(cells: Cells, values: FloatArray, column: Column) -> None:
    cells.require(~(np.abs(values) > _MAX_MAGNITUDE), "a number of a realistic size")
    if column.kind in _WHOLE:
        broken = (values % 1 > 0) | (np.abs(values) > _MAX_EXACT_INTEGER)
        cells.require(~broken, "a whole number")
    if column.above is not None:
        cells.require(~(values <= column.above), f"a number above {column.above:,.15g}")
    if column.minimum is not None:
        cells.require(~(values < column.minimum), f"at least {column.minimum:,.15g}")
    if column.maximum is not None:
        cells.require(~(values > column.maximum), f"at most {column.maximum:,.15g}")


def date_values(
    cells: Cells, dates: Dates, column: Column, known: Conventions
) -> tuple[np.ndarray, list[str]]:
    what = "a date such as 2020-04-03"
    cells.require(dates.valid | (dates.missing & column.allow_missing), what)
    order = _date_order(cells, dates, known)
    if dates.ambiguous.any() or len(dates.proven) > 1:
        first = "day" if order == "dmy" else "month"
        cells.require(~dates.only_without(order), f"a date with the {first} first ({order})")
    return dates.values(order), list(dates.assumptions)


def _date_order(cells: Cells, dates: Dates, known: Conventions) -> str:
    if known.options.date_order != "auto":
        return known.options.date_order
    if dates.proven:
        return min(ORDERS, key=lambda order: dates.only_without(order).sum())
    if len(known.orders) == 1 or not dates.ambiguous.any():
        return min(known.orders, default="dmy")
    position = int(np.argmax(dates.ambiguous))
    days = [f"{dates.under[order][position].item():%d %B %Y}".lstrip("0") for order in ORDERS]
    raise _unsettled(cells, position, days, "date_order", ORDERS)


def _unsettled(
    cells: Cells, position: int, meanings: list[str], option: str, ways: Iterable[str]
) -> CellError:
    first, second = ways
    doubt = f"{quoted(cells.at(position))} could be {' or '.join(meanings)}."
    advice = f'Set {option} to "{first}" for the first or to "{second}" for the second.'
    return CellError(position, f"{doubt} {advice}")


def check_unique(values: Iterable[object], cells: Cells, rows: np.ndarray) -> None:
    series = pd.Series(values)
    repeated = series.duplicated().to_numpy() & ~cells.blank
    if repeated.any():
        position = int(np.argmax(repeated))
        first = rows[np.argmax((series == series.iloc[position]).to_numpy())]
        found = quoted(cells.at(position))
        raise CellError(position, f"expected each value once, but {found} is also on row {first}.")
