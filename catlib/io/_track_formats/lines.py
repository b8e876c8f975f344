"""Fields of the agencies' line formats, with errors that name the row."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from catlib import limits
from catlib.errors import InputError
from catlib.io._parsing.decoding import TextFile
from catlib.io._parsing.wording import expected, file_error

_EPOCH = datetime(1970, 1, 1)


@dataclass(frozen=True)
class Line:
    file: str
    row: int
    fields: list[str]

    def text(self, position: int) -> str:
        return self.fields[position] if position < len(self.fields) else ""

    def number(self, position: int, what: str) -> float:
        """A whole number, or NaN for a blank."""
        field = self.text(position)
        if not field:
            return float("nan")
        if not field.removeprefix("-").isdecimal():
            raise self.error(f"{what} in field {position + 1}", field)
        return float(field)

    def degrees(self, position: int, letters: str, divisor: float = 1.0) -> float:
        """`28.0N` or `94.8W`. `letters` is "NS" or "EW"."""
        field = self.text(position).upper().replace(",", ".")
        if not re.fullmatch(rf"-?\d+(\.\d+)? ?[{letters}]", field):
            what = f"a position ending in {letters[0]} or {letters[1]} in field {position + 1}"
            raise self.error(what, field)
        degrees = float(field[:-1]) / (1.0 if "." in field else divisor)
        return degrees if field[-1] == letters[0] else -degrees

    def time_h(self, stamp: str) -> float:
        """Hours from 1970 to `yyyymmddhhmm`."""
        try:
            year, month, day = int(stamp[:4]), int(stamp[4:6]), int(stamp[6:8])
            moment = datetime(year, month, day, int(stamp[8:10]), int(stamp[10:]))
        except (ValueError, OverflowError):
            raise self.error("a date and time as yyyymmdd and hhmm", stamp) from None
        return (moment - _EPOCH).total_seconds() / 3600

    def error(self, what: str, found: str) -> InputError:
        return file_error(self.file, expected(what, found), self.row)


def split_fields(line: str) -> list[str]:
    """At commas, or at the semicolons or tabs that a spreadsheet put in their place."""
    separator = ";" if ";" in line else "," if "," in line and "\t" not in line else "\t"
    return [field.strip(' \xa0"') for field in line.split(separator)]


def read_lines(path: Path) -> Iterator[Line]:
    """The lines that are neither empty nor comments."""
    row = 0
    for block in TextFile(path).blocks():
        lines = block.removesuffix("\n").split("\n")
        limits.check_limit(f"lines in {path.name}", row + len(lines), limits.MAX_TRACK_LINES)
        for number, line in enumerate(lines, row + 1):
            fields = split_fields(line)
            if any(fields) and not fields[0].startswith("#"):
                yield Line(path.name, number, fields)
        row += len(lines)
