"""Runs a study at every point of a grid. Points already stored are reused, so a sweep resumes."""

import contextlib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from catlib.errors import InputError
from catlib.runner.grid import Point
from catlib.runner.plan import Plan, Setting, make_plan
from catlib.runner.run import store, up_to_date
from catlib.runner.store import Version, check_writable
from catlib.runner.studies import Study
from catlib.runner.workers import build_locally, build_on_cluster


@dataclass(frozen=True)
class Outcome:
    """A point's values, and its version or else its error."""

    values: dict[str, Any]
    version: Version | None = None
    error: BaseException | None = None

    @property
    def message(self) -> str:
        return (str(self.error) or repr(self.error)).splitlines()[0] if self.error else ""


def run_sweep(
    study: Study,
    settings: Mapping[str, Setting],
    points: Sequence[Point],
    reports: Path,
    *,
    workers: int = 1,
    scheduler: str | None = None,
    force: bool = False,
    announce: Callable[[Outcome], None] = lambda outcome: None,
) -> list[Outcome]:
    """One outcome for each point, in the grid's order. Each version is stored as it finishes."""
    check_writable(reports)
    outcomes: dict[int, Outcome] = {}
    waiting: list[tuple[int, Plan]] = []

    def settle(position: int, plan: Plan | None, **ending: Any) -> None:
        values = {name: setting.value for name, setting in points[position].items()}
        if plan:
            values = {name: plan.shown_values[name] for name in values}
        outcomes[position] = Outcome(values, **ending)
        announce(outcomes[position])

    for position, point in enumerate(points):
        try:
            plan = make_plan(study, {**settings, **point})
        except InputError as error:
            settle(position, None, error=error)
            continue
        if not force and (version := up_to_date(plan, reports)):
            settle(position, plan, version=version)
        else:
            waiting.append((position, plan))

    if plans := [plan for _, plan in waiting]:
        builds = build_on_cluster(plans, scheduler) if scheduler else build_locally(plans, workers)
        with contextlib.closing(builds):
            for index, built in builds:
                position, plan = waiting[index]
                if isinstance(built, BaseException):
                    settle(position, plan, error=built)
                else:
                    settle(position, plan, version=store(plan, built, reports, force))
    return [outcomes[position] for position in range(len(points))]
