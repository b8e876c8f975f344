"""Any `elt_file`: events with their rates, or ready-made years."""

from pathlib import Path

from catlib.io._loss_kinds import years_kind
from catlib.io.elt import read_elt
from catlib.io.splt import Samples, read_splt
from catlib.io.table import DEFAULT_OPTIONS, ReadOptions
from catlib.losses.elt import EventLossTable
from catlib.losses.years import YearLossTable


def read_loss_table(
    path: str | Path,
    options: ReadOptions = DEFAULT_OPTIONS,
    sample_type: int | None = None,
    event_rate: float | None = None,
    samples: Samples = "mean",
    n_periods: int | None = None,
) -> EventLossTable | YearLossTable:
    """`read_elt` or `read_splt`, as the headers say. `event_rate` makes events of a YELT."""
    kind = years_kind(path)
    if not kind or (event_rate and "YELT" in kind):
        return read_elt(path, options, sample_type, event_rate)
    return read_splt(path, options, samples, n_periods, sample_type)
