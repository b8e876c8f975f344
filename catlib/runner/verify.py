"""Checks a run against the reference results."""

import csv
import math
from collections import Counter
from pathlib import Path

from catlib.runner.diff import Entry, against_noise, is_number
from catlib.runner.store import FORMAT, Version, json_bytes, read_stamped

# Single-precision winds differ in their last digits between processors.
RELATIVE_TOLERANCE = 1e-4
_ABSOLUTE_TOLERANCE = {"USD": 0.01, "EUR": 0.01}

# An illustration sets synthetic data beside a published figure, and is not counted.
STATUSES = ("reproduced", "not reproduced", "comparable", "misprint")


def published_counts(version: Version) -> dict[str, int]:
    """How many published figures the report shows with each status."""
    found: Counter[str] = Counter()
    if (table := version.folder / "tables" / "published_against_reproduced.csv").is_file():
        with table.open(encoding="utf-8-sig", newline="") as stream:
            found.update(row["status"] for row in csv.DictReader(stream))
    return {status: found[status] for status in STATUSES}


def write_reference(version: Version, path: Path) -> None:
    content = {
        "format": FORMAT,
        "study": version.manifest["study"],
        "published": published_counts(version),
        "results": version.results,
    }
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(json_bytes(content))


def drift(version: Version, reference_file: Path) -> list[str]:
    """Each way in which `version` departs from its reference."""
    if not reference_file.is_file():
        return [f"there is no reference file {reference_file.name}"]
    reference = read_stamped(reference_file)
    expected, found = reference.get("results", {}), version.results
    problems = [f"{name} is missing" for name in expected if name not in found]
    problems += [f"{name} is not in the reference" for name in found if name not in expected]
    problems += [
        f"{name} {_departure(entry, found[name])}"
        for name, entry in expected.items()
        if name in found and not _agrees(entry, found[name])
    ]
    counts = published_counts(version)
    if Counter(counts) != Counter(reference.get("published", counts)):
        problems.append(f"the published figures count {counts}, not {reference['published']}")
    return problems


def _agrees(expected: Entry, found: Entry) -> bool:
    if expected["unit"] != found["unit"]:
        return False
    if not (is_number(expected) and is_number(found)):
        return bool(expected["value"] == found["value"])
    return math.isclose(
        found["value"],
        expected["value"],
        rel_tol=RELATIVE_TOLERANCE,
        abs_tol=_ABSOLUTE_TOLERANCE.get(found["unit"], 1e-9),
    )


def _departure(expected: Entry, found: Entry) -> str:
    text = (
        f"is {found['value']} {found['unit']}, not {expected['value']} {expected['unit']}".strip()
    )
    if is_number(expected) and is_number(found) and expected.get("standard_error"):
        return f"{text}; against Monte Carlo error: {against_noise(expected, found)}"
    return text
