"""Choosing the reader for a file by its content, not its name."""

from collections.abc import Sequence
from pathlib import Path

from catlib.io._parsing.columns import Column
from catlib.io._parsing.decoding import first_bytes
from catlib.io._parsing.delimited import DelimitedSource
from catlib.io._parsing.parquet import ParquetSource
from catlib.io._parsing.workbook import WorkbookSource

_PARQUET = b"PAR1"
_WORKBOOK = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
# Each has a `name`, a `form`, a `layout` and `blocks()`. `dot_is_decimal` tells how `1.234` reads
# when nothing else in the file does.
Source = DelimitedSource | ParquetSource | WorkbookSource


def is_text(path: Path) -> bool:
    return not first_bytes(path).startswith((_PARQUET, *_WORKBOOK))


def open_source(
    path: Path, columns: Sequence[Column], headers: Sequence[str] = (), sheets: Sequence[str] = ()
) -> Source:
    if is_text(path):
        return DelimitedSource(path, columns, headers)
    if first_bytes(path).startswith(_PARQUET):
        return ParquetSource(path, columns)
    return WorkbookSource(path, columns, sheets)
