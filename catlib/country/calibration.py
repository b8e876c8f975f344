"""Calibration, kept on disk."""

from dataclasses import replace

import numpy as np

from catlib.cache import Arrays, disk_cached
from catlib.finance.calibration import Calibration, CalibrationTarget, solve_calibration
from catlib.hazard.event_set import EventSet, StoredWinds


def calibration_of(events: EventSet, target: CalibrationTarget) -> Calibration:
    """`solve_calibration`, cached by the winds at the stations."""
    return Calibration(*map(float, _calibration(stations_only(events), target)["factors"]))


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
def _calibration(events: EventSet, target: CalibrationTarget) -> Arrays:
    found = solve_calibration(events, target)
    return {"factors": np.array([found.wind_factor, found.frequency_factor])}
