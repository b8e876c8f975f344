"""ATCF b-decks: the operational best track, with one line for each wind-radius threshold."""

import re
from collections.abc import Sequence
from itertools import dropwhile
from pathlib import Path

import pandas as pd

from catlib.hazard.tracks import Tracks
from catlib.io._track_formats.fixes import assemble, part_namesakes, positive, season_of
from catlib.io._track_formats.lines import Line, read_lines
from catlib.io.units import KNOT_MS, NAUTICAL_MILE_KM

_START = re.compile(r"[A-Z]{2},\d\d?,\d{10},\d*,[A-Z]\w*", re.IGNORECASE)
_FIELDS = ["row", "storm_id", "name", "time_h", "latitude", "longitude", "kt", "hpa", "nmi"]


def is_record(fields: Sequence[str]) -> bool:
    return _START.fullmatch(",".join(fields[:5])) is not None


def read_atcf(path: Path) -> Tracks:
    lines = dropwhile(lambda line: not is_record(line.fields), read_lines(path))
    raw = pd.DataFrame(map(_fix, lines), columns=_FIELDS).astype({"name": object})
    fixes = raw.assign(
        season=season_of(raw["time_h"].to_numpy(), raw["latitude"].to_numpy()),
        wind_ms=positive(raw["kt"]) * KNOT_MS,
        pressure_hpa=positive(raw["hpa"]),
        rmax_km=positive(raw["nmi"]) * NAUTICAL_MILE_KM,
    )
    # The lines of one time are one fix. `first` takes each field from the first line that has it.
    fixes = fixes.groupby(["storm_id", "time_h"], sort=False, as_index=False).first()
    fixes = part_namesakes(fixes.set_index("row").fillna({"name": ""}))
    fixes["storm_id"] += fixes["season"].astype(str)
    return assemble(fixes, path.name, "ATCF b-deck", repeats_allowed=True)


def _fix(line: Line) -> tuple[object, ...]:
    if not is_record(line.fields) or len(line.fields) < 9:
        raise line.error("a b-deck line, from its basin to its wind", ", ".join(line.fields))
    if line.text(4).upper() != "BEST":
        raise line.error("BEST in field 5 (a b-deck, not an a-deck of forecasts)", line.text(4))
    return (
        line.row,
        line.text(0).upper() + line.text(1).zfill(2),
        line.text(27) or None,
        line.time_h(line.text(2) + line.text(3).zfill(2)),  # field 4 holds the minutes
        line.degrees(6, "NS", divisor=10),
        line.degrees(7, "EW", divisor=10),
        line.number(8, "a wind in knots"),
        line.number(9, "a pressure in hPa"),
        line.number(19, "a radius in nautical miles"),
    )
