"""NOAA's HURDAT2: a header line for each storm, then its fixes."""

import re
from collections.abc import Iterator, Sequence
from itertools import dropwhile
from pathlib import Path

import pandas as pd

from catlib.formats import counted
from catlib.hazard.tracks import Tracks
from catlib.io._parsing.wording import file_error
from catlib.io._track_formats.fixes import assemble, positive
from catlib.io._track_formats.lines import Line, read_lines
from catlib.io.units import KNOT_MS, NAUTICAL_MILE_KM

_STORM_ID = re.compile(r"[A-Z]{2}\d{6}", re.IGNORECASE)
_FIELDS = ["row", "storm_id", "name", "time_h", "latitude", "longitude", "kt", "hpa", "nmi"]


def is_header(fields: Sequence[str]) -> bool:
    short = len(fields) >= 3 and not any(fields[3:])
    return short and _STORM_ID.fullmatch(fields[0]) is not None


def read_hurdat2(path: Path) -> Tracks:
    rows = [_fix(header, line) for header, lines in _storms(path) for line in lines]
    raw = pd.DataFrame(rows, columns=_FIELDS).set_index("row")
    fixes = raw.assign(
        season=[int(storm_id[4:]) for storm_id in raw["storm_id"]],
        wind_ms=raw["kt"].where(raw["kt"] >= 0) * KNOT_MS,
        pressure_hpa=positive(raw["hpa"]),
        rmax_km=positive(raw["nmi"]) * NAUTICAL_MILE_KM,
    )
    return assemble(fixes, path.name, "HURDAT2", repeats_allowed=True)


def _storms(path: Path) -> Iterator[tuple[Line, list[Line]]]:
    lines = dropwhile(_is_title, read_lines(path))
    header, fixes = next(lines), list[Line]()
    if not is_header(header.fields):
        raise header.error("a storm's header, such as AL092021, IDA, 40", header.text(0))
    for line in lines:
        if is_header(line.fields):
            yield _complete(header, fixes)
            header, fixes = line, []
        else:
            fixes.append(line)
    yield _complete(header, fixes)


def _is_title(line: Line) -> bool:
    return not is_header(line.fields) and not re.fullmatch(r"\d{8}", line.text(0))


def _complete(header: Line, fixes: list[Line]) -> tuple[Line, list[Line]]:
    announced = header.number(2, "the number of fixes")
    if announced != len(fixes):
        raise file_error(
            header.file,
            f"expected {header.text(2) or 'a count of'} rows for storm {header.text(0)}, as its "
            f"header says, found {counted(len(fixes), 'row')}. Is the file cut short?",
            header.row,
        )
    return header, fixes


def _fix(header: Line, line: Line) -> tuple[object, ...]:
    if len(line.fields) < 8:
        raise line.error("a fix with its time, position, wind and pressure", ", ".join(line.fields))
    return (
        line.row,
        header.text(0).upper(),
        header.text(1),
        line.time_h(line.text(0) + line.text(1).zfill(4)),  # a spreadsheet turns 0600 into 600
        line.degrees(4, "NS"),
        line.degrees(5, "EW"),
        line.number(6, "a wind in knots"),
        line.number(7, "a pressure in hPa"),
        line.number(20, "a radius in nautical miles"),
    )
