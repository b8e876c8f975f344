"""NOAA's HURDAT2: a header line for each storm, then its fixes."""

import re
from collections.abc import Sequence
from itertools import dropwhile
from pathlib import Path

from catlib.formats import counted
from catlib.hazard.tracks import Tracks
from catlib.io._parsing.wording import file_error
from catlib.io._track_formats.fixes import assemble, report_faults
from catlib.io._track_formats.lines import Line, read_fixes, read_lines

_HEADER = re.compile(r"([A-Z]{2}\d{6})[ ,]+([^,.]*?)[ ,]+(\d+),*", re.IGNORECASE)


def is_header(fields: Sequence[str]) -> re.Match[str] | None:
    return _HEADER.fullmatch(",".join(fields))


def read_hurdat2(path: Path) -> Tracks:
    storms: list[tuple[int, re.Match[str], list[Line]]] = []
    for line in dropwhile(_is_title, read_lines(path)):
        if header := is_header(line.fields):
            storms.append((line.row, header, []))
        elif storms:
            storms[-1][2].append(line)
        else:
            raise line.error("a storm's header, such as AL092021, IDA, 40", line.text(0))
    miscounted = {}
    for row, header, lines in storms:
        if surplus := len(lines) - int(header[3]):
            found = f"as its header says, found {counted(len(lines), 'row')}."
            message = f"expected {header[3]} rows for storm {header[1]}, {found}"
            # Many rows too many are the next storm's, whose header is lost.
            if abs(surplus) > 1 or (surplus < 0 and row == storms[-1][0]):
                raise file_error(path.name, f"{message} Is the file cut short, or damaged?", row)
            miscounted[row] = file_error(path.name, message, row)
    report_faults("Passed over the count in", miscounted, None, path.name)
    headers = {line.row: header for _, header, lines in storms for line in lines}
    every = (line for *_, lines in storms for line in lines)
    fixes = read_fixes(every, lambda line: _fix(headers[line.row], line), path.name)
    return assemble(fixes, path.name, "HURDAT2")


def _is_title(line: Line) -> bool:
    return not is_header(line.fields) and not re.fullmatch(r"\d{8}", line.text(0))


def _fix(header: re.Match[str], line: Line) -> tuple[object, ...]:
    if len(line.fields) < 8:
        raise line.error("a fix with its time, position, wind and pressure", ", ".join(line.fields))
    return (
        header[1].upper(),
        header[2],
        int(header[1][4:]),
        line.time_h(line.text(0) + line.text(1).zfill(4)),  # a spreadsheet turns 0600 into 600
        line.degrees(4, "NS"),
        line.degrees(5, "EW"),
        *line.numbers(6, 7, 20, *range(8, 20)),
    )
