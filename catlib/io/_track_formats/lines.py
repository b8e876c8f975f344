"""The agencies' line formats: their fields, and what becomes of a line that cannot be read."""

import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

import pandas as pd

from catlib import limits
from catlib.errors import InputError
from catlib.hazard.tracks import RADII_COLUMNS
from catlib.io._parsing.decoding import TextFile
from catlib.io._parsing.wording import expected, file_error
from catlib.io._track_formats.fixes import report_faults
from catlib.io.units import KNOT_MS, NAUTICAL_MILE_KM

_EPOCH = datetime(1970, 1, 1)
_FIELDS = ["storm_id", "name", "season", "time_h", "latitude", "longitude", "kt", "pressure_hpa"]
_LENGTHS = ["rmax_km", *RADII_COLUMNS]


@dataclass(frozen=True)
class Line:
    file: str
    row: int
    fields: list[str]

    def text(self, position: int) -> str:
        return self.fields[position] if position < len(self.fields) else ""

    def numbers(self, *positions: int) -> Iterator[float]:
        """Whole numbers, or NaN for a blank."""
        for position in positions:
            field = self.text(position)
            if field and not field.removeprefix("-").isdecimal():
                raise self.error(f"a whole number in field {position + 1}", field)
            yield float(field or "nan")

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


def read_fixes(lines: Iterable[Line], fix: Callable[[Line], tuple], file: str) -> pd.DataFrame:
    """`fix` gives a line's `_FIELDS` and then its `_LENGTHS`, in nautical miles."""
    rows, mended, lost, widest = {}, {}, {}, 0
    for line in lines:
        try:
            rows[line.row], widest = fix(line), max(widest, _width(line.fields))
        except InputError as error:
            lost[line.row] = error
            parted = [part for field in line.fields for part in field.split() or [""]]
            # A space within a figure, parted so, would make the line wider than the others.
            if not 0 < widest < _width(parted):
                with suppress(InputError):
                    rows[line.row] = fix(Line(file, line.row, parted))
                    mended[line.row] = lost.pop(line.row)
    report_faults("Put back a missing comma in", mended, None, file)
    report_faults("Left out", lost, len(rows) + len(lost), file)
    fixes = pd.DataFrame(rows.values(), list(rows), _FIELDS + _LENGTHS).astype({"name": object})
    fixes[_LENGTHS] *= NAUTICAL_MILE_KM
    return fixes.assign(wind_ms=fixes["kt"].where(fixes["kt"] >= 0) * KNOT_MS)


def _width(fields: list[str]) -> int:
    return ",".join(fields).rstrip(",").count(",")
