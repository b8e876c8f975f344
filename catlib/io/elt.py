"""Event loss tables in the plain, RMS and Oasis (MELT) layouts, and other common spellings."""

import logging
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from catlib.errors import InputError
from catlib.formats import counted
from catlib.io.plausibility import check_rates
from catlib.io.table import DEFAULT_OPTIONS, Column, ReadOptions, Table, read_headers, read_table
from catlib.losses.elt import EventLossTable
from catlib.stats.arrays import FloatArray

log = logging.getLogger(__name__)


def _optional_money(name: str, *aliases: str) -> Column:
    return Column(name, "money", aliases, required=False, allow_missing=True, minimum=0)


COLUMNS = (
    Column("event_id", "text", ("id", "event")),
    Column(
        "rate",
        aliases=("EventRate", "annual_rate", "frequency", "freq"),
        allow_missing=True,
        minimum=0,
    ),
    Column("mean", "money", ("PERSPVALUE", "MeanLoss", "Loss", "coût moyen"), minimum=0),
    _optional_money("sd", "SDLoss", "stddev", "std", "sdev", "standard_deviation", "écart-type"),
    _optional_money("sd_independent", "STDDEVI", "sdevi", "sd_i", "écart-type (I)"),
    _optional_money("sd_correlated", "STDDEVC", "STDDVEC", "sdevc", "sd_c", "écart-type (C)"),
    _optional_money("exposure", "EXPVALUE", "MaxLoss", "exp", "exposition"),
    Column("region", "text", ("caisse",), required=False),
    Column("peril", "text", required=False),
    Column("line", "text", ("line_of_business", "lob", "branche"), required=False),
    Column("summary_id", "text", required=False),
    Column("sample_type", "integer", required=False),
)
_SD_PARTS = ("sd_independent", "sd_correlated")
_SAMPLE_TYPES = {1: "analytical", 2: "sampled"}

# Oasis writes these beside its event loss table. Each is known by headers that only it has.
_OTHER_OASIS_TABLES = (
    ({"eptype", "returnperiod"}, "an exceedance probability table (EPT), with no events in it"),
    ({"period", "eventid"}, "a period loss table (PLT): years already simulated, with no rates"),
    ({"sampleid", "eventid"}, "a sample event loss table (SELT), with no rates or moments"),
)


def read_elt(
    path: str | Path,
    options: ReadOptions = DEFAULT_OPTIONS,
    sample_type: int | None = None,
    event_rate: float | None = None,
) -> EventLossTable:
    """Read and check a table. `event_rate` is the annual rate of events whose own is empty.

    An Oasis MELT lists each event once for each sample type. Unless `sample_type` picks one,
    the sampled rows (2) are taken if they hold deviations, and else the analytical ones (1).
    """
    if event_rate is not None and not 0 < event_rate < np.inf:
        raise InputError(f"event_rate must be above zero, not {event_rate}.")
    _refuse_other_tables(Path(path))
    columns = [_with_optional_rate(column) if event_rate else column for column in COLUMNS]
    table = _one_sample_type(read_table(path, columns, options), sample_type)
    rows = pd.DataFrame(
        {
            "event_id": _event_ids(table),
            "rate": _rates(table, event_rate),
            "mean": table["mean"],
            **_deviations(table),
            "exposure": table.get("exposure", np.nan),
            **_groups(table),
        },
        index=table.frame.index,
    )
    elt = EventLossTable.from_frame(rows, table.name)
    if elt.aal == 0:
        raise table.error("expected an event with a rate and a loss above zero, found none.")
    log.info(
        f"{table.name} holds {counted(elt.n_events, 'event')}, {elt.total_rate:.6g} a year, "
        f"{'with' if elt.sd.any() else 'without'} secondary uncertainty."
    )
    return elt


def _with_optional_rate(column: Column) -> Column:
    return replace(column, required=False) if column.name == "rate" else column


