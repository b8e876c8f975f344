"""A million years of the default windstorm table, against `scipy.special.betaincinv`.

Both sides simulate the 14,900 storms and 11 regions under a Gumbel copula with theta 2.5, with
the same vectorised code, threads and random numbers. The baseline calls `betaincinv` for each
region that each storm hits, and for no other. catlib reads its table of Beta quantiles, and the
time to build that table counts. Memory is the peak of a fresh process; its growth is measured
from 200,000 years to a million, less the 8 bytes a year of the annual totals.
"""

import time
from collections.abc import Callable

import numpy as np
from scipy import special

from benchmarks.harness import Measurement, run_alone, show
from catlib.losses.elt import EventLossTable
from catlib.losses.synthetic_windstorms import synthetic_windstorms
from catlib.losses.years import YearLossTable, annual_losses, map_years
from catlib.stats import risk
from catlib.stats.arrays import FloatArray, IntArray
from catlib.stats.copulas import Gumbel

N_YEARS = 1_000_000
LEVEL = 0.995
COPULA = Gumbel(2.5, 11)


def default_table() -> EventLossTable:
    return synthetic_windstorms(np.random.default_rng(1))


def fast_years(elt: EventLossTable, n_years: int) -> FloatArray:
    return annual_losses(elt, n_years, np.random.default_rng(1), copula=COPULA)


def baseline_years(elt: EventLossTable, n_years: int) -> FloatArray:
    def exact(alpha: FloatArray, beta: FloatArray) -> Callable[[IntArray, FloatArray], FloatArray]:
        return lambda law, probability: special.betaincinv(alpha[law], beta[law], probability)

    rng = np.random.default_rng(1)
    total = YearLossTable.annual_total
    return np.concatenate(list(map_years(total, elt, n_years, rng, copula=COPULA, quantiles=exact)))


def _timed(work: Callable[[], FloatArray]) -> tuple[FloatArray, float, float]:
    wall, cpu = time.perf_counter(), time.process_time()
    return work(), time.perf_counter() - wall, time.process_time() - cpu


def _peak_gb(n_years: int) -> float:
    code = f"import benchmarks.elt_years as b; b.fast_years(b.default_table(), {n_years})"
    return run_alone(code)[1]


def measure(n_years: int = N_YEARS) -> list[Measurement]:
    elt = default_table()
    fast, fast_wall, fast_cpu = _timed(lambda: fast_years(elt, n_years))
    exact, exact_wall, exact_cpu = _timed(lambda: baseline_years(elt, n_years))
    detail = (
        f"{n_years:,} years in {fast_wall:.1f} s against {exact_wall:.1f} s; "
        f"CPU time {fast_cpu:.1f} s against {exact_cpu:.1f} s"
    )
    gaps = {
        name: 100 * abs(risk.paired_ratio(fast, exact, kind, LEVEL).value - 1)
        for name, kind in (("VaR", "var"), ("TVaR", "tvar"))
    }
    fewer = n_years // 5
    peak_gb = _peak_gb(n_years)
    growth_mb = 1e3 * (peak_gb - _peak_gb(fewer)) - 8e-6 * (n_years - fewer)
    return [
        Measurement("Speed-up over betaincinv", exact_wall / fast_wall, "times", 5, detail=detail),
        *(Measurement(f"Gap in 99.5% {k}", gap, "%", at_most=0.1) for k, gap in gaps.items()),
        Measurement("Peak memory", peak_gb, "GB", at_most=2),
        Measurement(
            "Memory growth beyond the annual totals",
            growth_mb,
            "MB",
            at_most=20,
            detail="The goal allows for the allocator's noise; one number an event would be 68 MB",
        ),
    ]


if __name__ == "__main__":
    show(measure())
