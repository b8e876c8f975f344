"""The fitted cyclone model."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import ndimage
from threadpoolctl import threadpool_limits

from catlib.errors import InputError
from catlib.hazard.catalogue import terms
from catlib.hazard.catalogue.counts import SeasonCounts, storms_per_season
from catlib.hazard.catalogue.fields import FieldRegression, Grid
from catlib.hazard.catalogue.steps import Steps
from catlib.hazard.catalogue.structure import Radii, WindPressure
from catlib.hazard.tracks import Tracks
from catlib.stats.arrays import FloatArray, IntArray

MIN_SEASONS = 5
MIN_STORMS = 50
MIN_STEPS = 500
POOL_HALF_WIDTH_MS = 3.0
MIN_POOL = 40
MAX_WIND_MS = 120
POTENTIAL_REACH_DEG = 5.0
POTENTIAL_MARGIN = 1.1


class Fields(NamedTuple):
    """Coefficients of each regression, as nodes by terms."""

    east: FloatArray
    north: FloatArray
    east_spread: FloatArray
    north_spread: FloatArray
    wind: FloatArray
    wind_spread: FloatArray
    ending: FloatArray
    potential_ms: FloatArray


class Errors(NamedTuple):
    """History's residuals, each divided by its local spread, for the simulation to draw from.

    `pools[regime, whole m/s]` gives the start and the length of a run of `wind`.
    """

    motion: FloatArray
    wind: FloatArray
    pools: IntArray


@dataclass(frozen=True, eq=False)
class CycloneModel:
    """`genesis` has a row per real storm: hour, latitude, longitude, then its `State`."""

    counts: SeasonCounts
    genesis: FloatArray
    grid: Grid
    fields: Fields
    errors: Errors
    wind_pressure: WindPressure | None
    radii: Radii | None


def fit_model(history: Tracks) -> CycloneModel:
    """Fit every part of the model to the storms of `history` that reach 34 kt."""
    steps = _enough_steps(history)
    grid = Grid.around(steps.latitude, steps.longitude)
    with threadpool_limits(1):  # Threaded linear algebra changes the last bits.
        east, north, east_spread, north_spread, motion_errors = _fit_motion(steps, grid)
        wind, wind_spread, wind_errors, pools = _fit_wind(steps, grid)
        ending, potential_ms = _fit_ending(steps, grid), _potential_ms(steps, grid)
        wind_pressure, radii = WindPressure.fit(history), Radii.fit(history)
    rows = np.column_stack([steps.hour, steps.latitude, steps.longitude, *steps.state])
    return CycloneModel(
        counts=SeasonCounts.fit(storms_per_season(history)),
        genesis=rows[steps.state.age == 0],
        grid=grid,
        fields=Fields(
            east, north, east_spread, north_spread, wind, wind_spread, ending, potential_ms
        ),
        errors=Errors(motion_errors, wind_errors, pools),
        wind_pressure=wind_pressure,
        radii=radii,
    )


def _enough_steps(history: Tracks) -> Steps:
    n_storms = int(storms_per_season(history).sum())
    if n_storms < MIN_STORMS or history.n_seasons < MIN_SEASONS:
        raise InputError(
            f"Too few tracks to fit a catalogue: it takes at least {MIN_STORMS} storms that reach "
            f"34 kt and {MIN_SEASONS} seasons, and these tracks have {n_storms:,} and "
            f"{history.n_seasons:,}. Give a basin's whole best-track record."
        )
    steps = Steps.of(history)
    if (n_steps := int(np.sum(~steps.last))) < MIN_STEPS:
        raise InputError(
            f"The tracks are too short to fit a catalogue: it takes at least {MIN_STEPS} six-hour "
            f"steps after storms reach 34 kt, and they have {n_steps:,}."
        )
    return steps


def _fit_motion(steps: Steps, grid: Grid) -> tuple[FloatArray, ...]:
    rows = np.flatnonzero(~steps.last)
    now, then = steps.state_at(rows), steps.state_at(rows + 1)
    at = grid.weights(steps.latitude[rows], steps.longitude[rows])
    mean = FieldRegression.of(grid, at, terms.motion_terms(now), terms.MOTION_STIFFNESS)
    size = FieldRegression.of(
        grid, at, terms.motion_spread_terms(now), terms.MOTION_SPREAD_STIFFNESS
    )
    east, east_spread, east_errors = _mean_and_spread(mean, size, then.east_deg, now.east_deg)
    north, north_spread, north_errors = _mean_and_spread(mean, size, then.north_deg, now.north_deg)
    return east, north, east_spread, north_spread, np.column_stack([east_errors, north_errors])


def _fit_wind(steps: Steps, grid: Grid) -> tuple[FloatArray, FloatArray, FloatArray, IntArray]:
    rows = np.flatnonzero(~steps.last)
    now, then = steps.state_at(rows), steps.state_at(rows + 1)
    at = grid.weights(steps.latitude[rows], steps.longitude[rows])
    mean = FieldRegression.of(grid, at, terms.wind_terms(now, then.land), terms.WIND_STIFFNESS)
    size = FieldRegression.of(grid, at, terms.wind_spread_terms(now), terms.WIND_SPREAD_STIFFNESS)
    decay_ms = terms.inland_change_ms(now.wind_ms, then.land)
    wind, spread, errors = _mean_and_spread(mean, size, then.trend_ms, decay_ms)
    regime = terms.regime(now, then.land)
    order = np.lexsort((now.wind_ms, regime))
    return wind, spread, errors[order], _pools(regime[order], now.wind_ms[order])


def _mean_and_spread(
    mean: FieldRegression, size: FieldRegression, outcome: FloatArray, baseline: FloatArray
) -> tuple[FloatArray, FloatArray, FloatArray]:
    """Fields for the departure from `baseline` and for the errors' size; the rescaled errors."""
    coefficients = mean.least_squares(outcome - baseline)
    residual = outcome - baseline - mean.predict(coefficients)
    spread = size.least_squares(np.abs(residual) / max(np.abs(residual).mean(), 1e-12))
    errors = residual / np.maximum(size.predict(spread), terms.MIN_SPREAD)
    return coefficients, spread, errors - errors.mean()


