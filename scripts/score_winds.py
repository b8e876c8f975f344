"""Score the wind models and the sizes against measurements: the figures of docs/hazard.md.

    python -m scripts.score_winds FOLDER

FOLDER holds the public test data, and defaults to CATLIB_REFERENCE_DATA. The script also fits what
rests on the airports, `RadiiWind`'s two constants and the measured `WindError`, and prints them.
"""

import os
import sys
from dataclasses import astuple, replace
from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd
from scipy import optimize, stats

from catlib.hazard._size_terms import QUADRANT_BEARINGS, THRESHOLDS_MS, Predictors, observed_sizes
from catlib.hazard.basins import BASINS, best_tracks
from catlib.hazard.boose import Boose
from catlib.hazard.catalogue.build import build_catalogue
from catlib.hazard.footprints import reference_peak_winds
from catlib.hazard.lookup import find_storm
from catlib.hazard.radii import RadiiWind
from catlib.hazard.sizes import _sizes, with_sizes
from catlib.hazard.tracks import KNOT_MS, RADII_COLUMNS, RADII_KT, Tracks
from catlib.hazard.willoughby import Willoughby
from catlib.hazard.wind_error import WindError
from scripts.fit_sizes import fit, sized_record

AIRPORTS = "wind/florida_airport_peaks_2004-2020.csv"
ALL_BASINS = "tracks/ibtracs-usa-columns-1842-2026.parquet"
# A radius is its quadrant's farthest reach, so a knot cannot lie beyond it.
CANDIDATES = list(product((0.8, 0.85, 0.9, 0.95, 1.0), (0.5, 0.7, 0.9)))
ESTIMATED = "Radii, every size withheld"


def read_airports(folder: Path) -> pd.DataFrame:
    table = pd.read_csv(folder / AIRPORTS)
    storm = table["name"] + " " + table["atcf_id"].str[-4:]
    return table.assign(storm=storm, measured_ms=table["peak_2min_kt"] * KNOT_MS)


def without_rmax(tracks: Tracks) -> Tracks:
    return replace(tracks, rmax_km=tracks.rmax_km * np.nan)


def without_sizes(tracks: Tracks) -> Tracks:
    return replace(without_rmax(tracks), radii_km=tracks.radii_km * np.nan)


def predict(airports: pd.DataFrame, record: Tracks, model) -> pd.Series:
    winds = pd.Series(np.nan, airports.index)
    for name, rows in airports.groupby("storm"):
        storm = record.select([find_storm(record, name)])
        winds[rows.index] = reference_peak_winds(storm, rows["lat"], rows["lon"], model)[0]
    return winds


def _candidate(reach: float, exponent: float) -> RadiiWind:
    return type("Candidate", (RadiiWind,), {"_reach": reach, "_outer_exponent": exponent})()


def choose_constants(airports: pd.DataFrame, record: Tracks) -> dict[str | None, tuple]:
    """The least squared error on the complete records but each storm's; on all, under None."""
    rows = airports[airports["complete"]]
    squares = pd.DataFrame(
        [(predict(rows, record, _candidate(*c)) - rows["measured_ms"]) ** 2 for c in CANDIDATES]
    )
    return {
        storm: CANDIDATES[squares.loc[:, rows["storm"] != storm].sum(axis=1).argmin()]
        for storm in [None, *airports["storm"].unique()]
    }


def airport_winds(airports: pd.DataFrame, record: Tracks, chosen: dict) -> pd.DataFrame:
    """A column for each model. `RadiiWind` takes the constants chosen without the storm."""

    def left_out(tracks: Tracks) -> pd.Series:
        storms = airports.groupby("storm")
        return pd.concat(predict(rows, tracks, _candidate(*chosen[name])) for name, rows in storms)

    plain = without_rmax(record)
    return pd.DataFrame(
        {
            "Radii": left_out(record),
            "Radii, Rmax withheld": left_out(plain),
            ESTIMATED: left_out(without_sizes(record)),
            "Boose": predict(airports, plain, Boose()),
            "Boose, friction 0.8": predict(airports, plain, Boose(friction=0.8)),
            "Willoughby": predict(airports, plain, Willoughby()),
        }
    )


