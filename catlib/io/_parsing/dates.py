"""Dates and times in their common English and French spellings."""

import re
import unicodedata
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cached_property

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from catlib.io._parsing.cells import Cells, matches, to_numpy
from catlib.io._parsing.numbers import MISSING, read_numbers
from catlib.stats.arrays import BoolArray

OTHER_ORDER = {"dmy": "mdy", "mdy": "dmy"}
_MONTHS = (
    "january janvier", "february fevrier", "march mars", "april avril", "may mai", "june juin",
    "july juillet", "august aout", "september septembre", "october octobre", "november novembre",
    "december decembre",
)  # fmt: skip
_WEEKDAY = re.compile(
    r"^((mon|tues?|wed(nes)?|thu(rs)?|fri|sat(ur)?|sun)(day)?"
    r"|(lun|mar|mercre|jeu|vendre|same)di|dimanche)\b\.?,?\s*"
)
_TIME = re.compile(
    r"(?:,?\s+(?:a |at )?|t)(\d\d?)\s?[:h]\s?(\d\d)?(?::(\d\d)(?:[.,]\d+)?)?\s*([ap]\.?m\.?)?\s*"
    r"(?:z|utc|gmt)?(?:([-+])(\d\d):?(\d\d)?)?$"
)
_COMPACT = re.compile(r"(\d{4})(\d\d)(\d\d)(?:[t ]?(\d\d)(\d\d)?(\d\d)?z?)?")
_SERIAL = re.compile(r"[1-7]\d{4}([.,]\d+)?")
_SERIAL_ORIGIN = datetime(1899, 12, 30)
_LAST_YEAR = 10_000  # a larger number is a day
_CENTURY_PIVOT = 30  # as in Excel: 29 is 2029 and 30 is 1930
_SHORT_YEAR = r"^\d\d?[-/. ]+(\d\d?|\pL+)[-/. ]+\d\d($|\s)"


@dataclass(frozen=True)
class Dates:
    """A column's dates with the day first and with the month first: NaT where there is none."""

    readings: dict[str, np.ndarray]
    missing: BoolArray
    assumption: str = ""

    @cached_property
    def valid(self) -> BoolArray:
        return ~np.isnat(self.values("dmy"))

    @cached_property
    def ambiguous(self) -> BoolArray:
        return self.values("dmy").view(np.int64) != self.values("mdy").view(np.int64)

    @cached_property
    def orders(self) -> set[str]:
        """The orders that some cell can only be read in."""
        return {order for order, other in OTHER_ORDER.items() if self.only_without(other).any()}

    def only_without(self, order: str) -> BoolArray:
        return self.valid & np.isnat(self.readings[order])

    def values(self, order: str) -> np.ndarray:
        first = self.readings[order]
        return np.where(np.isnat(first), self.readings[OTHER_ORDER[order]], first)


def read_dates(cells: Cells) -> Dates:
    encoded = cells.text.dictionary_encode()
    text, codes = encoded.dictionary, to_numpy(encoded.indices)
    missing = matches(text, MISSING)
    try:
        iso = to_numpy(pc.if_else(missing, None, text).cast(pa.timestamp("s")))
        return Dates(dict.fromkeys(OTHER_ORDER, iso[codes]), missing[codes])
    except pa.ArrowInvalid:
        spelt = [_simplified(cell) for cell in text.to_pylist()]
    readings = {
        order: np.array([_moment(cell, order) for cell in spelt], "datetime64[s]")[codes]
        for order in OTHER_ORDER
    }
    return Dates(readings, missing[codes], _assumption(text))


