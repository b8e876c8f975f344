"""The named ways to write a figure: the filters of `%%say`, and the units of tables' columns."""

import math
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from catlib import formats
from catlib.stats.risk import Estimate

Style = Callable[..., str]


def styles(currency: str) -> dict[str, Style]:
    return {
        "money": _rounding(lambda x, digits: formats.compact_money(x, currency, digits)),
        "money_in_full": partial(formats.money, currency=currency),
        "number": _rounding(formats.number),
        "compact": _rounding(formats.compact),
        "percent": _percent,
        "change": partial(_percent, signed=True),
        "level": lambda level: f"{100 * level:.6g}%",
        "one_in": _one_in,
        "p_value": formats.p_value,
        "fixed": lambda value, decimals=0: f"{value:z,.{decimals}f}".replace("-", "−"),
        "year": lambda year: str(int(year)),
        "listing": lambda items: formats.listing(map(as_text, items)),
        "counted": formats.counted,
        "file": lambda path: Path(path).name,
    }


def as_text(value: Any) -> str:
    """A value that was given no style."""
    if is_estimate(value):
        return _rounding(formats.number)(value)
    if getattr(value, "ndim", None) == 0:
        value = value.item()
    if isinstance(value, int) and 1800 <= value <= 2200:
        return str(value)  # Calendar years take no thousands mark.
    return formats.quantity(value)


def is_estimate(value: Any) -> bool:
    return isinstance(value, Estimate)


def headline(entry: dict[str, Any], digits: int | None = None) -> tuple[str, str]:
    """A result and its standard error, if it has one, as they open a report."""
    value, unit = entry["value"], entry["unit"]
    usual = formats.quantity(value, unit, short=True)
    if value is None or not (digits or entry.get("standard_error")):
        return usual, ""
    figure = value if digits else Estimate(value, entry["standard_error"])
    if usual.endswith("%"):
        shown = _rounding(formats.number)(100 * value, digits) + "%" if digits else _percent(figure)
        return shown.partition(" ± ")[::2]
    # The unit goes round these digits as it goes round the usual ones.
    amount = formats.compact(value).lstrip("−")
    shown, _, error = _rounding(formats.compact)(figure, digits).partition(" ± ")
    dressed = usual.replace(amount, shown.lstrip("−"), 1)
    return dressed, error and usual.lstrip("−").replace(amount, error, 1)


def _to_error(
    value: float, error: float | None
) -> tuple[tuple[float, int], tuple[float, int] | None]:
    """The value and its error, each rounded to what the error supports and with its digits."""
    if not error or not math.isfinite(error * value) or error < 1e-9 * abs(value):
        return (value, 3), None
    place = _last_place(error)
    nearest = round(value, -place)
    digits = min(_first_place(nearest) - place + 1, 4) if nearest else 1
    error = round(error, -place)
    return (_rounded(nearest or value, digits), digits), (error, _first_place(error) - place + 1)


def _rounding(write: Callable[[float, int], str]) -> Style:
    def style(value: Any, digits: int | None = None, error: bool = True) -> str:
        if is_estimate(value):
            figure, margin = _to_error(value.value, value.standard_error)
            shown = style(value.value, digits) if digits else write(*figure)
            return f"{shown} ± {write(*margin)}" if margin and error else shown
        if value is None:
            return formats.MISSING
        return write(_rounded(value, digits), digits) if digits else write(value, 3)

    return style


def _percent(
    share: Any, decimals: int | None = None, signed: bool = False, error: bool = True
) -> str:
    if not is_estimate(share):
        return formats.percent(share, 1 if decimals is None else decimals, signed)
    if not share.standard_error > 1e-9:
        return _percent(share.value, decimals, signed)
    if decimals is None:
        decimals = min(max(-_last_place(share.standard_error) - 2, 0), 3)
    margin = f" ± {formats.percent(share.standard_error, decimals)}" if error else ""
    return formats.percent(share.value, decimals, signed) + margin


def _one_in(probability: float) -> str:
    if probability < 1e-6:
        return "under 1 in a million"
    return f"1 in {formats.number(_rounded(1 / probability, 2), 2).removesuffix('.0')}"


def _first_place(value: float) -> int:
    return math.floor(math.log10(abs(value)))


def _last_place(error: float) -> int:
    """An error keeps one digit, or two when the first is 1."""
    return _first_place(error / 2)


def _rounded(value: float, digits: int) -> float:
    return float(f"{value:.{digits}g}")
