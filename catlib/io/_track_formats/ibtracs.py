"""NOAA's IBTrACS version 4 table."""

import logging
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from catlib.formats import counted
from catlib.hazard.tracks import Tracks
from catlib.io._parsing.columns import fold
from catlib.io._parsing.wording import listed
from catlib.io._track_formats.fixes import TEN_MINUTE_RATIO, assemble, hours_since_1970, positive
from catlib.io.table import Column, ReadOptions, Table, read_chunks
from catlib.io.units import KNOT_MS, NAUTICAL_MILE_KM

log = logging.getLogger("catlib.io.tracks")

_TEXT = ("NAME", "TRACK_TYPE", "WMO_AGENCY")
_FIGURES = ("USA_WIND", "USA_PRES", "USA_RMW", "WMO_WIND", "WMO_PRES")
COLUMNS = (
    Column("SID", "text"),
    Column("SEASON", "integer"),
    Column("ISO_TIME", "date"),
    Column("LAT", "degrees"),
    Column("LON", "degrees"),
    *(Column(n, "degrees", required=False, allow_missing=True) for n in ("USA_LAT", "USA_LON")),
    *(Column(name, "text", required=False, allow_missing=True) for name in _TEXT),
    *(Column(name, required=False, allow_missing=True) for name in _FIGURES),
)
# The US centres report 1-minute winds and New Delhi 3-minute ones, which are close to them.
_SHORT_AVERAGE_AGENCIES = ("hurdat_atl", "hurdat_epa", "atcf", "cphc", "newdelhi")


def is_ibtracs(headers: Sequence[str]) -> bool:
    found = set(map(fold, headers))
    return {"sid", "isotime"} <= found and bool({"usawind", "wmowind"} & found)


def read_ibtracs(path: Path, options: ReadOptions) -> Tracks:
    fixes = pd.concat([_fixes(table) for table in read_chunks(path, COLUMNS, options)])
    if fixes["spur"].any():
        spurs = fixes.loc[fixes["spur"], "storm_id"].unique()
        log.warning(
            f"Dropped {counted(len(spurs), 'spur track')} of {path.name}, as each repeats part of "
            f"a main track: {listed(spurs)}."
        )
    fixes = _with_other_agencies(fixes[~fixes["spur"]], path.name)
    return assemble(fixes, path.name, "IBTrACS", repeats_allowed=True)


def _fixes(table: Table) -> pd.DataFrame:
    us_lat, us_lon = table.get("USA_LAT", np.nan), table.get("USA_LON", np.nan)
    us_position = np.isfinite(us_lat + us_lon)
    us_pressure, wmo_pressure = (positive(table.get(f"{a}_PRES", np.nan)) for a in ("USA", "WMO"))
    short_average = np.isin(
        np.char.lower(table.get("WMO_AGENCY", "").astype(str)), _SHORT_AVERAGE_AGENCIES
    )
    wmo_ms = positive(table.get("WMO_WIND", np.nan)) * KNOT_MS
    return pd.DataFrame(
        {
            "storm_id": table["SID"],
            "name": table.get("NAME", ""),
            "season": table["SEASON"],
            "time_h": hours_since_1970(table["ISO_TIME"]),
            "latitude": np.where(us_position, us_lat, table["LAT"]),
            "longitude": np.where(us_position, us_lon, table["LON"]),
            "wind_ms": positive(table.get("USA_WIND", np.nan)) * KNOT_MS,
            "wmo_ms": np.where(short_average, wmo_ms, wmo_ms / TEN_MINUTE_RATIO),
            "pressure_hpa": np.where(np.isnan(us_pressure), wmo_pressure, us_pressure),
            "rmax_km": positive(table.get("USA_RMW", np.nan)) * NAUTICAL_MILE_KM,
            "spur": ["spur" in kind.lower() for kind in table.get("TRACK_TYPE", "")],
        },
        table.frame.index,
    )


def _with_other_agencies(fixes: pd.DataFrame, file: str) -> pd.DataFrame:
    """A storm takes all its winds from one source, so that they do not jump between the two."""
    has = fixes[["wind_ms", "wmo_ms"]].notna().groupby(fixes["storm_id"]).transform("any")
    borrowed = ~has["wind_ms"] & has["wmo_ms"]
    if borrowed.any():
        ids = fixes.loc[borrowed, "storm_id"].unique()
        log.warning(
            f"Took the WMO agency's winds for {counted(len(ids), 'storm')} of {file} with no US "
            f"wind, dividing 10-minute winds by {TEN_MINUTE_RATIO}: {listed(ids)}."
        )
    return fixes.assign(wind_ms=fixes["wind_ms"].mask(borrowed, fixes["wmo_ms"]))