def as_years(cells: Cells) -> tuple[Cells, str]:
    """Each date, whole or not, replaced by its year; and what was assumed on the way."""
    numbers = read_numbers(cells).values(".")
    dated = ~(np.abs(numbers) <= _LAST_YEAR) & ~cells.blank
    if dated.sum() < (~cells.blank).sum() / 2:  # among years, 20011 is a slip and not a day
        dated &= np.isnan(numbers)
    if not dated.any():
        return cells, ""
    written = cells.keep(dated)
    dates = read_dates(written)
    named = pc.replace_substring_regex(
        written.text, r"^(?:.*?\D)??((?:1[5-9]|20)\d\d)(\D.*)?$", r"\1"
    )
    years = pc.if_else(dates.valid, np.datetime_as_string(dates.values("dmy"), "Y"), named)
    return Cells(pc.replace_with_mask(cells.text, dated, years)), dates.assumption


def _assumption(text: pa.Array) -> str:
    if matches(text, _SHORT_YEAR).any():
        return "two-digit years were read as 1930 to 2029"
    if matches(text, f"^{_SERIAL.pattern}$").any():
        return "numbers were read as Excel dates (days since 1900)"
    return ""


def _simplified(cell: str) -> str:
    letters = unicodedata.normalize("NFKD", cell.lower().removeprefix("'"))
    return _WEEKDAY.sub("", "".join(c for c in letters if not unicodedata.combining(c)))


def _moment(cell: str, order: str) -> datetime | None:
    try:
        if compact := _COMPACT.fullmatch(cell):
            year, month, day, hour, minute, second = (int(part or 0) for part in compact.groups())
            return datetime(year, month, day, hour, minute, second)
        if _SERIAL.fullmatch(cell):
            return _SERIAL_ORIGIN + timedelta(seconds=round(float(cell.replace(",", ".")) * 86400))
        if time := _TIME.search(cell):
            return _day(cell[: time.start()], order) + _time_of_day(time)
        return _day(cell, order)
    except (ValueError, OverflowError):
        return None


def _time_of_day(time: re.Match[str]) -> timedelta:
    """From midnight, in UTC if the cell names its offset."""
    hour, minute, second, zone_hour, zone_minute = (int(time[i] or 0) for i in (1, 2, 3, 6, 7))
    if hour > (12 if time[4] else 24) or minute > 59 or second > 60:
        raise ValueError(time[0])
    if time[4]:
        hour = hour % 12 + 12 * time[4].startswith("p")
    zone = timedelta(hours=zone_hour, minutes=zone_minute) * (-1 if time[5] == "-" else 1)
    return timedelta(hours=hour, minutes=minute, seconds=second) - zone


def _day(cell: str, order: str) -> datetime:
    parts = re.findall(r"\d+|[^-/.,\s\d]+", re.sub(r"(?<=\d)(st|nd|rd|th|er)\b", "", cell))
    words = [part for part in parts if not part.isdigit()]
    figures = [part for part in parts if part.isdigit()]
    if len(words) > 1 or not figures:
        raise ValueError(cell)
    if words:
        year, *day = figures if len(figures[0]) == 4 else figures[::-1]
        return _date(year, _month(words[0]), *day[:2])
    if len(figures[0]) == 4:
        return _date(*figures[:4])
    if len(figures) == 2:
        return _date(figures[1], figures[0])
    first, second, year = figures
    # Nobody writes the month first with dots.
    return (
        _date(year, second, first) if order == "dmy" or "." in cell else _date(year, first, second)
    )


def _date(year: str, *month_and_day: str) -> datetime:
    """A month stands for its first day, and a year for 1 January."""
    if len(month_and_day) > 2 or len(year) not in ((2, 4) if len(month_and_day) == 2 else (4,)):
        raise ValueError(year)
    century = 0 if len(year) == 4 else 2000 if int(year) < _CENTURY_PIVOT else 1900
    month, day, *_ = (*month_and_day, "1", "1")
    return datetime(int(year) + century, int(month), int(day))


def _month(word: str) -> str:
    (number,) = {
        number
        for number, names in enumerate(_MONTHS, 1)
        if len(word) >= 3 and any(name.startswith(word) for name in names.split())
    }
    return str(number)
