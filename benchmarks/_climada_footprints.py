"""CLIMADA's side of benchmarks/footprints.py. Runs in CLIMADA's environment, without catlib."""

import sys
import time
from importlib.metadata import version

import numpy as np
import xarray as xr
from climada.hazard import Centroids, TCTracks, TropCyclone

KNOT_MS = 1852 / 3600
NAUTICAL_MILE_KM = 1.852
AMBIENT_HPA = 1010.0


def track(job: dict[str, np.ndarray], storm: int) -> xr.Dataset:
    own = job["storm"] == storm
    hours, wind_kt = job["time_h"][own], job["wind_ms"][own] / KNOT_MS
    series = {
        "time_step": np.diff(hours, prepend=2 * hours[0] - hours[1]),
        "max_sustained_wind": wind_kt,
        "central_pressure": job["pressure_hpa"][own],
        "environmental_pressure": np.full(len(hours), AMBIENT_HPA),
        "radius_max_wind": job["rmax_km"][own] / NAUTICAL_MILE_KM,
        "basin": np.full(len(hours), "NA"),
    }
    coordinates = {
        "time": np.round(hours * 3600).astype("datetime64[s]").astype("datetime64[ns]"),
        "lat": ("time", job["latitude"][own]),
        "lon": ("time", job["longitude"][own]),
    }
    labels = {"name": str(storm), "sid": str(storm), "id_no": storm, "category": 1}
    units = {"max_sustained_wind_unit": "kn", "central_pressure_unit": "mb"}
    variables = {name: ("time", values) for name, values in series.items()}
    return xr.Dataset(variables, coordinates, labels | units | {"orig_event_flag": True})


def main(job_file: str, answer_file: str) -> None:
    job = dict(np.load(job_file))
    tracks = [track(job, storm) for storm in np.unique(job["storm"])]
    cells = Centroids(lat=job["cell_latitude"], lon=job["cell_longitude"])
    options = {"model": "H1980", "ignore_distance_to_coast": True}
    TropCyclone.from_tracks(TCTracks(tracks[:1]), cells, **options)
    start = time.perf_counter()
    hazard = TropCyclone.from_tracks(TCTracks(tracks), cells, **options)
    seconds = time.perf_counter() - start
    winds = hazard.intensity.toarray()
    np.savez(answer_file, seconds=seconds, wind_ms=winds, version=version("climada"))


if __name__ == "__main__":
    main(*sys.argv[1:])
