"""Ready-made years: Oasis period loss tables (SPLT, MPLT), and those in RMS' and Verisk's style."""

import logging
import math
from pathlib import Path
from typing import Literal

import pandas as pd

from catlib.errors import InputError
from catlib.formats import counted
from catlib.io import _loss_kinds as kinds
from catlib.io.table import DEFAULT_OPTIONS, Column, ReadOptions, Table, read_table
from catlib.losses.years import YearLossTable

log = logging.getLogger(__name__)

Samples = Literal["mean", "all"]

_MEAN_SAMPLE = -1
_WEIGHT_ROUNDING = 5e-7  # Oasis prints six decimals
_DATE = ["Year", "Month", "Day", "Hour", "Minute"]
_COLUMNS = [
    *(kinds.PERIOD, kinds.WEIGHT, kinds.EVENT, kinds.LOSS, *kinds.LABELS),
    *(Column(name, "integer", required=False) for name in [*_DATE, "SampleId"]),
    *(Column(name, "text", required=False) for name in ["ModelCode", "CatalogTypeCode"]),
    Column("EventDate", "date", required=False),
]


def is_splt(path: str | Path) -> bool:
    """Whether a file lists losses by period, and not by event with a rate."""
    return "PLT" in kinds.years_kind(path)


def read_splt(
    path: str | Path,
    options: ReadOptions = DEFAULT_OPTIONS,
    samples: Samples = "mean",
    n_periods: int | None = None,
    sample_type: int | None = None,
) -> YearLossTable:
    """The years of the mean losses (sample -1), or one year for each period and sample.

    Periods without a row are years without loss, so their number comes from `n_periods` or the
    period weight. Summaries are added up; an event may recur, even on one day.
    """
    if not (kind := kinds.years_kind(path, kinds.YEAR_SHEETS)):
        raise InputError(f"{Path(path).name}: expected a table of years, with a Period column.")
    table = read_table(path, _COLUMNS, options, sheets=kinds.YEAR_SHEETS)
    table = kinds.one_sample_type(table, sample_type if "sample_type" in table else None)
    if (stochastic := table.get("CatalogTypeCode", "") == "STC").any():
        table = kinds.only(table, stochastic, "CatalogTypeCode STC (stochastic)")
    periods = _count_periods(table, kind, n_periods)
    period = "Period" if "Period" in table else "Year"
    first = int(table[period].min())
    first = first if first == 0 or (first > periods and 1800 <= first <= 2200) else 1
    last = first + periods - 1
    table.require(table[period] <= last, period, f"a period from {first} to {last:,}")
    when = [name for name in [*_DATE, "EventDate"] if name in table]
    keys = table.frame.columns.difference(["mean", "PeriodWeight", "CatalogTypeCode"])
    kinds.check_one_view(table, list(keys))
    rows = _sampled(table, samples).rename(columns={"mean": "loss", "summary_id": "part"})
    n_samples = max(int(rows["SampleId"].max()), 1)
    rows["year"] = (rows["SampleId"].clip(lower=1) - 1) * periods + rows[period] - first
    if "ModelCode" in rows:  # Each of Verisk's models numbers its own events
        rows["event_id"] = rows["ModelCode"] + "/" + rows["event_id"]
    if "part" in rows and (count := rows["part"].nunique()) > 1:
        log.warning(f"The {count:,} summaries of {table.name} are added up as one portfolio.")
    years = YearLossTable.from_frame(rows, periods * n_samples, when)
    log.info(
        f"{table.name}, {kind}, gives {counted(years.loss.size, 'occurrence')} in "
        f'{counted(years.n_years, "year")}, from the column "{table.headers["mean"]}".'
    )
    return years


def _count_periods(table: Table, kind: str, stated: int | None) -> int:
    weights = table.get("PeriodWeight", 0.0)
    weight = float(weights[0])
    table.require(weights == weight, "PeriodWeight", "the same weight for every period")
    if stated is not None:
        if weight and abs(1 / stated - weight) > 1.001 * _WEIGHT_ROUNDING:
            raise table.error(f"a weight of {weight:g} does not fit {stated:,} splt_periods.")
        return stated
    count = round(1 / weight) if weight else 0
    if [n for n in (count - 1, count, count + 1) if n > 0 and round(1 / n, 6) == weight] == [count]:
        return count
    if not math.isclose(count * weight, 1, rel_tol=1e-7):
        raise table.error(
            f"this is {kind}, and no exact PeriodWeight (as in an Oasis SPLT) says how many years "
            "it stands for. Set splt_periods to their number, counting those without a loss."
        )
    log.warning(
        f"{table.name} is taken to hold {count:,} periods, from its weight of {weight:g}. "
        "If that weight is rounded, set splt_periods.",
        extra={"in_answer": weight < 100 * _WEIGHT_ROUNDING},
    )
    return count


def _sampled(table: Table, samples: Samples) -> pd.DataFrame:
    rows = table.frame.assign(SampleId=table.get("SampleId", _MEAN_SAMPLE))
    drawn = rows["SampleId"].gt(0)
    wanted = rows["SampleId"].eq(_MEAN_SAMPLE) if samples == "mean" else drawn
    if not wanted.any():
        found, other = ("sample -1", "all") if samples == "mean" else ("a numbered sample", "mean")
        raise table.error(f'no row holds {found}; set splt_samples to "{other}".')
    if samples == "mean" and (drawn.any() or "sample_type" in table):
        log.warning(
            f"The years of {table.name} hold each event's mean loss, with no spread round it, so "
            'rare losses are understated. An SPLT with splt_samples "all" includes it.',
            extra={"in_answer": True},
        )
    return rows[wanted]
