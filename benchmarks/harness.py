"""Timing, peak memory and printing, shared by every benchmark."""

import subprocess
import sys
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).parent.parent


@dataclass(frozen=True)
class Measurement:
    """A figure and its goal. `value` is None when it was skipped, and `detail` says why."""

    name: str
    value: float | None
    unit: str
    at_least: float | None = None
    at_most: float | None = None
    detail: str = ""

    @property
    def verdict(self) -> str:
        if self.value is None:
            return "skipped"
        if self.at_least is None and self.at_most is None:
            return "no goal"
        high_enough = self.at_least is None or self.value >= self.at_least
        low_enough = self.at_most is None or self.value <= self.at_most
        return "met" if high_enough and low_enough else "MISSED"


def best_seconds(work: Callable[[], object], repeats: int = 3) -> float:
    """The shortest wall time of `work`, which is the least disturbed one."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def run_alone(code: str, env: dict[str, str] | None = None) -> tuple[str, float]:
    """Run Python `code` in a new process. Returns its output and its peak memory in GB."""
    # A child's peak starts at its parent's size on Linux, so a small launcher stands between.
    launcher = (
        "import resource, subprocess, sys;"
        "subprocess.run([sys.executable, '-c', sys.argv[1]], check=True);"
        "print(); print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )
    command = [sys.executable, "-c", launcher, code]
    done = subprocess.run(command, cwd=ROOT, env=env, stdout=subprocess.PIPE, text=True, check=True)
    output, _, peak = done.stdout.rstrip().rpartition("\n")
    return output.strip(), int(peak) * (1 if sys.platform == "darwin" else 1024) / 1e9


def show(measurements: Iterable[Measurement]) -> None:
    for item in measurements:
        bounds = ((">=", item.at_least), ("<=", item.at_most))
        goal = " and ".join(f"{sign} {bound:g}" for sign, bound in bounds if bound is not None)
        figure = "-" if item.value is None else f"{item.value:,.4g} {item.unit}"
        print(f"{item.verdict:8}{item.name}: {figure}" + f" (goal {goal})" * bool(goal))
        print(f"{'':8}{item.detail}\n" * bool(item.detail), end="", flush=True)
