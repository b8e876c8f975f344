"""A company's sites, from a plain table or an OED location file."""

import logging
import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from catlib.exposure.site_terms import _OED_FIELDS, SiteTerms, _from_oed
from catlib.exposure.sites import COVERAGES, Sites
from catlib.formats import counted, listing
from catlib.hazard.tracks import Tracks
from catlib.io._parsing.money import currency_in
from catlib.io.plausibility import LATITUDE, LONGITUDE, check_coordinates, wrap_longitudes
from catlib.io.table import DEFAULT_OPTIONS, Column, ReadOptions, Table, read_table
from catlib.limits import check_limit
from catlib.stats.arrays import FloatArray

log = logging.getLogger(__name__)

MAX_SITES = 5_000
_FARTHEST_SOUTH = -56
_VALUES = {
    "building": ("BuildingTIV", "buildings", "building_value"),
    "other": ("OtherTIV",),
    "contents": ("ContentsTIV", "content", "contents_value"),
    "business_interruption": ("BITIV", "bi", "perte_d_exploitation", "pertes_d_exploitation"),
}
_LABELS = {
    "PortNumber": (),
    "account": ("AccNumber",),
    "region": ("country", "CountryCode", "zone"),
    "currency": ("LocCurrency", "devise"),
    "perils": ("LocPerilsCovered",),
    "LocPeril": (),
    "CondTag": ("CondNumber",),
}
_COLUMNS = [
    Column("name", "text", ("LocNumber", "site", "site_name", "location", "LocName")),
    LATITUDE,
    LONGITUDE,
    *(Column(k, "money", v, k == "building", True, minimum=0) for k, v in _VALUES.items()),
    *(Column(k, "text", v, required=False, allow_missing=True) for k, v in _LABELS.items()),
]
_TERMS = [Column(field, required=False, allow_missing=True, minimum=0) for field in _OED_FIELDS]
# OED's code for tropical cyclone wind, and the groups of perils that hold it.
_WIND_PERILS = r"WTC|WW1|WW2|AA1"
_PERIL_CODES = r"(?:(?:[QWOXZBMSCPV]\w\w|AA1)\b[;,\s]*)+"
_OTHER_TERMS = r"(?i:deduct|limit|franchise|waiting|participation|bipoi|^(loc|pol|acc)\w*ded)|Ded"
_IN_ANSWER = {"in_answer": True}


def read_sites(
    path: str | Path,
    options: ReadOptions = DEFAULT_OPTIONS,
    near: Tracks | None = None,
    with_terms: bool = False,
) -> Sites:
    """The sites insured for cyclone wind; `with_terms`, their OED deductibles and limits too.

    Swapped coordinates and a lost minus sign are told from the basin of the tracks `near`.
    """
    columns = _COLUMNS + _TERMS * with_terms
    table = read_table(path, columns, options, sheets=("sites", "locations", "location"))
    table = _insured(_one_row_each(table))
    check_limit(f"sites in {table.name}", len(table), MAX_SITES)
    values = np.column_stack([table.get(column, 0.0) for column in _VALUES]).astype(float)
    if others := int(np.count_nonzero(values[:, 1])):
        sites = f"{counted(others, 'site')} in {table.name}"
        log.warning(f"The other structures of {sites} take the building's damage curve.")
    region = table.get("region", "Other").astype(str) if "region" in table else None
    merged = np.column_stack([values[:, :2].sum(axis=1), values[:, 2:]])
    place = table["name"].astype(str), *_coordinates(table, near)
    return Sites(*place, merged, region, _currency(table), _terms(table, values))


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


