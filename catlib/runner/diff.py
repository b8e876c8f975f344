"""What changed between two versions of a study."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from catlib import formats
from catlib.errors import InputError
from catlib.runner.index import write_index
from catlib.runner.store import Version, locked, versions, write_whole
from catlib.spelling import check_name

Entry = Mapping[str, Any]
Row = tuple[str, ...]

_Z_95 = 1.96
_ABSENT = "(absent)"

NOISE_NOTE = (
    "A change exceeds Monte Carlo error when it is over 1.96 standard errors of the difference, "
    "with the two runs taken as independent. Runs that share a seed share much of their noise, "
    "so a smaller change between them may still be real. For a result fitted to data, the "
    "standard error is that of the fit."
)


@dataclass(frozen=True)
class Section:
    title: str
    header: Row
    rows: list[Row]


def pick_versions(reports: Path, study: str, names: tuple[str, ...]) -> tuple[Version, Version]:
    """The versions named, as `v0002` or `2`, or else the last two."""
    folders = reports.iterdir() if reports.is_dir() else []
    studies = sorted(folder.name for folder in folders if versions(reports, folder.name))
    check_name(study, studies, "study", f" in {reports}")
    stored = {version.name: version for version in versions(reports, study)}
    if len(names) not in (0, 2):
        raise InputError("Name two versions, such as v0001 v0003, or none for the last two.")
    if len(stored) < 2 and not names:
        raise InputError(f"{study} has only one version in {reports}, and a diff needs two.")
    digits = [Path(name).name.lower().removeprefix("v") for name in names]
    chosen = [f"v{number.zfill(4)}" for number in digits] or list(stored)[-2:]
    for name in chosen:
        if name not in stored:
            raise InputError(f"{study} has no version {name}. It has {formats.listing(stored)}.")
        if damage := stored[name].damage():
            raise InputError(f"{stored[name].folder} is damaged: {formats.listing(damage)}.")
    return stored[chosen[0]], stored[chosen[1]]


def compare(old: Version, new: Version) -> list[Section]:
    header = ("Name", old.name, new.name)
    names = {**old.results, **new.results}
    pairs = [(name, old.results.get(name), new.results.get(name)) for name in names]
    moved = [_result_row(*pair) for pair in pairs if _measured(pair[1]) != _measured(pair[2])]
    title = f"Results ({len(moved)} of {len(names)} changed)"
    return [
        Section("Parameters", header, _changes(old.parameters, new.parameters)),
        Section("Input files", header, _changes(_inputs(old), _inputs(new))),
        Section("Code", header, _changes(_code(old), _code(new))),
        Section(title, (*header, "Change", "Against Monte Carlo error"), moved),
    ]


def write_diff(reports: Path, old: Version, new: Version, sections: list[Section]) -> Path:
    from catlib.templating import render

    page = render("diff.html", old=old, new=new, sections=sections, noise_note=NOISE_NOTE)
    with locked(reports):
        path = write_whole(old.folder.parent / "diffs" / f"{old.name}-{new.name}.html", page)
        write_index(reports)
    return path


def against_noise(old: Entry, new: Entry) -> str:
    error = math.hypot(old.get("standard_error") or 0, new.get("standard_error") or 0)
    if not error:
        return "no standard error"
    ratio = abs(new["value"] - old["value"]) / error
    return f"{'exceeds' if ratio > _Z_95 else 'within'} it ({ratio:,.1f} standard errors)"


def is_number(entry: Entry | None) -> bool:
    return entry is not None and type(entry["value"]) in (int, float)


def _measured(entry: Entry | None) -> tuple[Any, ...] | None:
    return None if entry is None else (entry["value"], entry["unit"])


def _result_row(name: str, old: Entry | None, new: Entry | None) -> Row:
    shown = [_ABSENT if e is None else formats.quantity(e["value"], e["unit"]) for e in (old, new)]
    if not (old and new and is_number(old) and is_number(new) and old["unit"] == new["unit"]):
        return (name, *shown, formats.MISSING, formats.MISSING)
    if shown[0] == shown[1]:
        shown = [f"{entry['value']:,.12g}" for entry in (old, new)]
    step = new["value"] - old["value"]
    change = f"{100 * step / abs(old['value']):+,.3g}%" if old["value"] else "from zero"
    if old["value"] and abs(step) >= abs(old["value"]):
        change = f"{step / abs(old['value']):+,.0%}"
    return (name, *shown, change, against_noise(old, new))


def _changes(old: Mapping[str, Any], new: Mapping[str, Any]) -> list[Row]:
    pairs = [(name, old.get(name, _ABSENT), new.get(name, _ABSENT)) for name in {**old, **new}]
    return [(name, formats.setting(a), formats.setting(b)) for name, a, b in pairs if a != b]


def _inputs(version: Version) -> dict[str, str]:
    return {
        f"{parameter}: {name}": f"SHA-256 {digest[:12]}"
        for parameter, files in version.manifest["inputs"].items()
        for name, digest in files.items()
    }


def _code(version: Version) -> dict[str, str]:
    manifest = version.manifest
    return {
        "catlib version": manifest["catlib"]["version"],
        "catlib commit": (manifest["catlib"]["commit"] or "unknown")[:12],
        **{name: f"SHA-256 {digest[:12]}" for name, digest in manifest["code"].items()},
        **manifest["packages"],
    }
