"""Fit a catalogue to each bundled basin, and set its rates a season against history's.

python scripts/check_basins.py
"""

import numpy as np
import pandas as pd

from catlib.data.geography import is_land
from catlib.hazard.basins import BASINS, best_tracks
from catlib.hazard.catalogue.build import build_catalogue
from catlib.hazard.catalogue.terms import GALE_MS, YEAR_H
from catlib.hazard.catalogue.validation import (
    _check,
    _frame,
    basin_checks,
    duration_checks,
    per_season,
)
from catlib.hazard.tracks import KNOT_MS, Tracks

N_SEASONS, SEED = 2_000, 1


def _at_edges(tracks: Tracks) -> dict[str, np.ndarray]:
    """The storms that would show a fault at 180°, at a coast or at the turn of the year."""
    gale, first = tracks.wind_ms >= GALE_MS, tracks.offsets[:-1]
    ashore, east = is_land(tracks.latitude, tracks.longitude), tracks.longitude % 360

    def ever(fixes: np.ndarray) -> np.ndarray:
        return np.logical_or.reduceat(fixes & gale, first)

    gale_h = np.minimum.reduceat(np.where(gale, tracks.time_h, tracks.time_h.max()), first)
    return {
        "Crossing 180°": ever((east > 90) & (east < 180)) & ever((east >= 180) & (east < 270)),
        "Ashore at 34 kt": ever(ashore),
        "Ashore at 64 kt": ever(ashore & (tracks.wind_ms >= 64 * KNOT_MS)),
        "First gale in December": ever(gale) & (gale_h % YEAR_H > YEAR_H - 31 * 24),
        "First gale in January": ever(gale) & (gale_h % YEAR_H < 31 * 24),
    }


def _edge_checks(history: Tracks, catalogue: Tracks) -> pd.DataFrame:
    real, made = _at_edges(history), _at_edges(catalogue)
    counts = {k: [per_season(history, real[k]), per_season(catalogue, made[k])] for k in real}
    return _frame({name: _check(pair) for name, pair in counts.items()})


def checks(basin: str) -> pd.DataFrame:
    history = best_tracks(basin)
    catalogue = build_catalogue(history, N_SEASONS, SEED)
    table = pd.concat(
        [
            basin_checks(history, catalogue),
            duration_checks(history, catalogue),
            _edge_checks(history, catalogue),
        ]
    )
    return table.assign(
        ratio=table["catalogue"] / table["history"],
        in_interval=table["catalogue"].between(table["low"], table["high"]),
    ).drop(columns=["tolerance", "passed"])


if __name__ == "__main__":
    print(pd.concat({basin: checks(basin) for basin in BASINS}).round(2).to_string())
