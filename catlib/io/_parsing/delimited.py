"""CSV, TSV and their kin, in blocks."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from itertools import islice, takewhile
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.csv

from catlib import limits
from catlib.io._parsing.cells import SPACES, Block, Cells
from catlib.io._parsing.columns import Column
from catlib.io._parsing.decoding import TextFile
from catlib.io._parsing.layout import HEAD_ROWS, Layout, find_layout, is_value
from catlib.io._parsing.rows import NOTE_START
from catlib.io._parsing.wording import file_error, quoted

_DELIMITERS = {";": "semicolons", "\t": "tabs", ",": "commas", "|": "bars", " ": "spaces"}
_UNCLOSED = 'a quotation mark (") opens here and is not closed on the same row.'


class DelimitedSource:
    """A text table. Its separator is the one under which the header makes most sense."""

    def __init__(self, path: Path, columns: Sequence[Column], headers: Sequence[str] = ()) -> None:
        self.name = path.name
        self._file = TextFile(path)
        head = self._file.head()
        layouts = {mark: _layout(head, mark, columns) for mark in _DELIMITERS}
        found = {mark: layout for mark, layout in layouts.items() if layout}
        if not found:
            raise file_error(self.name, "the file holds no table.")
        # Spaces also part the words of a header, so they must do better than any other mark.
        best = max((found[mark].matched for mark in found if mark != " "), default=0)
        usable = [mark for mark in found if mark != " " or found[mark].matched > max(best, 1)]
        self._delimiter = max(usable or found, key=lambda mark: found[mark].score)
        self.layout = found[self._delimiter]
        if headers:
            self._delimiter = next((mark for mark in ";\t," if mark in head), " ")
            self.layout = Layout(tuple(headers), ("",) * len(headers), (), 0, (len(headers),))
        self.dot_is_decimal = self._delimiter in ", "
        limits.check_limit(f"columns in {self.name}", len(self.layout.headers), limits.MAX_COLUMNS)

    @property
    def form(self) -> str:
        if len(self.layout.headers) == 1:
            return f"{self._file.encoding} text"
        return f"{self._file.encoding} text separated by {_DELIMITERS[self._delimiter]}"

    def blocks(self) -> Iterator[Block]:
        row = self.layout.skip + 1
        for index, text in enumerate(self._file.blocks()):
            if index == 0:
                text = self._after_header(text)
            if text:
                arrays = self._split_regular(text) or self._split_ragged(text, row)
                yield Block(np.arange(row, row + len(arrays[0])), [Cells(a) for a in arrays])
                row += len(arrays[0])

    def _after_header(self, text: str) -> str:
        lines = sum(1 + "".join(r).count("\n") for r in _head(text, self._delimiter, self.layout))
        return "".join(text.split("\n", lines)[lines:])

    def _split_regular(self, text: str) -> list[pa.Array] | None:
        """The fast way, for a block with one full row on each line."""
        if self._delimiter == " " or ('"' in text and (' "' in text or text.count('"') % 2)):
            return None
        names = [str(position) for position in range(len(self.layout.headers))]
        raw = text.encode()
        try:
            table = pyarrow.csv.read_csv(
                pa.BufferReader(raw),
                pyarrow.csv.ReadOptions(
                    use_threads=False, block_size=len(raw) + 1, column_names=names
                ),
                pyarrow.csv.ParseOptions(delimiter=self._delimiter, ignore_empty_lines=False),
                pyarrow.csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string())),
            )
        except pa.ArrowInvalid:
            return None
        if len(table) != raw.count(b"\n") + (not raw.endswith(b"\n")):
            return None
        return [column.combine_chunks() for column in table.columns]

    def _split_ragged(self, text: str, first_row: int) -> list[pa.Array]:
        width = len(self.layout.headers)
        columns: list[list[str]] = [[] for _ in range(width)]
        try:
            # The NUL, which decoding has removed, ends up in a cell only if a quote is left open.
            records = _records(text.removesuffix("\n") + "\n\0", self._delimiter)
            for row, record in enumerate(takewhile(["\0"].__ne__, records), first_row):
                for cells, cell in zip(columns, self._fitted(record, row), strict=True):
                    cells.append(cell)
        except csv.Error as error:
            raise file_error(self.name, _UNCLOSED, first_row + len(columns[0])) from error
        return [pa.array(cells, pa.string()) for cells in columns]

    def _fitted(self, record: list[str], row: int) -> list[str]:
        width = len(self.layout.headers)
        if any("\n" in cell for cell in record) and self._holds_rows(record):
            raise file_error(self.name, _UNCLOSED, row)
        prose = len(record) != width or not any(map(is_value, record[1:]))
        if record and prose and NOTE_START.match(record[0]):
            record = [self._delimiter.join(record).rstrip(self._delimiter)]
        if extra := "".join(record[width:]).strip(SPACES):
            raise file_error(
                self.name,
                f"expected {width} cells, as in the header, found {len(record)}, ending in "
                f"{quoted(extra)}. A cell that holds {quoted(self._delimiter)} must be in quotes.",
                row,
            )
        return record[:width] + [""] * (width - len(record))

    def _holds_rows(self, record: list[str]) -> bool:
        """Whether a cell of several lines has swallowed rows, for want of a closing quote."""
        width, text = len(self.layout.headers), self._delimiter.join(record)
        first, *rest = (line.split(self._delimiter) for line in text.split("\n"))
        figures = {at for at, cell in enumerate(first) if is_value(cell.strip())}
        full = (line for line in rest if len(line) == width <= len(first))
        alike = (
            not figures or any(is_value(c.strip()) for at, c in enumerate(line) if at in figures)
            for line in full
        )
        return "\0" in text or any(alike)


def _records(text: str, delimiter: str) -> Iterator[list[str]]:
    if delimiter == " ":
        text = re.sub(r"(?m)^ +| +$", "", text.replace("\t", " "))
    return csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)


def _head(text: str, delimiter: str, layout: Layout | None = None) -> list[list[str]]:
    """The first records, or those before the data once the layout is known."""
    records: list[list[str]] = []
    try:
        records.extend(islice(_records(text, delimiter), layout.skip if layout else HEAD_ROWS))
    except csv.Error:
        return records  # the row is named when the data is read
    return records


def _layout(text: str, delimiter: str, columns: Sequence[Column]) -> Layout | None:
    records = [[cell.strip(SPACES) for cell in record] for record in _head(text, delimiter)]
    return find_layout(records, columns)
