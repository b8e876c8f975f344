"""Annual losses under a copula, with each group's share of the tail, kept on disk."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from catlib.cache import Arrays, disk_cached
from catlib.losses.elt import EventLossTable
from catlib.losses.years import YearLossTable, map_years
from catlib.stats import risk
from catlib.stats.arrays import FloatArray
from catlib.stats.copulas import Copula


@dataclass(frozen=True, eq=False)
class CopulaYears:
    """Each year's total, and `risk.tvar_contributions` by group."""

    totals: FloatArray
    contributions: pd.DataFrame


def simulate_under(
    copula: Copula | None, elt: EventLossTable, n_years: int, level: float, seed: int
) -> CopulaYears:
    """One seed gives every copula the same events. Only the worst years are held by group."""
    stored = _simulate(copula, elt, n_years, level, seed)
    contributions = pd.DataFrame(stored["contributions"], elt.group_labels, stored["columns"])
    return CopulaYears(stored["totals"], contributions)


@disk_cached
def _simulate(
    copula: Copula | None, elt: EventLossTable, n_years: int, level: float, seed: int
) -> Arrays:
    kept = risk.tail_size(n_years, level)
    rng = np.random.default_rng(seed)
    blocks = map_years(YearLossTable.annual_by_group, elt, n_years, rng, "poisson", copula, True)
    totals, start, worst = np.empty(n_years), 0, []
    for block in blocks:
        totals[start : start + len(block)] = block.sum(axis=1)
        start += len(block)
        worst.append(block)
        if sum(map(len, worst)) > 2 * kept:
            worst = [_largest_rows(np.concatenate(worst), kept)]
    table = risk.tvar_contributions(np.concatenate(worst), level, n_years)
    columns = np.array(table.columns, dtype=str)
    return {"totals": totals, "contributions": table.to_numpy(), "columns": columns}


def _largest_rows(losses: FloatArray, count: int) -> FloatArray:
    return losses[np.argpartition(losses.sum(axis=1), -count)[-count:]]