def airport_scores(airports: pd.DataFrame, winds: pd.DataFrame) -> pd.DataFrame:
    """An incomplete record is a lower bound, so only a shortfall counts against a model."""
    errors, complete = winds.sub(airports["measured_ms"], axis=0), airports["complete"]
    strong = airports["peak_2min_kt"] >= 50
    return pd.DataFrame(
        {
            "bias": errors[complete].mean(),
            "error": np.sqrt((errors[complete] ** 2).mean()),
            "share under bound": (errors[~complete] < 0).mean(),
            "mean shortfall": -errors[~complete].clip(upper=0).mean(),
            "bias from 50 kt": errors[strong].mean(),
        }
    )


def fit_error(rows: pd.DataFrame, modelled_ms: pd.Series) -> WindError:
    """Maximum likelihood on complete records, with storms independent of each other."""
    rows = rows.assign(log=np.log(rows["measured_ms"] / modelled_ms))
    storms = [own[["log", "lat", "lon"]].to_numpy().T for _, own in rows.groupby("storm")]

    def cost(logs: np.ndarray) -> float:
        error = WindError(*np.exp(logs))
        return -sum(
            stats.multivariate_normal.logpdf(log, cov=error.covariance(*sites))
            for log, *sites in storms
        )

    bounds = np.log([(0.001, 1.0)] * 2 + [(10.0, 1000.0)])
    best = optimize.minimize(cost, np.log([0.1, 0.1, 100.0]), bounds=bounds)
    return WindError(*np.exp(best.x).round(3).tolist())


def coverage(rows: pd.DataFrame, modelled_ms: pd.Series) -> float:
    """The share of complete records inside the 90% interval fitted without their storm."""
    inside = 0
    for name, own in rows.groupby("storm"):
        error = fit_error(rows[rows["storm"] != name], modelled_ms)
        inside += own["measured_ms"].between(*error.interval(modelled_ms[own.index])).sum()
    return inside / len(rows)


def _estimated_out_of_sample(record: Tracks, withheld: Tracks) -> Tracks:
    """`withheld` with its sizes filled in: odd seasons from a fit to even ones, and the reverse."""
    rmax_km, radii_km = np.empty_like(record.rmax_km), np.empty(record.radii_km.shape)
    for parity in (0, 1):
        model, own = fit(record.select(record.season % 2 != parity)), record.season % 2 == parity
        rmax, radii = _sizes(withheld, Predictors.of(withheld), model)
        fixes = own[record.storm_of_fix]
        rmax_km[fixes], radii_km[fixes] = rmax[fixes], np.moveaxis(radii, -1, 0)[fixes]
    return replace(withheld, rmax_km=rmax_km, radii_km=radii_km)


def hurricane_reach_km(tracks: Tracks, fixes: np.ndarray, model) -> np.ndarray:
    """How far a model's 64 kt wind reaches in each quadrant at some fixes, to 2 km."""
    legs = model.legs(tracks)
    steps = replace(legs, is_last=np.diff(legs.storm, append=-1) != 0).steps(1440)
    assert len(steps.storm) == len(tracks.time_h)  # A step for each fix.
    steps = type(steps)(*(v[..., fixes] if len(v) else v for v in vars(steps).values()))
    km, reach_km = np.arange(2.0, 400.0, 2.0)[:, None], np.zeros((len(fixes), 4))
    for quadrant, offset in product(range(4), np.radians([-40, -20, 0, 20, 40])):
        angle = steps.turning * (
            QUADRANT_BEARINGS[quadrant] + offset - np.radians(steps.heading_deg)
        )
        blows = model.wind_ms(steps, km, angle) >= THRESHOLDS_MS[2] - 1e-6
        reach_km[:, quadrant] = np.maximum(reach_km[:, quadrant], (km * blows).max(axis=0))
    return reach_km


def hurricane_radius_scores(record: Tracks) -> pd.DataFrame:
    """Each quadrant's 64 kt radius in km, from a model's winds over water, with it withheld."""
    fixes = np.flatnonzero(
        (record.radii_km[:, 2].sum(axis=1) > 0) & (record.wind_ms >= THRESHOLDS_MS[2])
    )
    no_64 = replace(record, radii_km=record.radii_km * [[1], [1], [np.nan]])
    plain, radii = without_sizes(record), RadiiWind(sites_on_land=False)
    cases = {
        "Radii": (_estimated_out_of_sample(record, no_64), radii),
        ESTIMATED: (_estimated_out_of_sample(record, plain), radii),
        "Radii, nothing withheld": (record, radii),
        "Boose": (plain, Boose()),
        "Willoughby": (plain, Willoughby(sites_on_land=False)),
    }
    observed, scores = record.radii_km[fixes, 2], {}
    for name, (tracks, model) in cases.items():
        error = hurricane_reach_km(tracks, fixes, model) - observed
        scores[name] = error.mean(), np.sqrt(np.mean(error**2)), observed.mean(), len(fixes)
    return pd.DataFrame(scores, ["bias", "error", "observed mean", "fixes"]).T


