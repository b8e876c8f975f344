"""CIRA's Extended Best Track, in its older and newer layouts. Longitude is positive west."""

import re
from collections.abc import Sequence
from itertools import dropwhile
from pathlib import Path

from catlib.hazard.tracks import Tracks
from catlib.io._track_formats.fixes import assemble
from catlib.io._track_formats.lines import Line, read_fixes, read_lines

# The radii take three characters each and so touch. One space stands before each four of them.
_RECORD = re.compile(
    r"([A-Z]{2}\d\d)(?:\d\d){1,2} +(.*?) *(\d{6}) +(\d{4}) +(\d+\.\d) *(-?\d+\.\d)"
    r" +(-?\d+) +(-?\d+) +(-?\d+)(?: +-?\d+){3}" + (" " + r"([ \d-]{2}\d)" * 4) * 3 + r"(?: .*)?"
)


def is_record(fields: Sequence[str]) -> re.Match[str] | None:
    return _RECORD.fullmatch(fields[0])


def read_extended(path: Path) -> Tracks:
    lines = dropwhile(lambda line: not is_record(line.fields), read_lines(path))
    return assemble(read_fixes(lines, _fix, path.name), path.name, "Extended Best Track")


def _fix(line: Line) -> tuple[object, ...]:
    if not (record := is_record(line.fields)):
        raise line.error("a fix in the Extended Best Track's columns", line.text(0))
    number, name, stamp, year, north, west, *figures = record.groups()
    # The identifier ends in the season, which a storm may outlast.
    season = int(year) - (year[2:] != line.text(0).split()[0][-2:])
    place = (line.time_h(f"{year}{stamp}00"), float(north), -float(west))
    return (f"{number}{season}", name, season, *place, *map(float, figures))
