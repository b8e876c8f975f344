"""Numbers as a reader wants them."""

import math
import numbers
from collections.abc import Iterable
from typing import Any

MISSING = "–"
_SYMBOLS = {"USD": "$", "EUR": "€", "GBP": "£"}
_SCALES = ((1e12, "tn"), (1e9, "bn"), (1e6, "M"), (1e3, "k"))
_FRACTION_UNITS = {"probability", "share", "fraction"}


def number(value: float, digits: int = 3) -> str:
    """At least `digits` significant figures, and every digit before the point: 12,290; 0.497."""
    if not math.isfinite(value):
        return MISSING if math.isnan(value) else "∞" if value > 0 else "−∞"
    if value and not 1e-5 <= abs(value) < 1e15:
        return f"{value:.{digits - 1}e}".replace("-", "−")
    if isinstance(value, numbers.Integral) or value == 0:
        return f"{int(value):,}".replace("-", "−")
    exponent = int(f"{value:.{digits - 1}e}".partition("e")[2])
    return f"{value:,.{max(0, digits - 1 - exponent)}f}".replace("-", "−")


def compact(value: float, digits: int = 3) -> str:
    """2.04M, 57.7M, 1.10bn."""
    if 1e4 <= abs(value) < 1e15:
        rounded = abs(float(f"{value:.{digits - 1}e}"))
        scale, suffix = next(pair for pair in _SCALES if rounded >= pair[0])
        return number(value / scale, digits) + suffix
    return number(value, digits)


def money(value: float, currency: str = "USD") -> str:
    """$2,037,286. A currency with no symbol follows the amount, and "" gives the amount alone."""
    return _in_currency(number(value), currency)


def compact_money(value: float, currency: str = "USD", digits: int = 3) -> str:
    """$2.04M."""
    return _in_currency(compact(value, digits), currency)


def percent(share: float, decimals: int = 1, signed: bool = False) -> str:
    """13.5%, or +7.7% when `signed`. A small share keeps a digit, and so never reads as zero."""
    if not math.isfinite(share):
        return number(share)
    if not signed and 0 < abs(share) * 100 < 0.5 * 10**-decimals:
        return "< 0.0001%" if 0 < share < 1e-6 else number(100 * share, 1) + "%"
    return f"{share:{'+' if signed else ''}z,.{decimals}%}".replace("-", "−")


def p_value(p: float) -> str:
    """0.20, or < 0.001."""
    return "< 0.001" if p < 0.001 else number(p, 2)


def listing(words: Iterable[object]) -> str:
    """A, B and C."""
    *others, last = [str(word) for word in words] or ["none"]
    return f"{', '.join(others)} and {last}" if others else last


def counted(count: int, singular: str, plural: str | None = None) -> str:
    """1 storm, 1,204 storms."""
    return f"{count:,} {singular if count == 1 else plural or singular + 's'}"


def quantity(value: Any, unit: str = "", short: bool = False) -> str:
    """A value with its unit. The units 'probability', 'share' and 'fraction' show as per cent."""
    if value is None:
        return MISSING
    if isinstance(value, bool):
        return "yes" if value else "no"
    if not isinstance(value, int | float) or (unit == "year" and isinstance(value, int)):
        return str(value)
    if unit in _FRACTION_UNITS:
        return percent(value, 2 if abs(value) < 0.1 else 1)
    amount = compact(value) if short else number(value)
    currency, _, rest = unit.partition(" ")
    if currency in _SYMBOLS:
        return f"{_in_currency(amount, currency)} {rest}".strip()
    return amount if unit in {"", "1", "ratio", "count"} else f"{amount} {unit}"


def setting(value: Any) -> str:
    """A parameter's value, in full."""
    if isinstance(value, dict):
        return ", ".join(f"{key}: {setting(part)}" for key, part in value.items()) or "none"
    if isinstance(value, list):
        return "; ".join(map(setting, value)) or "none"
    if isinstance(value, float):
        return f"{value:,.15g}"
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int):
        return f"{value:,}" if abs(value) >= 10_000 else str(value)
    return "not set" if value is None else str(value)


def _in_currency(amount: str, currency: str) -> str:
    if amount == MISSING:
        return amount
    if currency not in _SYMBOLS:
        return f"{amount} {currency}".strip()
    return ("−" if amount.startswith("−") else "") + _SYMBOLS[currency] + amount.lstrip("−")
