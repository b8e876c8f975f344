"""An Oasis sample period loss table (SPLT), read as ready-made years."""

import logging
import math
from pathlib import Path
from typing import Literal

import numpy as np
import pandas as pd

from catlib.formats import counted
from catlib.io.table import DEFAULT_OPTIONS, Column, ReadOptions, Table, read_headers, read_table
from catlib.limits import MAX_YEARS, check_limit
from catlib.losses.years import YearLossTable

log = logging.getLogger(__name__)

Samples = Literal["mean", "all"]

_MEAN_SAMPLE = -1
_WEIGHT_ROUNDING = 5e-7  # Oasis prints six decimals
_DATE = ["Year", "Month", "Day", "Hour", "Minute"]
_COLUMNS = [
    Column("Period", "integer", minimum=1),
    Column("PeriodWeight", required=False, minimum=0, maximum=1),
    Column("EventId", "integer"),
    *(Column(name, "integer", required=False) for name in [*_DATE, "SummaryId", "SampleId"]),
    Column("Loss", "money", minimum=0),
]


def is_splt(path: str | Path) -> bool:
    """Whether a file lists losses by period, and not by event with a rate."""
    headers = {header.casefold().replace("_", "") for header in read_headers(path, _COLUMNS)}
    return "period" in headers and bool(headers & {"periodweight", "sampleid"})


def read_splt(
    path: str | Path,
    options: ReadOptions = DEFAULT_OPTIONS,
    samples: Samples = "mean",
    n_periods: int | None = None,
) -> YearLossTable:
    """The years of the mean losses (sample -1), or one year for each period and sample.

    Periods without a row are years without loss, so their number comes from `n_periods` or the
    period weight. Summaries are added up; an event may recur, even on one day.
    """
    table = read_table(path, _COLUMNS, options)
    periods = _count_periods(table, n_periods)
    table.require(table["Period"] <= periods, "Period", f"a period from 1 to {periods:,}")
    rows, n_samples = _sampled(table, samples)
    check_limit(f"years in {table.name}", periods * n_samples, MAX_YEARS)
    rows["year"] = (rows["SampleId"].clip(lower=1) - 1) * periods + rows["Period"] - 1
    occurrences = _occurrences(rows, table.name)
    log.info(
        f"{table.name} gives {counted(len(occurrences), 'occurrence')} in "
        f"{counted(periods * n_samples, 'year')}, from "
        f"{'the mean losses' if samples == 'mean' else counted(n_samples, 'sample')}."
    )
    return YearLossTable(
        periods * n_samples,
        occurrences["year"].to_numpy(),
        pd.factorize(occurrences["EventId"])[0],
        occurrences["Loss"].to_numpy(),
    )


def _count_periods(table: Table, stated: int | None) -> int:
    weights = table.get("PeriodWeight", 0.0)
    weight = float(weights[0])
    table.require(weights == weight, "PeriodWeight", "the same weight for every period")
    if stated is not None:
        if weight and abs(1 / stated - weight) > 1.001 * _WEIGHT_ROUNDING:
            raise table.error(
                f"a weight of {weight:g} does not fit {stated:,} periods (splt_periods)."
            )
        return stated
    count = round(1 / weight) if weight else 0
    fits = [n for n in (count - 1, count, count + 1) if n > 0 and round(1 / n, 6) == weight]
    if fits == [count]:
        return count
    if not math.isclose(count * weight, 1, rel_tol=1e-7):
        raise table.error(
            "the period weights do not settle how many periods there are; set splt_periods."
        )
    log.warning(
        f"{table.name} is taken to hold {count:,} periods, from its weight of {weight:g}. "
        "If that weight is rounded, set splt_periods."
    )
    return count


def _sampled(table: Table, samples: Samples) -> tuple[pd.DataFrame, int]:
    rows = table.frame.assign(SampleId=table.get("SampleId", _MEAN_SAMPLE))
    wanted = rows["SampleId"].eq(_MEAN_SAMPLE) if samples == "mean" else rows["SampleId"].gt(0)
    if not wanted.any():
        found, other = ("sample -1", "all") if samples == "mean" else ("a numbered sample", "mean")
        raise table.error(f'no row holds {found}; set splt_samples to "{other}".')
    return rows[wanted].copy(), max(int(rows["SampleId"][wanted].max()), 1)


def _occurrences(rows: pd.DataFrame, name: str) -> pd.DataFrame:
    """In date order within each year, and in the file's order on one date."""
    when = ["year", *(column for column in _DATE if column in rows)]
    summary = ["SummaryId"] if "SummaryId" in rows else []
    if summary and (count := rows["SummaryId"].nunique()) > 1:
        log.warning(f"The {count:,} summaries of {name} are added up as one portfolio.")
    repeat = rows.groupby([*when, "EventId", *summary]).cumcount()
    grouped = rows.assign(repeat=repeat).groupby([*when, "EventId", "repeat"], sort=False)
    summed = grouped["Loss"].sum().reset_index()
    return summed.iloc[np.lexsort([summed[column] for column in reversed(when)])]
