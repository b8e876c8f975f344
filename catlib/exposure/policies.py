"""Home policies: what is wrong with them, and a synthetic book.

Policies are a frame with `policy_id`, `department`, `commune`, `occupancy` and `dwelling` (text,
empty when missing) and `rooms`, `floor_area_m2` and `contents` (NaN when missing).
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from catlib.errors import InputError

TENANT, OWNER, NON_OCCUPYING_OWNER = "tenant", "owner", "non-occupying owner"
HOUSE, FLAT = "house", "flat"
_FIELDS = ["occupancy", "dwelling", "rooms", "floor_area_m2", "contents"]


@dataclass(frozen=True)
class PlausibleRanges:
    """A value outside these bounds is absurd, and is treated as missing."""

    max_rooms: float = 30
    min_floor_area_m2: float = 8
    max_floor_area_m2: float = 1_500
    max_contents: float = 5e6

    def __post_init__(self) -> None:
        if self.min_floor_area_m2 >= self.max_floor_area_m2:
            raise InputError("min_floor_area_m2 must be below max_floor_area_m2.")


def policy_keys(numbers: pd.Series) -> pd.Series:
    """Policy numbers without what retyping changes: case, spaces and leading zeros."""
    return numbers.str.casefold().str.replace(r"\s|^0+(?=\d)", "", regex=True)


def missing_values(policies: pd.DataFrame) -> pd.DataFrame:
    """True where a field is blank."""
    fields = policies[["department", *_FIELDS]]
    return fields.isna() | fields.eq("")


def absurd_values(policies: pd.DataFrame, ranges: PlausibleRanges) -> pd.DataFrame:
    """True where a field is filled in with something it cannot hold."""
    area_m2 = policies["floor_area_m2"]
    plausible = pd.DataFrame(
        {
            "department": True,
            "occupancy": policies["occupancy"].isin([TENANT, OWNER, NON_OCCUPYING_OWNER]),
            "dwelling": policies["dwelling"].isin([HOUSE, FLAT]),
            "rooms": policies["rooms"].between(1, ranges.max_rooms),
            "floor_area_m2": area_m2.between(ranges.min_floor_area_m2, ranges.max_floor_area_m2),
            "contents": policies["contents"].between(0, ranges.max_contents),
        }
    )
    return ~plausible & ~missing_values(policies)


def without_absurd_values(policies: pd.DataFrame, ranges: PlausibleRanges) -> pd.DataFrame:
    """The policies with every absurd value blanked."""
    absurd = absurd_values(policies, ranges)
    blank = {name: "" if name in ("occupancy", "dwelling") else np.nan for name in _FIELDS}
    return policies.assign(**{f: policies[f].mask(absurd[f], blank[f]) for f in _FIELDS})


def gaps(policies: pd.DataFrame) -> pd.DataFrame:
    """True where valuing a policy needs something it lacks. Rooms or floor area give its size."""
    missing = missing_values(policies)
    return pd.DataFrame(
        {
            "occupancy": missing["occupancy"],
            "dwelling": missing["dwelling"],
            "size": missing["rooms"] & missing["floor_area_m2"],
            "contents": missing["contents"] & policies["occupancy"].ne(NON_OCCUPYING_OWNER),
        }
    )


def synthetic_policies(count: int, rng: np.random.Generator) -> pd.DataFrame:
    """A complete, invented book over twelve departments, from rural (D01) to urban (D12)."""
    department = rng.integers(12, size=count)
    house = rng.random(count) < np.linspace(0.9, 0.3, 12)[department]
    owner = rng.random(count) < np.where(house, 0.85, 0.4)
    lets = owner & (rng.random(count) < 0.03)
    rooms = 1.0 + rng.binomial(9, np.where(house, 0.4, 0.2))
    area_m2 = np.round(rooms * 24 * rng.lognormal(0, 0.15, count))
    contents = np.round(rooms * 6_000 * rng.lognormal(0, 0.4, count), -2)
    return pd.DataFrame(
        {
            "policy_id": [f"P{number:06d}" for number in range(1, count + 1)],
            "department": [f"D{number + 1:02d}" for number in department],
            "commune": "",
            "occupancy": np.select([lets, owner], [NON_OCCUPYING_OWNER, OWNER], TENANT),
            "dwelling": np.where(house, HOUSE, FLAT),
            "rooms": rooms,
            "floor_area_m2": np.where(rng.random(count) < 0.35, area_m2, np.nan),
            "contents": np.where(lets, 0.0, contents),
        }
    )


def spoil(policies: pd.DataFrame, share: float, rng: np.random.Generator) -> pd.DataFrame:
    """Lose `share` of each needed field at random: most values blanked, one in five absurd."""
    faults = {
        "occupancy": ("", "other"),
        "dwelling": ("", "other"),
        "rooms": (np.nan, 99.0),
        "contents": (np.nan, -1.0),
    }
    spoilt = policies.copy()
    for name, (blank, absurd) in faults.items():
        draw = rng.random(len(policies))
        spoilt[name] = policies[name].mask(draw < share, blank).mask(draw < share / 5, absurd)
    return spoilt
