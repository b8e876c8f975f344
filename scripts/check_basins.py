"""Fit a catalogue to each bundled basin, and set its rates a season against history's.

python scripts/check_basins.py
"""

import pandas as pd

from catlib.hazard.basins import BASINS, best_tracks
from catlib.hazard.catalogue.build import build_catalogue
from catlib.hazard.catalogue.validation import basin_checks, duration_checks

N_SEASONS, SEED = 2_000, 1


def checks(basin: str) -> pd.DataFrame:
    history = best_tracks(basin)
    catalogue = build_catalogue(history, N_SEASONS, SEED)
    table = pd.concat([basin_checks(history, catalogue), duration_checks(history, catalogue)])
    return table.assign(
        ratio=table["catalogue"] / table["history"],
        in_interval=table["catalogue"].between(table["low"], table["high"]),
    ).drop(columns=["tolerance", "passed"])


if __name__ == "__main__":
    print(pd.concat({basin: checks(basin) for basin in BASINS}).round(2).to_string())
