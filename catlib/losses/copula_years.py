"""Annual losses under a copula, with each group's share of the tail, kept on disk."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from catlib.cache import Arrays, disk_cached
from catlib.losses.elt import EventLossTable
from catlib.losses.years import YearLossTable, _map_years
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
    return simulate_under_each({"": copula}, elt, n_years, level, seed)[""]


def simulate_under_each(
    copulas: Mapping[str, Copula | None], elt: EventLossTable, n_years: int, level: float, seed: int
) -> dict[str, CopulaYears]:
    """`simulate_under` for each copula by name, with the events drawn once for them all."""
    given = {name: copula for name, copula in copulas.items() if copula is not None}
    found = {}
    if given:
        stored = _simulate(list(given.values()), elt, n_years, level, seed)
        found = {name: _restored(stored, k, elt) for k, name in enumerate(given)}
    for name in copulas.keys() - given:
        found[name] = _restored(_simulate(None, elt, n_years, level, seed), 0, elt)
    return {name: found[name] for name in copulas}


def _restored(stored: Arrays, k: int, elt: EventLossTable) -> CopulaYears:
    contributions = pd.DataFrame(stored["contributions"][k], elt.group_labels, stored["columns"])
    return CopulaYears(stored["totals"][k], contributions)


@disk_cached
def _simulate(
    copulas: list[Copula] | None, elt: EventLossTable, n_years: int, level: float, seed: int
) -> Arrays:
    kept = risk.tail_size(n_years, level)
    rng = np.random.default_rng(seed)
    blocks = _map_years(YearLossTable.annual_by_group, elt, n_years, rng, "poisson", copulas, True)
    totals, start = np.empty((len(copulas or [None]), n_years)), 0
    worst: list[list[FloatArray]] = [[] for _ in totals]
    for by_copula in blocks:
        end = start + len(by_copula[0])
        for block, its_totals, its_worst in zip(by_copula, totals, worst, strict=True):
            its_totals[start:end] = block.sum(axis=1)
            its_worst.append(block)
            if sum(map(len, its_worst)) > 2 * kept:
                its_worst[:] = [_largest_rows(np.concatenate(its_worst), kept)]
        start = end
    tables = [risk.tvar_contributions(np.concatenate(rows), level, n_years) for rows in worst]
    columns = np.array(tables[0].columns, dtype=str)
    return {"totals": totals, "contributions": np.array(tables), "columns": columns}


def _largest_rows(losses: FloatArray, count: int) -> FloatArray:
    return losses[np.argpartition(losses.sum(axis=1), -count)[-count:]]
