"""A sweep's comparison page and its CSV."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from catlib import formats
from catlib.digests import text_digest
from catlib.runner.diff import Entry, is_number
from catlib.runner.index import write_index
from catlib.runner.store import locked, write_whole
from catlib.runner.studies import Study
from catlib.runner.sweep import Outcome
from catlib.spreadsheet import write_csv
from catlib.templating import render


def write_sweep(
    reports: Path, study: Study, fixed: dict[str, Any], outcomes: Sequence[Outcome]
) -> Path:
    """Write `sweeps/NAME/index.html` and `sweep.csv`. The same sweep keeps the same name."""
    grid = [outcome.values for outcome in outcomes]
    name = f"{'+'.join(grid[0])[:60]}-{text_digest(json.dumps([fixed, grid]))[:8]}"
    folder = reports / study.name / "sweeps" / name
    results = [outcome.version.results if outcome.version else {} for outcome in outcomes]
    columns: dict[str, list[Entry | None]] = {
        result: [entries.get(result) for entries in results]
        for result in dict.fromkeys(result for entries in results for result in entries)
    }
    constant = {
        result: _cell(first, 0)
        for result, column in columns.items()
        for first in [next(entry for entry in column if entry)]
        if all(entry == first for entry, found in zip(column, results, strict=True) if found)
    }
    varying = {name: _cells(column) for name, column in columns.items() if name not in constant}
    page = render(
        "sweep.html",
        study=study,
        fixed=fixed,
        outcomes=outcomes,
        varying=varying,
        constant=constant,
    )
    with locked(reports):
        _write_table(folder / "sweep.csv", outcomes, columns)
        write_whole(folder / "index.html", page)
        write_index(reports)
    return folder / "index.html"


def _cells(column: list[Entry | None]) -> list[dict[str, Any]]:
    largest = max((abs(e["value"]) for e in column if e and is_number(e)), default=0)
    return [_cell(entry, largest) for entry in column]


def _cell(entry: Entry | None, largest: float) -> dict[str, Any]:
    if entry is None:
        return {"shown": formats.MISSING, "error": "", "bar": 0}
    error = entry.get("standard_error")
    return {
        "shown": formats.quantity(entry["value"], entry["unit"]),
        "error": f"± {formats.quantity(error, entry['unit'])}" if error else "",
        "bar": abs(entry["value"]) / largest if largest and is_number(entry) else 0,
    }


def _write_table(
    path: Path, outcomes: Sequence[Outcome], columns: dict[str, list[Entry | None]]
) -> None:
    table: dict[str, list[Any]] = {
        name: [_flat(outcome.values[name]) for outcome in outcomes] for name in outcomes[0].values
    }
    table["version"] = [outcome.version and outcome.version.name for outcome in outcomes]
    table["error"] = [outcome.message for outcome in outcomes]
    for name, column in columns.items():
        heading = f"{name}_result" if name in table else name
        table[heading] = [entry and entry["value"] for entry in column]
        errors = [entry and entry.get("standard_error") for entry in column]
        if any(error is not None for error in errors):
            table[f"{name}_standard_error"] = errors
    write_csv(path, table, zip(*table.values(), strict=True))


def _flat(value: Any) -> Any:
    return json.dumps(value) if isinstance(value, list | dict) else value
