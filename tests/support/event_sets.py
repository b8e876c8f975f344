"""Small event sets, in memory and as a user's folder."""

from pathlib import Path

import numpy as np
import pandas as pd

from catlib.hazard.event_set import EventSet, StoredWinds


def event_set_of(wind_ms, climate_year, frequency, stations=None, **fields) -> EventSet:
    """Cells in a row across Jamaica. Stations weigh the same; by default every cell is one."""
    wind_ms = np.asarray(wind_ms, dtype=np.float32).reshape(len(climate_year), -1)
    n_storms, n_cells = wind_ms.shape
    stations = np.arange(n_cells) if stations is None else np.asarray(stations)
    return EventSet(
        storm_id=np.arange(1, n_storms + 1),
        climate_year=np.asarray(climate_year),
        frequency=np.asarray(frequency, dtype=float),
        cell_id=np.arange(1, n_cells + 1),
        latitude=np.full(n_cells, 18.1),
        longitude=np.linspace(-77.9, -76.5, n_cells),
        exposure=1.0 + np.arange(n_cells) % 7,
        station_cell=stations,
        station_weight=np.full(stations.size, 1 / stations.size),
        station_name=np.array([f"Cell {cell + 1}" for cell in stations]),
        wind_ms=wind_ms[:, stations].astype(float),
        source=StoredWinds(wind_ms),
        **fields,
    )


def random_event_set(n_storms=600, n_cells=30, seed=1) -> EventSet:
    """Storms of random strength that each peak somewhere along the row, in three climate years."""
    rng = np.random.default_rng(seed)
    offset = np.linspace(0, 1, n_cells) - rng.uniform(size=(n_storms, 1))
    wind_ms = (18 + rng.exponential(12, (n_storms, 1))).clip(max=88) * (1 - 0.3 * np.abs(offset))
    year = np.arange(n_storms) % 3
    frequency = np.array([0.5, 1.0, 2.0])[year]
    return event_set_of(wind_ms, 1980 + year, frequency, np.arange(2, n_cells, 10))


def write_event_set(events: EventSet, folder: Path) -> Path:
    """The four tables of a user's event set, with winds in km/h."""
    folder.mkdir(parents=True, exist_ok=True)
    winds = events.cell_winds(np.arange(events.n_storms)).astype(float)
    tables = {
        "synthetic": {
            "id_storm": events.storm_id,
            "year": events.climate_year,
            "frequency": events.frequency,
        },
        "wind": {
            "cid": np.tile(events.cell_id, events.n_storms),
            "id_storm": np.repeat(events.storm_id, events.n_cells),
            "wind": winds.ravel() * 3.6,
        },
        "nightlight": {
            "cid": events.cell_id,
            "latitude": events.latitude,
            "longitude": events.longitude,
            "nightlight": events.exposure,
        },
        "stations": {"cid": events.cell_id[events.station_cell], "weight": events.station_weight},
    }
    for name, columns in tables.items():
        pd.DataFrame(columns).to_csv(folder / f"{name}.csv", index=False)
    return folder
