"""A list of losses, one a row: NOAA's billion-dollar disasters as published, or any loss table."""

import logging
import re
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pandas as pd

from catlib.errors import InputError
from catlib.formats import counted, listing
from catlib.io.table import DEFAULT_OPTIONS, Column, ReadOptions, Table, read_table
from catlib.io.units import money_scale_in
from catlib.limits import check_limit
from catlib.stats.arrays import FloatArray, IntArray

log = logging.getLogger(__name__)

_MAX_PERIOD_YEARS = 10_000
# In order of preference: constant money before current money, a total before its parts.
_LOSS_NAMES = (
    *("cpi-adjusted cost", "adjusted cost", "adjusted loss", "total loss", "total cost"),
    *("loss", "losses", "total", "cost", "damage", "amount", "claim", "claim amount"),
)
_DATE_NAMES = ("begin date", "start date", "event date", "loss date", "date of loss", "date début")
_WHEN = (
    Column("year", "integer", ("season", "loss year"), required=False, minimum=0, maximum=10_000),
    Column("date", "date", _DATE_NAMES, required=False),
)
_CURRENCIES = {
    **{code: rf"(?<![a-z])[km]?{code}" for code in ("USD", "GBP", "JMD", "CAD", "DKK", "CHF")},
    "EUR": r"€|(?<![a-z])[km]?eur(os?)?(?![a-z])",
    "dollars": r"dollar|\$",
}
_SCALE_WORDS = {1e3: "thousands", 1e6: "millions", 1e9: "billions"}


@dataclass(frozen=True, eq=False)
class LossList:
    """Losses in whole units of `currency` ("" if unknown), which the file gave in `scale` of them.

    `years` dates each loss, and `period` is the first and last year observed. Both are None for a
    list without dates.
    """

    losses: FloatArray
    years: IntArray | None
    period: tuple[int, int] | None
    column: str
    scale: float
    currency: str

    @property
    def unit(self) -> str:
        """The unit of the file's column in words, such as "millions of USD"."""
        currency = self.currency or "an unstated currency"
        return f"{_SCALE_WORDS[self.scale]} of {currency}" if self.scale > 1 else currency

    def between(self, first_year: int | None, last_year: int | None) -> "LossList":
        """The losses of a period, which may start earlier or end later than the list does."""
        if first_year is None and last_year is None:
            return self
        if self.years is None or self.period is None:
            raise InputError("first_year and last_year need a date or a year for each loss.")
        first = self.period[0] if first_year is None else first_year
        last = self.period[1] if last_year is None else last_year
        inside = (self.years >= first) & (self.years <= last)
        if not inside.any():
            raise InputError(
                f"No loss lies between first_year {first} and last_year {last}: the list runs "
                f"from {self.period[0]} to {self.period[1]}."
            )
        check_limit("years from first_year to last_year", last - first, _MAX_PERIOD_YEARS)
        if left_out := int((~inside).sum()):
            log.info(f"Left out {counted(left_out, 'loss', 'losses')} outside {first}–{last}.")
        if first < self.period[0] or last > self.period[1]:
            log.warning(
                f"The list runs from {self.period[0]} to {self.period[1]}. The other years of "
                f"{first}–{last} count as years without a loss."
            )
        losses, years = self.losses[inside], self.years[inside]
        return replace(self, losses=losses, years=years, period=(first, last))

    def annual_counts(self, threshold: float) -> pd.Series:
        """Losses at or above `threshold` in each year of the period. Empty without dates."""
        if self.years is None or self.period is None:
            return pd.Series([], dtype=np.int64)
        first, last = self.period
        reaching = self.losses >= threshold * (1 - 1e-12)  # a change of unit can round a tie down
        counts = np.bincount(self.years[reaching] - first, minlength=last - first + 1)
        return pd.Series(counts, pd.RangeIndex(first, last + 1, name="Year"))


def read_losses(
    path: str | Path,
    options: ReadOptions = DEFAULT_OPTIONS,
    loss_column: str | None = None,
    loss_unit: str | None = None,
) -> LossList:
    """Read a loss column, and a year or a date if there is one.

    The unit is `loss_unit` (such as "DKK millions"), else what the header or a title line states.
    """
    first, *aliases = _LOSS_NAMES if loss_column is None else (loss_column,)
    wanted = Column(first, "number", tuple(aliases), loss_column is not None, allow_missing=True)
    if first in (column.name for column in _WHEN):
        raise InputError(f"loss_column must name a column of money, not {first!r}.")
    table = read_table(path, [wanted, *_WHEN], options, others=loss_column is None)
    key = first if first in table else _only_candidate(table)
    header = table.headers.get(key, key)
    known = _known_losses(table, key)
    texts = [loss_unit] if loss_unit else [table.unit(key), header, *table.titles]
    scale = next(filter(None, map(money_scale_in, texts)), 1.0)
    currency = _currency_in(texts)
    if loss_unit and scale == 1 and not currency:
        raise InputError(
            'loss_unit must name a currency code or a scale, as in "USD" or "DKK millions", '
            f"not {loss_unit!r}."
        )
    years = _years(table)
    period = None if years is None else (int(years.min()), int(years.max()))
    years = None if years is None else years[known]
    found = LossList(table[key][known] * scale, years, period, header, scale, currency)
    _log_choice(table, found)
    return found


def _only_candidate(table: Table) -> str:
    headers = [header for header in table.others if not _is_label(header)]
    if len(headers) != 1:
        found = listing(f'"{header}"' for header in headers)
        raise table.error(
            f"expected one column of losses, found {found}. Name it with loss_column."
        )
    return str(headers[0])


def _is_label(header: str) -> bool:
    words = r"id|no|number|index|year|date|month|day|deaths|fatalities|lat(itude)?|lon(gitude)?"
    return re.search(rf"(?<![a-z])({words})(?![a-z])", header, re.IGNORECASE) is not None


def _known_losses(table: Table, key: str) -> np.ndarray:
    blank = np.isnan(table[key])
    table.require(blank | (table[key] >= 0), key, "a loss of 0 or more")
    if blank.all():
        raise table.error("expected losses, found only empty cells.", key)
    if blank.any():
        log.warning(
            f"Left out {counted(int(blank.sum()), 'row')} of {table.name} with no loss "
            f"({table.describe_rows(blank)})."
        )
    return ~blank


def _years(table: Table) -> IntArray | None:
    if "year" in table:
        return table["year"]
    return table.frame["date"].dt.year.to_numpy(np.int64) if "date" in table else None


def _currency_in(texts: list[str]) -> str:
    for text in texts:
        for currency, pattern in _CURRENCIES.items():
            if re.search(pattern, text, re.IGNORECASE):
                is_american = currency == "dollars" and re.search(r"\bU\.?S\b", " ".join(texts))
                return "USD" if is_american else currency
    code = re.search(r"\b[A-Z]{3}\b", texts[0])
    return code[0] if code else ""


def _log_choice(table: Table, found: LossList) -> None:
    when = table.headers.get("year") or table.headers.get("date")
    dated = f', dated by "{when}"' if when else ", with no date or year"
    log.info(f'The losses are column "{found.column}" of {table.name}, in {found.unit}{dated}.')
    rivals = [f'"{h}"' for h in table.others if h != found.column and not _is_label(h)]
    if rivals:
        log.warning(
            f'Column "{found.column}" of {table.name} was taken as the loss rather than '
            f"{listing(rivals[:6])}. The parameter loss_column chooses another."
        )