def _pools(regime: IntArray, wind_ms: FloatArray) -> IntArray:
    """Runs of steps, sorted by regime and wind, that resemble each regime and whole wind."""
    pools = np.empty((terms.N_REGIMES, MAX_WIND_MS + 1, 2), dtype=np.int64)
    for kind in range(terms.N_REGIMES):
        rows = np.flatnonzero(regime == kind)
        if len(rows) < MIN_POOL:  # A basin with hardly any land, say.
            pools[kind] = 0, len(regime)
            continue
        for whole_ms in range(MAX_WIND_MS + 1):
            gap_ms = np.abs(wind_ms[rows] - (whole_ms + 0.5))
            reach_ms = max(POOL_HALF_WIDTH_MS, np.partition(gap_ms, MIN_POOL - 1)[MIN_POOL - 1])
            alike = rows[gap_ms <= reach_ms]
            pools[kind, whole_ms] = alike[0], len(alike)
    return pools


def _fit_ending(steps: Steps, grid: Grid) -> FloatArray:
    at = grid.weights(steps.latitude, steps.longitude)
    ending = FieldRegression.of(grid, at, terms.ending_terms(steps.state), terms.ENDING_STIFFNESS)
    return ending.logistic(steps.last)


def _potential_ms(steps: Steps, grid: Grid) -> FloatArray:
    """A ceiling on the wind: the highest on record nearby, smoothed, plus a margin."""
    nearest = grid.weights(steps.latitude, steps.longitude).argmax(axis=1)
    record = np.full(grid.n_nodes, terms.GALE_MS)
    np.maximum.at(record, nearest, steps.state.wind_ms)
    width = 2 * round(POTENTIAL_REACH_DEG / grid.spacing_deg) + 1
    nearby = ndimage.maximum_filter(record.reshape(grid.n_columns, grid.n_rows), width)
    smooth = ndimage.uniform_filter(nearby, width)
    return np.minimum(POTENTIAL_MARGIN * smooth, MAX_WIND_MS).reshape(-1, 1)
