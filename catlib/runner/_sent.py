"""A report that someone sent: what it says of its run, read as data, and that run's settings."""

import json
from dataclasses import dataclass
from html.parser import HTMLParser
from pathlib import Path
from typing import Any

from pydantic import BaseModel, ValidationError

from catlib import formats
from catlib.errors import InputError
from catlib.limits import check_limit
from catlib.parameters._common import COMMON
from catlib.runner.plan import Plan, Setting, _input_digests
from catlib.runner.store import FORMAT, Version
from catlib.runner.studies import Study, load_study, notebooks
from catlib.runner.verify import _agrees
from catlib.spelling import check_name

_MAX_BYTES = 2**26


class _Result(BaseModel):
    value: bool | int | float | str | None
    unit: str


class _Run(BaseModel):
    format: int
    study: str
    notebook: str
    parameters: dict[str, Any]
    inputs: dict[str, dict[str, str]]
    results: dict[str, _Result]


def run_record(plan: Plan, results: dict[str, Any]) -> str:
    """What a page holds so that its run can be repeated. It names no folder."""
    run = {"format": FORMAT, "study": plan.study.name, "notebook": plan.study.digest}
    run |= {"parameters": plan.shown_values, "inputs": plan.inputs, "results": results}
    return _Run.model_validate(run).model_dump_json()


@dataclass(frozen=True)
class SentReport:
    path: Path
    run: _Run
    study: Study

    def settings(self, given: dict[str, Setting]) -> dict[str, Setting]:
        """The page's parameters under those `given`, with each input found and checked."""
        known, settings, problems = COMMON | self.study.parameters, {}, []
        for name, value in self.run.parameters.items():
            check_name(name, known, "parameter", f" in {self.path.name}")
            if name not in given and value is not None and known[name].path_kind:
                try:
                    value = self._input(name, value)
                except InputError as problem:
                    problems.append(f"\n  {name}: {problem}")
            settings[name] = Setting(value, Path.cwd())
        if problems:
            raise InputError(
                f"{self.path.name} needs input files. Put them beside it, or give each with "
                f"-p NAME PATH.{''.join(problems)}"
            )
        return settings | given

    def verdict(self, plan: Plan, version: Version) -> list[str]:
        """Whether the new results are those sent, and what was not the same."""
        sent, ours = {k: v.model_dump() for k, v in self.run.results.items()}, version.results
        moved = [name for name in sent if name not in ours or not _agrees(sent[name], ours[name])]
        lines = [f"All {len(sent)} results match those in {self.path.name}."]
        if moved:
            lines = [
                f"The result differs from the one sent, in {len(moved)} of {len(sent)} figures:"
            ]
            lines += [f"  {k}: sent {_shown(sent[k])}, here {_shown(ours.get(k))}" for k in moved]
        for name in plan.study.parameters:
            if name in plan.inputs and name in self.run.inputs:
                if sorted(plan.inputs[name].values()) != sorted(self.run.inputs[name].values()):
                    lines.append(f"The input for {name} is not the one that the sender used.")
            elif moved and self.run.parameters.get(name) != plan.shown_values[name]:
                lines.append(f"Parameter {name} is not the sender's.")
        if moved and plan.study.digest != self.run.notebook:
            lines.append(f"The sender ran another edition of the notebook {plan.study.name}.")
        return lines

    def _input(self, name: str, value: Any) -> str:
        """A page may name a file, but never a folder to look in."""
        if not isinstance(value, str) or value in ("", "..") or Path(value).name != value:
            raise InputError(f"{value!r} is not a file's name.")
        digests = self.run.inputs.get(name, {})
        places = [folder / value for folder in (self.path.absolute().parent, Path.cwd())]
        found = [place for place in places if place.exists()]
        for place in found:
            if _input_digests(place) == digests:
                return str(place)
        needed = formats.listing(f"{file} (SHA-256 {x[:12]})" for file, x in digests.items())
        raise InputError(f"{needed}; {value} {'has other content' if found else 'is missing'}.")


def read_sent(path: Path) -> SentReport:
    """Nothing in the page runs: its study is the notebook of that name on this machine."""
    page = _Page()
    try:
        check_limit(f"bytes in {path.name}", path.stat().st_size, _MAX_BYTES)
        page.feed(path.read_text(encoding="utf-8", errors="replace").partition("<style")[0])
    except OSError as error:
        raise InputError(f"Cannot read the report {path}: {error.strerror}.") from None
    if page.record is None:
        raise InputError(
            f"{path.name} holds no record of a run. For a report from an earlier catlib, use "
            "`catlib run STUDY -f params.yaml` with the params file stored beside it."
        )
    try:
        run = _Run.model_validate_json(page.record)
    except ValidationError:
        raise InputError(f"The record of the run in {path.name} is damaged.") from None
    if run.format > FORMAT:
        raise InputError(f"{path.name} has format {run.format}: it needs a newer catlib.")
    check_name(run.study, known := notebooks(), "study", f" in {path.name}")
    return SentReport(path, run, load_study(known[run.study]))


class _Page(HTMLParser):
    record: str | None = None

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "meta" and dict(attrs).get("name") == "catlib-run":
            self.record = dict(attrs).get("content")


def _shown(entry: dict[str, Any] | None) -> str:
    if entry is None:
        return "absent"
    value = entry["value"]
    return f"{value:,.7g}" if isinstance(value, float) else json.dumps(value, ensure_ascii=False)
