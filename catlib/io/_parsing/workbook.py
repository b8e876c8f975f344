"""Spreadsheets: the sheet that holds the table, as cells."""

import datetime
import logging
import re
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from catlib import limits
from catlib.io._parsing.cells import SPACES, Block, Cells
from catlib.io._parsing.columns import Column, fold, match_headers
from catlib.io._parsing.layout import HEAD_ROWS, Layout, find_layout, is_value
from catlib.io._parsing.sheet_xml import SheetXml
from catlib.io._parsing.wording import file_error, listed, quoted
from catlib.io.units import parts_in

log = logging.getLogger("catlib.io.table")


class WorkbookSource:
    """The visible sheet that is named for the table, or else fits best."""

    dot_is_decimal = False

    def __init__(self, path: Path, columns: Sequence[Column], names: Sequence[str]) -> None:
        self.name, self._path = path.name, path
        sheets = _visible_sheets(path)
        layouts = {name: _layout(rows, columns) for name, rows in sheets.items()}
        found = {name: layout for name, layout in layouts.items() if layout}
        if not found:
            raise file_error(self.name, "the workbook holds no table.")
        fits = {
            n: _fit(layout, sheets[n], columns, _naming(n, names)) for n, layout in found.items()
        }
        self._sheet, *rest = sorted(fits, key=fits.__getitem__, reverse=True)
        best = fits[self._sheet]
        self._rivals = [name for name in rest if fits[name][0] or fits[name] == best]
        self._named = all(fits[name][1] < best[1] for name in self._rivals)
        self._rows = sheets[self._sheet]
        self.layout = found[self._sheet]
        self.form = f"sheet {quoted(self._sheet)}"

    def blocks(self) -> Iterator[Block]:
        if self._rivals:
            log.warning(
                f"{self.name} has other sheets that could hold the table "
                f"({listed([quoted(name) for name in self._rivals])}). "
                f"Only {'the one named for it' if self._named else 'the first'}, "
                f"{quoted(self._sheet)}, was read.",
                extra={"in_answer": not self._named},
            )
        if rows := self._rows[self.layout.skip :]:
            columns = [_cells(values) for values in self._columns(rows)]
            yield Block(np.arange(len(rows)) + self.layout.skip + 1, columns)

    def _columns(self, rows: list[list[Any]]) -> list[list[Any]]:
        columns = [list(values) for values in zip(*rows, strict=True)]
        xml, skip = SheetXml(self._path, self._sheet), self.layout.skip
        for row, column, text in xml.faults():
            if 0 <= row - skip < len(rows) and column < len(columns):
                columns[column][row - skip] = text
        if percents := {at for at, unit in enumerate(self.layout.units) if parts_in(unit) == 100}:
            self._as_shown(columns, percents, xml)
        return columns

    def _as_shown(self, columns: list[list[Any]], percents: set[int], xml: SheetXml) -> None:
        """Under a "(%)" header, a cell that shows 5% must count as 5, though it holds 0.05."""
        for row, column in xml.percent_cells():
            at = row - self.layout.skip
            values = columns[column] if column in percents else []
            if 0 <= at < len(values) and _is_number(values[at]):
                values[at] *= 100
        for column in () if xml.available else percents:
            if 0 < max(filter(_is_number, columns[column]), default=0) <= 1:
                message = "cannot tell whether 0.05 here is 5% or 0.05%. Save it as xlsx or CSV."
                raise file_error(self.name, message, column=self.layout.headers[column])


def _visible_sheets(path: Path) -> dict[str, list[list[Any]]]:
    try:
        _check_unpacked_size(path)
        with path.open("rb") as stream:
            book = CalamineWorkbook.from_filelike(stream)
        names = [
            sheet.name
            for sheet in book.sheets_metadata
            if sheet.visible == SheetVisibleEnum.Visible and sheet.typ == SheetTypeEnum.WorkSheet
        ]
        # A sheet is held as a full rectangle, which one stray value far away can make huge.
        area = sum(SheetXml(path, name).area(limits.MAX_SHEET_VALUES // 10) for name in names)
        what = f"cells from A1 to the last value in {path.name}"
        limits.check_limit(what, area, limits.MAX_SHEET_VALUES)
        return {n: book.get_sheet_by_name(n).to_python(skip_empty_area=False) for n in names}
    except (CalamineError, zipfile.BadZipFile, zlib.error, OSError) as error:
        raise file_error(
            path.name,
            "expected a workbook, found a damaged file, one with a password or a zip archive. "
            "Unpack it, or save it again as xlsx or CSV.",
        ) from error


def _check_unpacked_size(path: Path) -> None:
    size = path.stat().st_size
    if zipfile.is_zipfile(path):
        with zipfile.ZipFile(path) as archive:
            size = max(size, sum(member.file_size for member in archive.infolist()))
    limits.check_limit(f"bytes in {path.name} once unpacked", size, limits.MAX_WORKBOOK_BYTES)


def _layout(rows: list[list[Any]], columns: Sequence[Column]) -> Layout | None:
    return find_layout([[_text(value) for value in row] for row in rows[:HEAD_ROWS]], columns)


def _naming(sheet: str, names: Sequence[str]) -> int:
    """Higher for a sheet that bears an earlier one of `names`, and for one that bears no more."""
    words = [fold(word) for word in re.split(r"[\W_]+|(?<=[a-z])(?=[A-Z])|(?<=\D)(?=\d)", sheet)]
    runs = {"".join(words[i:j]) for j in range(len(words) + 1) for i in range(j)}
    ranked = enumerate(map(fold, reversed(names)), 1)
    return max((2 * n + (name == fold(sheet)) for n, name in ranked if name in runs), default=0)


def _fit(
    layout: Layout, rows: list[list[Any]], columns: Sequence[Column], naming: int
) -> tuple[int, ...]:
    """The required headers, the name, the known headers, and figures, which a cover sheet lacks."""
    data = rows[layout.skip : layout.skip + HEAD_ROWS]
    figures = sum(any(is_value(_text(value)) for value in row) for row in data)
    filled = figures > 1 or (layout.matched > 1 and any(map(any, data)))
    required = {column.name for column in columns if column.required}
    complete = bool(required) and required <= match_headers(layout.headers, columns).keys()
    plausible = filled and (layout.matched > 0 or not required)
    return complete and filled, naming * plausible, layout.matched, filled


def _is_number(value: Any) -> bool:
    return type(value) in (int, float)


def _text(value: Any) -> str:
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    if isinstance(value, datetime.date | datetime.time):
        return value.isoformat()
    return str(value).strip(SPACES)


def _cells(values: Sequence[Any]) -> Cells:
    text = pa.array([_text(value) for value in values], pa.string())
    return Cells(text, np.array([_is_number(value) for value in values]))