def _one_row_each(table: Table) -> Table:
    """OED keys a location by portfolio, account and number, and repeats it for each peril."""
    text = {
        key: pd.Series(table.get(key, ""), table.frame.index, str) for key in ["name", *_LABELS]
    }
    names = [text["name"]]
    names += [text["account"] + "/" + names[0]]
    names += [text["PortNumber"] + "/" + names[1]]
    key = names[2].str.casefold()
    repeats = pd.concat([key, text["LocPeril"].str.upper(), text["CondTag"]], axis=1).duplicated()
    table.require(~repeats, "name", "each site once, or once for each LocPeril")
    name = next(n for n in names if n.str.casefold().nunique() == key.nunique()).str.lstrip("/")
    frame = table.frame.assign(name=name, perils=text["perils"].groupby(key).transform(";".join))
    for column in filter(table.__contains__, ["lat", "lon", *_VALUES]):
        stated = frame[column].where(frame[column] != 0)
        first = stated.groupby(key).transform("first")
        table.require(stated.isna() | (stated == first), column, "one value in all a site's rows")
        frame[column] = first.fillna(frame[column])
    is_wind = text["LocPeril"].str.contains(f"{_WIND_PERILS}|^$", case=False)
    fields = frame.columns.intersection(_OED_FIELDS)
    frame[fields] = frame[fields].fillna(0.0).where(is_wind, 0.0, axis=0)
    has_terms = frame[fields.drop(fields[fields.str.contains("Type|Code")])].any(axis=1)
    order = has_terms.sort_values(ascending=False, kind="stable").index
    is_spare = key[order].duplicated().reindex(key.index)
    rival = is_spare & has_terms & ~frame[fields].assign(key=key).duplicated()
    table._warn(
        rival, "A second set of wind terms is not applied: {rows} of {file}.", in_answer=True
    )
    return replace(table, frame=frame[~is_spare])


def _insured(table: Table) -> Table:
    amounts = table.frame.filter(list(_VALUES))
    table._warn(amounts.isna().any(axis=1), "Took blank values as 0 in {rows} of {file}.")
    if absent := [column for column in COVERAGES if column not in table]:
        log.warning(f"{table.name} has no column {listing(absent)}: that value is taken as 0.")
    table._warn(empty := ~amounts.any(axis=1), "Dropped {rows} of {file}: nothing is insured.")
    perils = table.frame["perils"].str.upper().str.strip("; ")
    silent, coded = ~perils.str.contains(f"{_WIND_PERILS}|^$"), perils.str.fullmatch(_PERIL_CODES)
    assumed = "The perils in {rows} of {file} are not OED codes: wind is assumed."
    table._warn(silent & ~coded, assumed, in_answer=True)
    if (empty | (bare := silent & coded)).all():
        raise table.error("expected a site with an insured value for cyclone wind, found none.")
    if bare.any():
        names = [*table["name"][bare][:3], *["others"] * int(bare.sum() > 3)]
        log.warning(
            f"{table.name} does not list cyclone wind among the perils covered at "
            f"{counted(int(bare.sum()), 'site')} ({listing(names)}). Wind losses there are "
            "uninsured, and are left out of every figure.",
            extra=_IN_ANSWER,
        )
    return replace(table, frame=table.frame[~(empty | bare)])


def _currency(table: Table) -> str:
    found = {code.upper() for code in table.get("currency", "")} - {""}
    in_headers = {currency_in(table.unit(column)) for column in _VALUES}
    found = found or {code.replace("dollars", "USD") for code in in_headers if code}
    if len(found) > 1:
        raise table.error(f"expected values in one currency, found {listing(sorted(found))}.")
    if "currency" in table and not all(re.fullmatch("[A-Z]{3}", code) for code in found):
        raise table.error("expected a three-letter code such as EUR.", "currency")
    return next(filter(str.isupper, found), "")


def _terms(table: Table, values: FloatArray) -> SiteTerms:
    fields = table.frame.filter(_OED_FIELDS)
    for field in fields.filter(regex="(Ded|Limit)[1-6]"):
        kind = table.get(typed := re.sub(r"(?=\d)", "Type", field), 0)
        table.require(np.isin(kind, (0, 1, 2)), typed, "0 (amount), 1 (of loss) or 2 (of value)")
        table.require((kind == 0) | (table[field] <= 1), field, "a share up to 1 (5% is 0.05)")
        fields[field] *= np.where(kind == 0, table.money_scale(field), 1)
        tiny = (kind == 0) & (table[field] > 0) & (fields[field] < 1)
        read = "{field} in {rows} of {file} is read as an amount: a share needs {typed}."
        table._warn(tiny, read, in_answer=True, field=field, typed=typed)
    terms, unapplied = _from_oed(fields, values)
    for header, cells in table.unused.filter(regex=_OTHER_TERMS).items():
        neutral = "1" if "particip" in header.lower() else "365" if "poi" in header.lower() else "0"
        unapplied += [header] * (
            not cells.fillna("").str.fullmatch(f"(0|{neutral}|)([.,]0*)?").all()
        )
    if unapplied := unapplied + ["CondTag"] * bool(set(table.get("CondTag", "")) - {"", "0"}):
        named = f"in {table.name} are not used: {listing(unapplied)}"
        log.warning(f"These conditions, deductibles and limits {named}.", extra=_IN_ANSWER)
    return terms
