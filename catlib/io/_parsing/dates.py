"""Dates and times in their common English and French spellings."""

import re
from dataclasses import dataclass
from datetime import datetime, timedelta

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from babel.dates import get_month_names

from catlib.io._parsing.cells import Cells, Readings, matches, to_numpy
from catlib.io._parsing.columns import plainly
from catlib.io._parsing.numbers import MISSING, read_numbers

ORDERS = ("dmy", "mdy")
_MONTHS = [
    (plainly(name), str(number))
    for language in ("en", "fr")
    for number, name in get_month_names(locale=language).items()
]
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
_ASSUMPTIONS = {
    r"^\d\d?[-/. ]+(\d\d?|\pL+)[-/. ]+\d\d($|\s)": "two-digit years were read as 1930 to 2029",
    f"^{_SERIAL.pattern}$": "numbers were read as Excel dates (days since 1900)",
}


@dataclass(frozen=True)
class Dates(Readings):
    assumptions: tuple[str, ...] = ()


def read_dates(cells: Cells) -> Dates:
    encoded = cells.text.dictionary_encode()
    text, codes = encoded.dictionary, to_numpy(encoded.indices)
    missing = matches(text, MISSING)
    try:
        iso = to_numpy(pc.if_else(missing, None, text).cast(pa.timestamp("s")))
        return Dates(dict.fromkeys(ORDERS, iso[codes]), missing[codes])
    except pa.ArrowInvalid:
        spelt = [_WEEKDAY.sub("", plainly(cell).removeprefix("'")) for cell in text.to_pylist()]
    readings = {
        order: np.array([_moment(cell, order) for cell in spelt], "datetime64[s]")[codes]
        for order in ORDERS
    }
    assumptions = tuple(note for form, note in _ASSUMPTIONS.items() if matches(text, form).any())
    return Dates(readings, missing[codes], assumptions)


def as_years(cells: Cells) -> tuple[Cells, tuple[str, ...]]:
    """Each date, whole or not, replaced by its year; and what was assumed on the way."""
    numbers = read_numbers(cells).values(".")
    dated = ~(np.abs(numbers) <= _LAST_YEAR) & ~cells.blank
    if dated.sum() < (~cells.blank).sum() / 2:  # among years, 20011 is a slip and not a day
        dated &= np.isnan(numbers)
    if not dated.any():
        return cells, ()
    written = cells.keep(dated)
    dates = read_dates(written)
    named = pc.replace_substring_regex(
        written.text, r"^(?:.*?\D)??((?:1[5-9]|20)\d\d)(\D.*)?$", r"\1"
    )
    years = pc.if_else(dates.valid, np.datetime_as_string(dates.values("dmy"), "Y"), named)
    return Cells(pc.replace_with_mask(cells.text, dated, years)), dates.assumptions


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
    (number,) = {number for name, number in _MONTHS if len(word) >= 3 and name.startswith(word)}
    return number
