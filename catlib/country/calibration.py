"""Calibration, kept on disk."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from catlib.cache import Arrays, disk_cached
from catlib.country._quantiles import factors_for_quantiles, with_storm_factors
from catlib.data import published
from catlib.finance.calibration import Calibration, CalibrationTarget, solve_calibration
from catlib.hazard.event_set import EventSet, StoredWinds
from catlib.losses.wind_index import WindIndex

_PUBLISHED_YEARS = 50_000


def calibration_of(events: EventSet, target: CalibrationTarget) -> Calibration:
    """`solve_calibration`, cached by the winds at the stations."""
    return Calibration(*map(float, _calibration(stations_only(events), target)["factors"]))


def quantile_targets(target: CalibrationTarget) -> dict[float, float]:
    """All that the thesis prints about Jamaica's annual index, by level. None is a price."""
    thesis = published("jamaica_premium")
    return {
        1 - target.attachment_probability: target.cover.attachment,
        **thesis["index_quantiles"],
        1 - target.exhaustion_probability: target.cover.exhaustion,
        1 - 1 / _PUBLISHED_YEARS: thesis["largest_index"],
    }


def _rebuilt(events: EventSet, target: CalibrationTarget) -> EventSet:
    found = _storm_factors(stations_only(events), target.index, quantile_targets(target))
    return with_storm_factors(events, found["factors"])


def stations_only(events: EventSet) -> EventSet:
    """The set without its other cells: all that an index needs, and quick to hash."""
    at = events.station_cell
    return replace(
        events,
        cell_id=events.cell_id[at],
        latitude=events.latitude[at],
        longitude=events.longitude[at],
        exposure=events.exposure[at],
        station_cell=np.arange(at.size),
        source=StoredWinds(events.wind_ms.astype(np.float32)),
        wind_factor=1.0,
    )


@disk_cached
def _storm_factors(events: EventSet, index: WindIndex, targets: Mapping[float, float]) -> Arrays:
    return {"factors": factors_for_quantiles(events, index, targets)}


@disk_cached
def _calibration(events: EventSet, target: CalibrationTarget) -> Arrays:
    found = solve_calibration(events, target)
    return {"factors": np.array([found.wind_factor, found.frequency_factor])}