def _log_sizes(tracks: Tracks) -> pd.DataFrame:
    """At hurricanes' fixes, by storm and time. A wind radius is the mean over the quadrants."""
    rmax_km, radii_km = observed_sizes(tracks)
    columns = {f"{kt} kt": km for kt, km in zip(RADII_KT, radii_km.mean(axis=1), strict=True)}
    sizes = pd.DataFrame(columns | {"Rmax": rmax_km}, [tracks.storm_of_fix, tracks.time_h])
    return np.log(sizes.where(sizes > 0))[tracks.wind_ms >= THRESHOLDS_MS[2]]


def size_statistics(tracks: Tracks) -> pd.DataFrame:
    """Hurricanes' sizes in km, their spread and their persistence."""
    logs = _log_sizes(tracks)
    storm, time_h = (logs.index.get_level_values(level) for level in (0, 1))
    return pd.DataFrame(
        {
            "10%": np.exp(logs.quantile(0.1)),
            "median": np.exp(logs.median()),
            "90%": np.exp(logs.quantile(0.9)),
            "log deviation between storms": logs.groupby(storm).mean().std(),
            "correlation a day apart": logs.corrwith(logs.set_axis([storm, time_h - 24])),
        }
    )


def estimated_over_observed(folder: Path) -> pd.DataFrame:
    """By basin: the median ratio of estimated to observed size, for hurricanes of 2004-2024."""
    table = pd.read_parquet(folder / ALL_BASINS, filters=[("season", "in", range(2004, 2025))])
    table = table[(table["time"].dt.hour % 6 == 0) & (table["time"].dt.minute == 0)]
    names = {"sid": "storm_id", "lat": "latitude", "lon": "longitude"}
    nautical = [name.removesuffix("_km").replace("_", "") for name in RADII_COLUMNS]
    fixes = table[table["wind_kt"].notna()].rename(columns=names)
    fixes["time_h"] = (fixes["time"] - pd.Timestamp(0)) / pd.Timedelta(hours=1)
    fixes["wind_ms"] = fixes["wind_kt"] * KNOT_MS
    fixes[list(RADII_COLUMNS)] = 1.852 * fixes[nautical].fillna(0).to_numpy(float)
    fixes["rmax_km"] = 1.852 * fixes["rmw_nm"].astype(float).where(lambda nm: nm > 0)
    ratios = {}
    for basin in BASINS:
        own = fixes[fixes["basin"] == basin]
        real = Tracks.from_frame(own.astype({"pressure_hpa": float, "wind_ms": float}))
        bare = without_sizes(real)
        cases = {"": bare, ", no pressure": replace(bare, pressure_hpa=bare.rmax_km)}
        for case, tracks in cases.items():
            logs = _log_sizes(with_sizes(tracks)) - _log_sizes(real)
            ratios[basin + case] = np.exp(logs.median())
    return pd.DataFrame(ratios).T


def main(folder: Path) -> None:
    airports, record = read_airports(folder), best_tracks("NA", sizes=True)
    chosen = choose_constants(airports, record)
    winds, rows = airport_winds(airports, record, chosen), airports[airports["complete"]]
    print("Reach and outer exponent, by the storm left out:", chosen)
    print(f"\n{len(rows)} complete records of {len(airports)}, m/s")
    print(airport_scores(airports, winds).round(2).to_string())
    for name in ("Radii", ESTIMATED):
        error, share = astuple(fit_error(rows, winds[name]))[:3], coverage(rows, winds[name])
        print(f"{name}: shared_sd, site_sd, range_km {error}; the 90% interval holds {share:.0%}")
    sized = sized_record()
    print("\n64 kt radii, km", hurricane_radius_scores(sized).round(1).to_string(), sep="\n")
    simulated = with_sizes(build_catalogue(best_tracks("NA"), 500, 1))
    sizes = {"record": size_statistics(sized), "simulated": size_statistics(simulated)}
    print("\nHurricanes' sizes, km", pd.concat(sizes).round(2).to_string(), sep="\n")
    print("\nEstimated over observed size", estimated_over_observed(folder).round(2), sep="\n")


if __name__ == "__main__":
    main(Path(sys.argv[1] if sys.argv[1:] else os.environ["CATLIB_REFERENCE_DATA"]))
