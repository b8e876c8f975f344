"""Turns a plan into a stored version, unless the same one is there already."""

import contextlib
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path

from catlib.errors import InputError, RunError
from catlib.runner import terminal
from catlib.runner.index import write_index
from catlib.runner.plan import Plan
from catlib.runner.store import Version, check_writable, find_match, locked, publish
from catlib.threads import thread_count

_Ending = tuple[Version, bool] | BaseException
_MOST_AT_ONCE = 4  # A study can take a gigabyte or two.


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
    # An up-to-date run is spared Jupyter's imports.
    from catlib.runner.build import build

    check_writable(reports)
    return store(plan, build(plan, progress), reports, force), True


def _run_plans(plans: Sequence[Plan], reports: Path, force: bool) -> Iterator[_Ending]:
    """What `run_plan` gives or raises for each plan, in order. Several run at once."""
    waiting = [k for k, plan in enumerate(plans) if force or not up_to_date(plan, reports)]
    endings: dict[int, _Ending] = {}
    with contextlib.ExitStack() as stack:
        if len(waiting) > 1:
            from catlib.runner.workers import build_locally

            check_writable(reports)
            waiting.sort(key=lambda k: plans[k].study.order)
            builds = build_locally([plans[k] for k in waiting], min(thread_count(), _MOST_AT_ONCE))
            stack.enter_context(contextlib.closing(builds))
        for position, plan in enumerate(plans):
            with terminal.progress_bar(plan.study.name) as progress:
                while position not in endings:
                    done = position
                    try:
                        if len(waiting) > 1 and position in waiting:
                            place, built = next(builds)
                            done = waiting[place]
                            if isinstance(built, BaseException):
                                raise built
                            endings[done] = store(plans[done], built, reports, force), True
                        else:
                            endings[done] = run_plan(plan, reports, force, progress)
                    except (InputError, RunError) as error:
                        endings[done] = error
            yield endings[position]


def store(plan: Plan, files: Mapping[str, bytes], reports: Path, force: bool = False) -> Version:
    with locked(reports):
        # A simultaneous run of the same plan may have finished first.
        twin = None if force else up_to_date(plan, reports)
        version = twin or publish(reports, plan.study.name, files)
        try:
            write_index(reports)
        except PermissionError:
            terminal.tell("index.html is open in another program, and was not refreshed.")
    return version
