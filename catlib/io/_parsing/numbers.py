"""Numbers as people write them: separators, signs, currencies and percentages."""

import re
from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from catlib.io._parsing.cells import Cells, Readings, matches, to_numpy
from catlib.io._parsing.money import CURRENCY, currency_in
from catlib.stats.arrays import BoolArray, FloatArray

MISSING = r"^(|#?n[/.]?[ad]\.?|<na>|nan|nat|null|none|n\.?c\.?|[-–—.?]|\.\.\.?)$"
_CURRENCY = rf"kr\.|\$ US|{CURRENCY}"
# A number with "." for its decimal mark, and one with ","; "_" stands for a space or apostrophe.
_WHOLE = r"(\d+|[1-9]\d{0,2}((G\d{3})+|(_\d{3})+)|[1-9]\d?(G\d\d)+G\d{3})"
_FORM = rf"^[-+]?({_WHOLE}(D\d*)?|(\d+(D\d*)?|D\d+)(e[-+]?\d+)?)$"
_FORMS = {
    ".": _FORM.replace("G", ",").replace("D", r"\."),
    ",": _FORM.replace("G", r"\.").replace("D", ","),
}
OTHER_MARK = {".": ",", ",": "."}


def _replace(text: pa.Array, pattern: str, replacement: str) -> pa.Array:
    return pc.replace_substring_regex(text, f"(?i){pattern}", replacement)


@dataclass(frozen=True)
class Numbers(Readings):
    percent: BoolArray
    currencies: tuple[str, ...] = ()


def read_numbers(cells: Cells, unit: str = "", degrees: bool = False) -> Numbers:
    """`unit` is the header's, which the cells may repeat."""
    if (plain := cells.plain) is not None:
        return _plain_numbers(cells, plain)
    if cells.typed is None and not pc.any(pc.match_substring(cells.text, ".")).as_py():
        dotted = Cells(pc.replace_substring(cells.text, ",", "."))
        if dotted.plain is not None:  # plain but for its decimal commas: the marks trade places
            mirror = _plain_numbers(dotted, dotted.plain)
            return replace(mirror, under={".": mirror.under[","], ",": mirror.under["."]})
    encoded = cells.text.dictionary_encode()
    text, codes = encoded.dictionary, to_numpy(encoded.indices)
    bare = _replace(text, rf"\Q{unit}\E$", "") if unit[:1].isalpha() and "\\" not in unit else text
    bare = _undress(_decimal_degrees(bare) if degrees else bare)
    percent = matches(text, "%")
    readings = {mark: _reading(bare, mark, percent)[codes] for mark in OTHER_MARK}
    if cells.typed is not None and cells.typed.any():
        for reading in readings.values():
            reading[cells.typed] = to_numpy(cells.text.filter(cells.typed).cast(pa.float64()))
    currencies = _currencies(text.filter(matches(text, r"\d")))
    return Numbers(readings, matches(text, MISSING)[codes], percent[codes], currencies)


def _plain_numbers(cells: Cells, plain: FloatArray) -> Numbers:
    """The fast way. With a decimal comma, only whole numbers and `1.234` mean anything."""
    comma = plain
    if not cells.numeric:
        dotted = to_numpy(pc.find_substring(cells.text, "."))
        written = dotted >= 0 if cells.typed is None else (dotted >= 0) & ~cells.typed
        comma = np.where(written, np.nan, plain)
        three = written & (to_numpy(pc.binary_length(cells.text)) - dotted == 4)
        three[three] = matches(cells.text.filter(three), r"^[-+]?[1-9]\d{0,2}\.\d{3}$")
        comma[three] = np.round(plain[three] * 1000)
    return Numbers({".": plain, ",": comma}, np.isnan(plain), np.zeros(len(plain), bool))


def _undress(text: pa.Array) -> pa.Array:
    """Leave the sign, digits and separators."""
    for pattern, replacement in (
        (r"[\s\x{a0}\x{2007}\x{2009}\x{202f}]+", " "),
        (r"^ | $", ""),
        (r"[−–‑]", "-"),
        (r"^'|^=\"(.*)\"$", r"\1"),
        (rf"^(?:{_CURRENCY}) ?-$|^- ?(?:{_CURRENCY})$", "0"),  # the accounting format's zero
        (rf"^([-+(]?) ?(?:{_CURRENCY}) ?", r"\1"),
        (rf" ?(?:{_CURRENCY}|%)(\)?)$", r"\1"),
        (r"^\( ?(.*?) ?\)$|^([\d.,' ]+)-$", r"-\1\2"),
        (r"^([-+]) ", r"\1"),
        (r"_", "?"),
        (r"[ '’]", "_"),
    ):
        text = _replace(text, pattern, replacement)
    return text


def _reading(bare: pa.Array, mark: str, percent: BoolArray) -> FloatArray:
    fits = matches(bare, _FORMS[mark])
    digits = _replace(bare.filter(fits), rf"[_+{OTHER_MARK[mark]}]", "")
    digits = pc.replace_substring(digits, ",", ".")
    values = np.full(len(bare), np.nan)
    values[fits] = to_numpy(digits.cast(pa.float64()))
    values[percent] = divided(values[percent], 100)
    return values


def divided(values: FloatArray, divisor: float) -> FloatArray:
    """Rounded so that 1.1% is the very number that 0.011 is."""
    return np.array([float(f"{value / divisor:.15g}") for value in values])


def _currencies(text: pa.Array) -> tuple[str, ...]:
    signs = pc.unique(_replace(text, r"[\d\s\p{Z}.,'’()+−%-]+", " ")).to_pylist()
    found = set(map(currency_in, signs)) - {""}
    if any(code.endswith("D") for code in found):  # a bare $ is then the dollar that is named
        found.discard("dollars")
    return tuple(sorted(found))


_PART = r"(\d+(?:[.,]\d+)?)\s*"
_ANGLE = re.compile(
    rf"([-−NSEWO]?)\s*{_PART}(?:[°º]\s*(?:{_PART}['′’]\s*(?:{_PART}(?:\"|″|''|”)\s*)?)?)?([NSEWO]?)",
    re.IGNORECASE,
)


def _decimal_degrees(text: pa.Array) -> pa.Array:
    marked = matches(text, r"[°ºNSEWO]")
    if not marked.any():
        return text
    angles = pa.array([_angle(cell) for cell in text.filter(marked).to_pylist()], pa.string())
    return pc.replace_with_mask(text, marked, angles)


def _angle(cell: str) -> str:
    """`77°18'W` as signed degrees. O is "ouest"."""
    found = _ANGLE.fullmatch(cell)
    if not found or (found[1] and found[5]):
        return cell
    degrees, minutes, seconds = (float((found[i] or "0").replace(",", ".")) for i in (2, 3, 4))
    if max(minutes, seconds) >= 60:
        return cell
    sign = "" if (found[1] + found[5]).upper() in ("", "N", "E") else "-"
    if not found[3]:
        return sign + found[2]
    return f"{sign}{degrees + minutes / 60 + seconds / 3600:.12f}"
