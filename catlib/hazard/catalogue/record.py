"""What a user should know about a best-track record before trusting a fit to it."""

import numpy as np

from catlib.hazard.catalogue.counts import storms_per_season
from catlib.hazard.catalogue.terms import STEP_H
from catlib.hazard.catalogue.validation import basin_checks
from catlib.hazard.tracks import Tracks

SATELLITE_ERA = 1980
EARLIEST_RECORD = 1800
SHORT_RECORD_SEASONS = 25


def record_cautions(history: Tracks) -> list[str]:
    """One sentence or two for each weakness of the record."""
    checks = (_not_real, _before_satellites, _short, _gaps, _coarse, _both_hemispheres)
    return [caution for check in checks if (caution := check(history))]


def catalogue_cautions(history: Tracks, catalogue: Tracks) -> list[str]:
    """The basin-wide rates that miss both their goal and history's 90% interval."""
    return [
        f"{name} a season: the catalogue has {check.catalogue:.3g} and the best tracks "
        f"{check.history:.3g}. The study cyclone_catalogue shows where they differ."
        for name, check in basin_checks(history, catalogue).iterrows()
        if not check.passed and not check.low <= check.catalogue <= check.high
    ]


def _not_real(history: Tracks) -> str | None:
    if history.seasons[0] >= EARLIEST_RECORD:
        return None
    return (
        f"The tracks' seasons start at {history.seasons[0]}, so they look simulated, yet they "
        "stand as history here. To use a simulated set as it is, give it as catalogue_file."
    )


def _before_satellites(history: Tracks) -> str | None:
    if not EARLIEST_RECORD <= history.seasons[0] < SATELLITE_ERA:
        return None
    counts, early = storms_per_season(history), history.seasons < SATELLITE_ERA
    caution = (
        f"The tracks start in {history.seasons[0]}. Records before {SATELLITE_ERA} miss storms "
        "and peak winds, so rates fitted to them tend to be too low."
    )
    if early.all():
        return caution
    return (
        f"{caution} These hold {counts[early].mean():.1f} storms a season before "
        f"{SATELLITE_ERA} and {counts[~early].mean():.1f} since. "
        f"Set first_season to {SATELLITE_ERA} to leave the early seasons out."
    )


def _short(history: Tracks) -> str | None:
    if history.n_seasons >= SHORT_RECORD_SEASONS:
        return None
    return (
        f"The record is short (seasons covered: {history.n_seasons}), so the rates taken from it "
        "are uncertain, above all those of intense storms and of single places."
    )


def _gaps(history: Tracks) -> str | None:
    counts = storms_per_season(history)
    empty = history.seasons[counts == 0]
    if not len(empty) or len(counts) * np.exp(-counts.mean()) > 0.05 * len(empty):
        return None
    return (
        f"No storm reaches 34 kt in {len(empty):,} of the {len(counts):,} seasons (first in "
        f"{empty[0]}), which is unlikely to be chance. They count as quiet seasons: if they are "
        "gaps in the record, every rate is too low. Narrow first_season and last_season."
    )


def _coarse(history: Tracks) -> str | None:
    gaps_h = np.diff(history.time_h)[np.diff(history.storm_of_fix) == 0]
    if not len(gaps_h) or np.median(gaps_h) <= STEP_H + 0.5:
        return None
    return (
        f"Fixes are typically {np.median(gaps_h):.0f} hours apart. They are interpolated to "
        f"{STEP_H:.0f} hours, which smooths tracks and misses peak winds."
    )


def _both_hemispheres(history: Tracks) -> str | None:
    if not history.n_storms or not 0.05 < np.mean(history.latitude < 0) < 0.95:
        return None
    return (
        "The tracks cover both hemispheres. One storm count serves them all and the map is "
        "fitted more coarsely: a file of one basin gives a better catalogue."
    )
