"""Cyclone tracks from a file in any of five formats, told apart by their content."""

from pathlib import Path

from catlib.hazard.tracks import Tracks
from catlib.io._parsing.decoding import TextFile
from catlib.io._parsing.sources import is_text
from catlib.io._track_formats import atcf, hurdat2, ibtracs, plain, storm
from catlib.io._track_formats.lines import split_fields
from catlib.io.table import DEFAULT_OPTIONS, ReadOptions, read_headers

_LINES_TO_TELL = 20


def read_tracks(path: str | Path, options: ReadOptions = DEFAULT_OPTIONS) -> Tracks:
    """Read HURDAT2, IBTrACS, an ATCF b-deck, STORM or a plain table, gzipped or not."""
    path = Path(path)
    lines = _first_lines(path)
    if any(map(hurdat2.is_header, lines)):
        return hurdat2.read_hurdat2(path)
    if any(map(atcf.is_record, lines)):
        return atcf.read_atcf(path)
    if lines and storm.is_record(lines[0]):
        return storm.read_storm(path, options)
    headers = read_headers(path, [*ibtracs.COLUMNS, *plain.COLUMNS])
    if ibtracs.is_ibtracs(headers):
        return ibtracs.read_ibtracs(path, options)
    return plain.read_plain(path, headers, options)


def _first_lines(path: Path) -> list[list[str]]:
    lines = TextFile(path).head().split("\n")[:_LINES_TO_TELL] if is_text(path) else []
    return [fields for fields in map(split_fields, lines) if any(fields)]
