"""Units that users' files come in, and their conversion to the library's own."""

import re
from collections.abc import Sequence
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from catlib.errors import InputError
from catlib.hazard.tracks import KNOT_MS
from catlib.io._parsing.money import multiple_of, scales_in
from catlib.stats.arrays import FloatArray

WindUnit = Literal["m/s", "km/h", "kt", "mph"]

NAUTICAL_MILE_KM = 1.852

_WIND_MS = {"m/s": 1.0, "km/h": 1 / 3.6, "kt": KNOT_MS, "mph": 0.44704}
_WIND_SPELLINGS: dict[WindUnit, str] = {
    "km/h": r"km\s?[/_.]?\s?hr?|kph",
    "mph": r"mph",
    "kt": r"kts?|kn|knots?|n(oe|œ)uds?|nds?",
    "m/s": r"m\s?[/_.]?\s?s(ec)?|mps",
}


def to_metres_per_second(speeds: ArrayLike, unit: str) -> FloatArray:
    if unit not in _WIND_MS:
        raise InputError(f"wind_unit must be one of {', '.join(_WIND_MS)}, not {unit!r}.")
    return np.asarray(speeds, dtype=np.float64) * _WIND_MS[unit]


def wind_unit_in(text: str) -> WindUnit | None:
    """The unit of speed that a header or a title states, if it states just one."""
    found = [unit for unit, spelling in _WIND_SPELLINGS.items() if _has_word(text, spelling)]
    return found[0] if len(found) == 1 else None


def money_scale_in(text: str) -> float | None:
    """1e6 for "USD m", "M€" or "in millions of dollars"; likewise 1e3 and 1e9.

    "Billion-dollar disasters" names no unit, and neither does "over 1 million".
    """
    return next(iter(scales_in(text)), None)


def money_scale(unit: str, titles: Sequence[str] = ()) -> float:
    """What a column's amounts are multiples of: by its own unit, or else by a title line's."""
    return multiple_of(unit, "", titles).scale


def parts_in(unit: str) -> int | None:
    """100 for a unit that means per cent, 1,000 for per mille and 10,000 for basis points."""
    if _has_word(unit, r"bps?|pb|basis points?"):
        return 10_000
    if re.search(r"‰|per ?mille|pour mille", unit, re.IGNORECASE):
        return 1000
    found = re.search(r"(?<!\d)(?<!\d )%|\b(pct|per ?cent(age)?|pourcent(age)?)\b", unit, re.I)
    return 100 if found else None


def _has_word(text: str, pattern: str) -> bool:
    return re.search(rf"(?<![^\W\d_])(?:{pattern})(?![^\W\d_])", text, re.IGNORECASE) is not None
