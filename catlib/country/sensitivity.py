"""The same storms and contract under other settings of the wind model."""

import math
from collections.abc import Mapping
from dataclasses import replace

import pandas as pd

from catlib.country.calibration import calibration_of
from catlib.country.history import season_payouts, storm_payouts
from catlib.country.setup import CountrySetup
from catlib.country.winds import peak_winds_at
from catlib.errors import InputError
from catlib.finance.calibration import WIND_FACTOR_RANGE
from catlib.finance.parametric import exact_price
from catlib.hazard.event_set import EventSet
from catlib.hazard.footprints import WindModel

_POINTS = 2**11  # within about USD 20, in a table that shows three figures


def wind_model_sensitivity(setup: CountrySetup, models: Mapping[str, WindModel]) -> pd.DataFrame:
    """For each model the burn cost and the premium, then both factors and the calibrated premium.

    The last three are there when `setup` is calibrated, and NaN for a model that cannot be.
    """
    return pd.DataFrame({name: _figures(setup, model) for name, model in models.items()}).T


def _figures(setup: CountrySetup, model: WindModel) -> dict[str, float]:
    real, simulated, stations = setup.real_storms, setup.simulated_storms, setup.country.stations
    if real is None or simulated is None:
        raise InputError("A supplied event set has its own winds, so no wind model can be varied.")
    # No calibration lifts a wind under this floor to the index threshold.
    floor_ms = setup.index.threshold_ms / WIND_FACTOR_RANGE[1]
    wind_ms = peak_winds_at(simulated, stations, model, floor_ms)
    events = replace(setup.uncalibrated_events, wind_ms=wind_ms)
    payouts = storm_payouts(real, stations, setup.index, setup.cover, model)
    burn_cost = float(season_payouts(payouts, real).mean())
    figures = {"burn_cost": burn_cost, "uncalibrated": _premium(setup, events)}
    if setup.calibration is None or setup.target is None:
        return figures
    try:
        found = calibration_of(events, setup.target)
    except InputError:
        return figures | dict.fromkeys(("wind_factor", "frequency_factor", "calibrated"), math.nan)
    calibrated = events.scaled(found.wind_factor, found.frequency_factor)
    return figures | vars(found) | {"calibrated": _premium(setup, calibrated)}


def _premium(setup: CountrySetup, events: EventSet) -> float:
    storm_index = setup.index(events.wind_ms, events.station_weight)
    return exact_price(setup.cover, events, storm_index, _POINTS).pure_premium
