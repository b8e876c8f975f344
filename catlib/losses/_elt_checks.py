"""Checks and repairs for the rows of an event loss table. The frame's index names the rows."""

import logging

import numpy as np
import pandas as pd

from catlib.errors import InputError

log = logging.getLogger(__name__)

GROUP_COLUMNS = ("region", "peril", "line")
_ROUNDING = 1e-6  # Vendors write single precision, so equal figures can differ by this share


def checked_rows(frame: pd.DataFrame, source: str) -> pd.DataFrame:
    """A copy with every numeric column present, as floats, and sound."""
    _check_columns(frame, source)
    groups = [name for name in GROUP_COLUMNS if name in frame]
    for name in ["event_id", *groups]:
        _require(frame, frame[name].notna(), source, f"a value for {name}", name)
    rows = frame[["event_id", *groups]].astype(dict.fromkeys(groups, str))
    for name, absent in [("rate", None), ("mean", None), ("sd", 0.0), ("exposure", np.nan)]:
        rows[name] = _numbers(frame, name, source) if name in frame else absent
    _check_exposure(rows, source)
    _check_events(rows, groups, source)
    rows["mean"] = np.fmin(rows["mean"], rows["exposure"])
    stated, rows["sd"] = rows["sd"], _capped_deviations(rows, source)
    if "sd_correlated" in frame:
        common = _numbers(frame, "sd_correlated", source)
        within = common <= stated * (1 + _ROUNDING)
        _require(frame, within, source, "a correlated part within the deviation", "sd_correlated")
        rows["sd_correlated"] = (common / stated).fillna(0.0).clip(upper=1.0) * rows["sd"]
    return rows


def _check_columns(frame: pd.DataFrame, source: str) -> None:
    if missing := [name for name in ("event_id", "rate", "mean") if name not in frame]:
        raise InputError(f"{source}: expected a column named {' and '.join(missing)}.")
    if frame.empty:
        raise InputError(f"{source}: expected at least one event, found none.")


def _numbers(frame: pd.DataFrame, name: str, source: str) -> np.ndarray:
    values = pd.to_numeric(frame[name], errors="coerce").astype(float)
    sound = np.isfinite(values) & (values >= 0)
    if name == "exposure":
        sound |= frame[name].isna()
    what = {"rate": "an annual rate", "mean": "a mean loss", "exposure": "an exposure"}
    expected = f"{what.get(name, 'a standard deviation')} of zero or more"
    _require(frame, sound, source, expected, name)
    return values.to_numpy()


def _require(rows: pd.DataFrame, sound: pd.Series, source: str, expected: str, show: str) -> None:
    if not sound.all():
        first = int(np.argmin(sound.to_numpy()))
        others = int((~sound).sum()) - 1
        more = f" ({others:,} more rows are like it)" if others else ""
        found = rows[show].iloc[first]
        raise InputError(
            f"{source}, row {rows.index[first]}: expected {expected}, found {found}{more}."
        )


def _check_exposure(rows: pd.DataFrame, source: str) -> None:
    known = rows["exposure"].notna()
    expected = "an exposure (the largest loss) beside the standard deviation"
    _require(rows, known | (rows["sd"] == 0), source, expected, "exposure")
    within = ~known | (rows["mean"] <= rows["exposure"] * (1 + _ROUNDING))
    if not within.all():
        exposure = rows["exposure"][~within].iloc[0]
        _require(rows, within, source, f"a mean loss within the exposure of {exposure}", "mean")


def _check_events(rows: pd.DataFrame, groups: list[str], source: str) -> None:
    first_rate = rows.groupby("event_id")["rate"].transform("first")
    if (differs := ~np.isclose(rows["rate"], first_rate, rtol=_ROUNDING, atol=0)).any():
        earlier, later = _first_clash(rows, differs, ["event_id"])
        raise InputError(
            f"{source}, row {later.name}: event {later['event_id']} has the rate {later['rate']} "
            f"here and {earlier['rate']} in row {earlier.name}. An event occurs once for all its "
            "rows, at one rate; give different events different identifiers."
        )
    keys = ["event_id", *groups]
    if (repeated := rows.duplicated(keys).to_numpy()).any():
        earlier, later = _first_clash(rows, repeated, keys)
        place = "".join(f", {name} {later[name]}" for name in groups)
        raise InputError(
            f"{source}, row {later.name}: event {later['event_id']}{place} is already in row "
            f"{earlier.name}. Remove the repeat, or tell the rows apart with a region, peril or "
            "line column."
        )


def _first_clash(
    rows: pd.DataFrame, clashes: np.ndarray, keys: list[str]
) -> tuple[pd.Series, pd.Series]:
    rows = rows.astype(object)  # Or a row's integer identifier would turn into a float
    later = rows[clashes].iloc[0]
    return rows[(rows[keys] == later[keys]).all(axis=1)].iloc[0], later


def _capped_deviations(rows: pd.DataFrame, source: str) -> np.ndarray:
    bound = np.sqrt(rows["mean"] * (rows["exposure"] - rows["mean"]))
    capped = rows[(rows["sd"] > 0) & (rows["sd"] >= bound)]
    if len(capped):
        named = [f"row {row} (event {event})" for row, event in capped["event_id"].head(10).items()]
        more = f" and {len(capped) - len(named):,} more" if len(capped) > len(named) else ""
        log.warning(
            f"Capped the standard deviation in {len(capped):,} of the rows of {source} at the "
            "largest that the mean and exposure allow, where the loss is either nothing or the "
            f"whole exposure: {', '.join(named)}{more}."
        )
    return np.fmin(rows["sd"], bound).to_numpy()