def _refuse_other_tables(path: Path) -> None:
    headers = {header.casefold() for header in read_headers(path, COLUMNS)}
    kinds = [kind for marks, kind in _OTHER_OASIS_TABLES if marks <= headers]
    if headers == {"summaryid", "sampletype", "meanloss", "sdloss"}:
        kinds.append("an average loss table (ALT), with no events in it")
    if kinds and not headers & {"rate", "eventrate"}:
        raise InputError(
            f"{path.name}: expected an event loss table, but this is Oasis output of another "
            f"kind, {kinds[0]}. Give the moment event loss table of the same analysis, whose "
            "name ends in melt.csv."
        )


def _one_sample_type(table: Table, wanted: int | None) -> Table:
    if "sample_type" not in table:
        if wanted is not None:
            raise table.error("sample_type is set, but there is no SampleType column. Unset it.")
        return table
    kinds = table["sample_type"]
    table.require(np.isin(kinds, list(_SAMPLE_TYPES)), "sample_type", "1 or 2")
    if wanted is None:
        wanted = 2 if table.get("sd", 0.0)[kinds == 2].any() else int(kinds.min())
    if not (keep := kinds == wanted).any():
        raise table.error(f"no row has SampleType {wanted}. Set sample_type to {kinds[0]}.")
    if not keep.all():
        log.warning(
            f"Took the {counted(int(keep.sum()), 'row')} of {table.name} with SampleType {wanted} "
            f"({_SAMPLE_TYPES[wanted]}), and left out the {(~keep).sum():,} of the other type."
        )
    return replace(table, frame=table.frame[keep])


def _event_ids(table: Table) -> np.ndarray:
    """Whole numbers where every identifier is one, as written; otherwise text."""
    ids = table.frame["event_id"]
    whole = ids.str.fullmatch(r"0|[1-9][0-9]{0,17}").all()
    return ids.to_numpy(dtype=np.int64 if whole else object)


def _rates(table: Table, event_rate: float | None) -> FloatArray:
    rates = table.get("rate", np.nan)
    empty = np.isnan(rates)
    if event_rate is None and empty.all():
        raise table.error(
            "every rate is empty, as Oasis leaves them for a model that lists occurrences by "
            "period. Fill in the annual rates, or set event_rate to give all events the same one: "
            "1 / the number of periods if each occurs once, so 0.001 for 1,000 periods.",
            "rate",
        )
    if event_rate is None:
        table.require(~empty, "rate", "an annual rate")
    elif empty.any():
        log.warning(
            f"Assumed an annual rate of {event_rate:g} in the "
            f"{counted(int(empty.sum()), 'row')} of {table.name} without one."
        )
    else:
        log.warning(f"Did not use event_rate, since every row of {table.name} has its own rate.")
    if not empty.all():
        check_rates(table, "rate")
    return np.where(empty, event_rate or 0.0, rates)


def _deviations(table: Table) -> dict[str, FloatArray]:
    """The sum of the independent and correlated parts where both are given; else the whole."""
    parts = [name for name in _SD_PARTS if name in table]
    names = ["sd"] if "sd" in table and len(parts) < 2 else parts
    if len(names) == 1 and names == parts:
        log.warning(
            f"{table.name} has only one of the two parts of the standard deviation, "
            f'"{table.headers[names[0]]}", which is taken as the whole.'
        )
    stated = table.frame[names]
    sd = stated.sum(axis=1).to_numpy(dtype=float)
    if (blank := stated.isna().any(axis=1).to_numpy()).any():
        log.warning(
            f"Took an empty standard deviation as zero in {table.name} "
            f"({table.describe_rows(blank)})."
        )
    if sd.any() and "exposure" not in table:
        raise table.error(
            'a standard deviation needs the largest loss beside it. Add a column "exposure" (or '
            '"EXPVALUE", "MaxLoss"), or remove the deviations to fix each loss at its mean.'
        )
    if "sd_correlated" in table:
        return {"sd": sd, "sd_correlated": table.get("sd_correlated", 0.0)}
    if parts and "sd" in table:
        return {"sd": sd, "sd_correlated": sd - table.get("sd_independent", 0.0)}
    return {"sd": sd}


def _groups(table: Table) -> dict[str, np.ndarray]:
    groups = {name: table[name] for name in ("region", "peril", "line") if name in table}
    if "summary_id" in table and "region" not in groups:
        return {"region": table["summary_id"], **groups}
    return groups
