"""Spreadsheets: the sheet that holds the table, as cells."""

import datetime
import logging
import zipfile
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from catlib import limits
from catlib.io._parsing.cells import SPACES, Block, Cells
from catlib.io._parsing.columns import Column
from catlib.io._parsing.layout import HEAD_ROWS, Layout, find_layout
from catlib.io._parsing.wording import file_error, listed, quoted

log = logging.getLogger(__name__)


class WorkbookSource:
    """The visible sheet whose headers fit best. Formulas give their saved values."""

    dot_is_decimal = False

    def __init__(self, path: Path, columns: Sequence[Column]) -> None:
        self.name = path.name
        sheets = _visible_sheets(path)
        layouts = {name: _layout(rows, columns) for name, rows in sheets.items()}
        found = {name: layout for name, layout in layouts.items() if layout}
        if not found:
            raise file_error(self.name, "the workbook holds no table.")
        fits = {name: _fit(layout, sheets[name]) for name, layout in found.items()}
        self._sheet, *self._rivals = [name for name in fits if fits[name] == max(fits.values())]
        self._rows = sheets[self._sheet]
        self.layout = found[self._sheet]
        self.form = f"sheet {quoted(self._sheet)}"

    def blocks(self) -> Iterator[Block]:
        if self._rivals:
            log.warning(
                f"{self.name} has other sheets that could hold the table "
                f"({listed([quoted(name) for name in self._rivals])}). "
                f"Only the first, {quoted(self._sheet)}, was read."
            )
        if rows := self._rows[self.layout.skip :]:
            columns = [_cells(values) for values in zip(*rows, strict=True)]
            yield Block(np.arange(len(rows)) + self.layout.skip + 1, columns)


def _visible_sheets(path: Path) -> dict[str, list[list[Any]]]:
    try:
        _check_unpacked_size(path)
        with path.open("rb") as stream:
            book = CalamineWorkbook.from_filelike(stream)
        return {
            sheet.name: book.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False)
            for sheet in book.sheets_metadata
            if sheet.visible == SheetVisibleEnum.Visible and sheet.typ == SheetTypeEnum.WorkSheet
        }
    except (CalamineError, zipfile.BadZipFile, OSError) as error:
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


def _fit(layout: Layout, rows: list[list[Any]]) -> tuple[int, bool]:
    """Known headers first; then figures under them, which a cover sheet lacks."""
    data = rows[layout.skip : layout.skip + HEAD_ROWS]
    return layout.matched, sum(any(map(_is_number, row)) for row in data) > 1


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
