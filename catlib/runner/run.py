"""Turns a plan into a stored version, unless the same one is there already."""

from collections.abc import Callable, Mapping
from pathlib import Path

from catlib.runner.index import write_index
from catlib.runner.plan import Plan
from catlib.runner.store import Version, check_writable, find_match, locked, publish


def up_to_date(plan: Plan, reports: Path) -> Version | None:
    return find_match(reports, plan.study.name, plan.fingerprint)


def run_plan(
    plan: Plan,
    reports: Path,
    force: bool = False,
    progress: Callable[[int, int], None] | None = None,
) -> tuple[Version, bool]:
    """The version that answers `plan`, and whether it had to be run."""
    if not force and (version := up_to_date(plan, reports)):
        if not (reports / "index.html").exists():
            with locked(reports):
                write_index(reports)
        return version, False
    # Papermill and nbconvert take a second to import, which an up-to-date run is spared.
    from catlib.runner.build import build

    check_writable(reports)
    return store(plan, build(plan, progress), reports, force), True


def store(plan: Plan, files: Mapping[str, bytes], reports: Path, force: bool = False) -> Version:
    with locked(reports):
        # A simultaneous run of the same plan may have finished first.
        twin = None if force else up_to_date(plan, reports)
        version = twin or publish(reports, plan.study.name, files)
        write_index(reports)
    return version
