"""A company's sites, from a plain table or an OED location file."""

import logging
import re
from pathlib import Path

import numpy as np
import pandas as pd

from catlib.exposure.sites import COVERAGES, Sites
from catlib.formats import counted, listing
from catlib.hazard.tracks import Tracks
from catlib.io.plausibility import LATITUDE, LONGITUDE, check_coordinates, wrap_longitudes
from catlib.io.table import DEFAULT_OPTIONS, Column, ReadOptions, Table, read_table
from catlib.limits import check_limit
from catlib.stats.arrays import FloatArray, StrArray

log = logging.getLogger(__name__)

MAX_SITES = 5_000
_FARTHEST_SOUTH = -56
_VALUES = {
    "building": ("BuildingTIV", "buildings", "building_value"),
    "contents": ("ContentsTIV", "content", "contents_value"),
    "business_interruption": ("BITIV", "bi", "perte_d_exploitation", "pertes_d_exploitation"),
    "other": ("OtherTIV",),
}
_LABELS = {
    "account": ("AccNumber",),
    "region": ("country", "CountryCode"),
    "currency": ("LocCurrency", "devise"),
    "perils": ("LocPerilsCovered",),
}
_COLUMNS = [
    Column("name", "text", ("LocNumber", "site", "site_name", "location", "LocName")),
    LATITUDE,
    LONGITUDE,
    *(Column(k, "money", v, k == "building", True, minimum=0) for k, v in _VALUES.items()),
    *(Column(k, "text", v, required=False, allow_missing=True) for k, v in _LABELS.items()),
]
# OED's code for tropical cyclone wind, and the groups of perils that hold it.
_WIND_PERILS = r"WTC|WW1|WW2|AA1"
_CURRENCIES = {"EUR": r"€|eur", "GBP": r"£|gbp", "USD": r"\$|usd", "JMD": r"jmd"}


def read_sites(
    path: str | Path, options: ReadOptions = DEFAULT_OPTIONS, near: Tracks | None = None
) -> Sites:
    """Swapped coordinates and a lost minus sign are told from the basin of the tracks `near`."""
    table = read_table(path, _COLUMNS, options)
    check_limit(f"sites in {table.name}", len(table), MAX_SITES)
    latitude, longitude = _coordinates(table, near)
    names, values = _names(table), _values(table)
    kept = values.any(axis=1)
    if not kept.any():
        raise table.error("expected a site with an insured value, found none.")
    if not kept.all():
        log.warning(f"Dropped {table.describe_rows(~kept)} of {table.name}: nothing is insured.")
    _log_unused_terms(table)
    region = table.get("region", "Other").astype(str)[kept] if "region" in table else None
    sites = names[kept], latitude[kept], longitude[kept], values[kept]
    return Sites(*sites, region, _currency(table))


def _coordinates(table: Table, near: Tracks | None) -> tuple[FloatArray, FloatArray]:
    basin = None if near is None else _basin(near)
    latitude, longitude = check_coordinates(table, near=basin)
    table.require((latitude != 0) | (longitude != 0), "lat", "a position other than 0, 0")
    # Nothing is insured this far south, and the Lesser Antilles land here when swapped.
    expected = f"a latitude north of {_FARTHEST_SOUTH} (is it swapped with the longitude?)"
    table.require(latitude > _FARTHEST_SOUTH, "lat", expected)
    return latitude, longitude


def _basin(tracks: Tracks) -> tuple[FloatArray, FloatArray]:
    """The span of most fixes: remnants stray far outside a basin."""
    latitude, longitude = tracks.latitude, wrap_longitudes(tracks.longitude)
    return np.quantile(latitude, [0.1, 0.9]), np.quantile(longitude, [0.1, 0.9])


def _names(table: Table) -> StrArray:
    """OED numbers locations within each account, so the account tells repeats apart."""
    names = pd.Series(table["name"], dtype=str)
    if "account" in table and names.duplicated().any():
        names = pd.Series(table["account"], dtype=str) + "/" + names
    table.require(~names.str.casefold().duplicated(), "name", "each site once")
    return names.to_numpy(str)


def _values(table: Table) -> FloatArray:
    given = [column for column in _VALUES if column in table]
    if (blank := table.frame[given].isna().any(axis=1)).any():
        log.warning(f"Took blank values as 0 in {table.describe_rows(blank)} of {table.name}.")
    if absent := [column for column in COVERAGES if column not in table]:
        log.warning(f"{table.name} has no column {listing(absent)}: that value is taken as 0.")
    building, *rest, other = (table.get(column, 0.0).astype(float) for column in _VALUES)
    if other.any():
        log.warning(
            f"Counted the other structures of {counted(int((other > 0).sum()), 'site')} in "
            f"{table.name} as buildings."
        )
    return np.column_stack([building + other, *rest])


def _currency(table: Table) -> str:
    found = {code.upper() for code in table.get("currency", "")} - {""}
    units = " ".join(table.unit(column) for column in _VALUES)
    found = found or {code for code, mark in _CURRENCIES.items() if re.search(mark, units, re.I)}
    if len(found) > 1:
        raise table.error(f"expected values in one currency, found {listing(sorted(found))}.")
    if not all(re.fullmatch("[A-Z]{3}", code) for code in found):
        raise table.error("expected a three-letter code such as EUR.", "currency")
    return found.pop() if found else ""


def _log_unused_terms(table: Table) -> None:
    perils = pd.Series(table.get("perils", "WTC"), dtype=str)
    if (uncovered := ~perils.str.contains(_WIND_PERILS, case=False)).any():
        log.warning(
            f"{table.name} does not list cyclone wind among the perils covered in "
            f"{table.describe_rows(uncovered)}; those sites are treated as covered all the same."
        )
    if any(re.search("ded|limit|franchise", header, re.I) for header in table.all_headers):
        log.warning(
            f"The deductibles and limits in {table.name} are not used: the policy's terms come "
            "from the study's parameters."
        )
