"""Fit the size model to the bundled record, and rewrite catlib/hazard/_size_constants.py.

python scripts/fit_sizes.py
"""

from pathlib import Path

import numpy as np
import pandas as pd
import statsmodels.api as sm

from catlib.hazard import _size_terms
from catlib.hazard._size_terms import (
    PRESSURE,
    THRESHOLDS_MS,
    Predictors,
    SizeModel,
    measures,
    observed_sizes,
    oceans,
)
from catlib.hazard.basins import best_tracks
from catlib.hazard.tracks import Tracks

MEMORY_LAG_H = 48.0  # About the time that a storm takes to cross a region.
HEADER = '''"""Written by scripts/fit_sizes.py from the bundled record. Do not edit."""

import numpy as np

from catlib.hazard._size_terms import SizeModel

# fmt: off
FITTED = SizeModel(
'''


def sized_record() -> Tracks:
    """The bundled storms that have wind radii."""
    record = best_tracks("NA", sizes=True)
    return record.select(np.unique(record.storm_of_fix[(record.radii_km > 0).any(axis=(1, 2))]))


def fit(tracks: Tracks) -> SizeModel:
    predictors, (rmax_km, radii_km) = Predictors.of(tracks), observed_sizes(tracks)
    gales = tracks.wind_ms >= THRESHOLDS_MS[0]
    values = np.where(gales, measures(tracks, rmax_km, radii_km), np.nan)
    mean, spread, departures = map(
        np.array, zip(*(_regress(row, predictors) for row in values), strict=True)
    )
    quadrants = [_quadrants(*row, predictors) for row in zip(THRESHOLDS_MS, radii_km, strict=True)]
    stretch, presence = map(np.array, zip(*quadrants, strict=True))
    correlation = pd.DataFrame(departures.T).corr().to_numpy()
    memory_h, pressure = _memory_h(tracks, departures), _ocean_pressure(mean, spread, tracks.season)
    return SizeModel(mean, spread, correlation, memory_h, stretch, presence, pressure)


def _ocean_pressure(mean: np.ndarray, spread: np.ndarray, seasons: np.ndarray) -> np.ndarray:
    """Other oceans have no bundled radii, but their hurricanes are deeper for their wind."""
    others = [best_tracks(basin).in_seasons(seasons) for basin in ("NI", "WP", "SI", "SP")]
    tracks = Tracks.concatenate(others)
    predictors, depth = Predictors.of(tracks), measures(tracks, *observed_sizes(tracks))[PRESSURE]
    residual = depth - mean[PRESSURE] @ predictors.mean_terms()
    departure = pd.Series(residual / np.exp(spread[PRESSURE] @ predictors.spread_terms()))
    hurricanes = departure.where(tracks.wind_ms >= THRESHOLDS_MS[2])
    return np.r_[0.0, hurricanes.groupby(oceans(tracks)[tracks.storm_of_fix]).mean().loc[[1, 2, 3]]]


def _regress(values: np.ndarray, predictors: Predictors) -> tuple[np.ndarray, ...]:
    """Coefficients of the mean and of the log deviation, and the standardised departures."""
    known = ~np.isnan(values)
    design, scale = np.array(predictors.mean_terms()).T, np.array(predictors.spread_terms()).T
    mean = np.linalg.lstsq(design[known], values[known])[0]
    residual = values - design @ mean
    family = sm.families.Gamma(sm.families.links.Log())
    spread = sm.GLM(residual[known] ** 2, scale[known], family).fit().params / 2
    return mean, spread, residual / np.exp(scale @ spread)


def _memory_h(tracks: Tracks, departures: np.ndarray) -> np.ndarray:
    now = pd.DataFrame(departures.T, [tracks.storm_of_fix, tracks.time_h])
    later = now.set_axis([tracks.storm_of_fix, tracks.time_h - MEMORY_LAG_H])
    return -MEMORY_LAG_H / np.log(now.corrwith(later).to_numpy())


def _quadrants(
    threshold_ms: float, radii_km: np.ndarray, predictors: Predictors
) -> tuple[np.ndarray, np.ndarray]:
    terms = predictors.presence_terms(threshold_ms) + predictors.quadrant_terms()
    design = np.stack(np.broadcast_arrays(*terms), axis=-1)
    known, whole = radii_km.sum(axis=0) > 0, (radii_km > 0).all(axis=0)
    blows = (radii_km[:, known] > 0).ravel()
    presence = sm.Logit(blows, np.vstack(design[:, known])).fit(disp=False).params
    log_km = np.log(radii_km[:, whole])
    shape = np.vstack(design[:, whole, -len(predictors.quadrant_terms()) :])
    return np.linalg.lstsq(shape, (log_km - log_km.mean(axis=0)).ravel())[0], presence


def source(model: SizeModel) -> str:
    lines = []
    for name, values in model._asdict().items():
        rows = [f"        {row},\n" for row in np.round(values, 4).tolist()]
        lines.append(f"    {name}=np.array([\n{''.join(rows)}    ]),\n")
    return HEADER + "".join(lines) + ")\n"


if __name__ == "__main__":
    target = Path(_size_terms.__file__).with_name("_size_constants.py")
    target.write_text(source(fit(sized_record())), encoding="utf-8")
