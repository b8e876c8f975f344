"""Loading an event set whose wind table has the thesis' size: 3,565 storms on 12,290 cells.

The table (43.8 million rows, one wind in 10,000 left blank) is written to a temporary folder as
CSV and as Parquet, and `read_event_set` loads each in a process of its own. Memory is that
process's peak. Growth is the CPU time for a row at full size over that at a quarter of the
storms: 1 when time grows in step with size.
"""

import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.csv
import pyarrow.parquet

from benchmarks.harness import Measurement, run_alone, show

N_STORMS, N_CELLS, GRID_WIDTH = 3565, 12_290, 200
SCHEMA = pa.schema([("cid", pa.int64()), ("id_storm", pa.int64()), ("wind", pa.float64())])
WRITERS = {"csv": pyarrow.csv.CSVWriter, "parquet": pyarrow.parquet.ParquetWriter}
LOAD = """
import logging, time
from catlib.io.event_set import read_event_set
logging.disable()
start = time.process_time()
events = read_event_set({folder!r})
print(time.process_time() - start, events.n_storms * events.n_cells)
"""


def write_small_tables(folder: Path, n_storms: int) -> None:
    storm, cell = np.arange(n_storms), np.arange(N_CELLS)
    north, east = np.divmod(cell, GRID_WIDTH)
    tables = {
        "synthetic": {"id_storm": storm, "year": 1980 + storm // 115, "frequency": 0.6},
        "nightlight": {"cid": cell, "lat": 18 + north / 120, "lon": east / 120 - 78, "light": 1},
        "stations": {"cid": 800 * np.arange(14), "weight": 1 / 14},
    }
    for name, columns in tables.items():
        pd.DataFrame(columns).to_csv(folder / f"{name}.csv", index=False)


def write_winds(folder: Path, n_storms: int, ending: str) -> None:
    rng = np.random.default_rng(1)
    with WRITERS[ending](folder / f"wind.{ending}", SCHEMA) as writer:
        for storms in np.array_split(np.arange(n_storms), max(1, n_storms // 80)):
            storm = np.repeat(storms, N_CELLS)
            wind = np.repeat(rng.gamma(6, 13, len(storms)), N_CELLS) + 10 * rng.random(len(storm))
            winds = pa.array(wind.round(4), mask=rng.random(len(storm)) < 1e-4)
            cell = np.tile(np.arange(N_CELLS), len(storms))
            writer.write_table(pa.table([cell, storm, winds], schema=SCHEMA))


def load(n_storms: int, ending: str) -> tuple[float, int, float]:
    """CPU seconds, winds loaded and peak memory in GB."""
    with tempfile.TemporaryDirectory() as folder:
        write_small_tables(Path(folder), n_storms)
        write_winds(Path(folder), n_storms, ending)
        output, peak_gb = run_alone(LOAD.format(folder=folder))
    seconds, rows = output.split()
    return float(seconds), int(rows), peak_gb


def measure() -> list[Measurement]:
    measurements = []
    for ending, label in (("csv", "CSV"), ("parquet", "Parquet")):
        small_seconds, small_rows, _ = load(N_STORMS // 4, ending)
        seconds, rows, peak_gb = load(N_STORMS, ending)
        growth = (seconds / rows) / (small_seconds / small_rows)
        full = f"{rows:,} rows in {seconds:.1f} s of CPU"
        quarter = f"{small_rows:,} rows in {small_seconds:.1f} s of CPU"
        measurements += [
            Measurement(f"Wind table from {label}, memory", peak_gb, "GB", at_most=3, detail=full),
            Measurement(f"Wind table from {label}, growth", growth, "times", None, 1.3, quarter),
        ]
    return measurements


if __name__ == "__main__":
    show(measure())
