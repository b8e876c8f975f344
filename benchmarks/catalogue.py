"""Catalogue generation against a plain per-storm Python loop of the same model.

Both start from one model fitted to the bundled tracks, and give the same storms from the same
seed. The loop runs 500 seasons and the library 10,000, and they are compared by time per fix. The
library's time includes pressures and the checks of `Tracks`, which the loop skips; it leaves out
the fit and the compilation, which are shown apart. Scaling and peak memory are measured in a new
process. Ten runs of 10,000 seasons alternate with one of 100,000, so that both sides are timed
over the same span and meet the same noise; each side's best of four counts.
"""

import time

import numpy as np

from benchmarks.harness import Measurement, best_seconds, run_alone, show
from benchmarks.plain_catalogue import plain_catalogue
from catlib.hazard.catalogue.model import CycloneModel, fit_model
from catlib.hazard.catalogue.simulate import simulate
from catlib.hazard.tracks import atlantic_tracks
from catlib.threads import thread_count

LOOP_SEASONS = 500
_ALONE = """
import numpy as np
from benchmarks.harness import best_seconds
from catlib.hazard.catalogue.model import fit_model
from catlib.hazard.catalogue.simulate import simulate
from catlib.hazard.tracks import atlantic_tracks
model = fit_model(atlantic_tracks())
simulate(model, 1, np.random.default_rng(1))
def hundred_thousand(n_seasons):
    for _ in range(100_000 // n_seasons):
        simulate(model, n_seasons, np.random.default_rng(1))
for _ in range(4):
    print(*(best_seconds(lambda: hundred_thousand(n), repeats=1) for n in (10_000, 100_000)))
"""


def measure() -> list[Measurement]:
    history, start = atlantic_tracks(), time.perf_counter()
    model = fit_model(history)
    simulate(model, 1, np.random.default_rng(1))
    set_up = Measurement("Catalogue fit and compilation, once", time.perf_counter() - start, "s")
    return [*_against_the_loop(model), *_scaling(), set_up]


def _against_the_loop(model: CycloneModel) -> list[Measurement]:
    def seconds_per_fix(n_seasons: int, work) -> float:
        n_fixes = len(simulate(model, n_seasons, np.random.default_rng(1)).wind_ms)
        return best_seconds(lambda: work(n_seasons, np.random.default_rng(1))) / n_fixes

    loop = seconds_per_fix(LOOP_SEASONS, lambda n, rng: plain_catalogue(model, n, rng))
    rows = []
    for label, threads, goal in (("", thread_count(), 50), (", on one thread", 1, None)):
        ours = seconds_per_fix(10_000, lambda n, rng, k=threads: simulate(model, n, rng, k))
        detail = f"{ours * 1e9:,.0f} ns a fix (threads: {threads}) against {loop * 1e9:,.0f} ns"
        name = f"Catalogue generation against a Python loop{label}"
        rows.append(Measurement(name, loop / ours, "times faster", at_least=goal, detail=detail))
    return rows


def _scaling() -> list[Measurement]:
    output, peak_gb = run_alone(_ALONE)
    ten_small, large = np.loadtxt(output.splitlines()).min(axis=0)
    ratio, detail = 10 * large / ten_small, f"{large:.2f} s against {ten_small / 10:.2f} s"
    return [
        Measurement("100,000 seasons against 10,000", ratio, "times", at_most=12, detail=detail),
        Measurement("Peak memory for 100,000 seasons", peak_gb, "GB", at_most=4),
    ]


if __name__ == "__main__":
    show(measure())
