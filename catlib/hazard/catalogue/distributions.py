"""A catalogue's distributions of wind against history's, in the basin and box by box."""

import numpy as np
import pandas as pd
from scipy import stats

from catlib.data.geography import is_land
from catlib.hazard.catalogue.terms import GALE_MS, INLAND_DECAY_PER_H, INLAND_WIND_MS
from catlib.hazard.tracks import KNOT_MS, Tracks
from catlib.stats.arrays import FloatArray, IntArray

CATEGORIES_KT = {
    "Tropical storm": 34,
    **{f"Category {n}": kt for n, kt in enumerate((64, 83, 96, 113, 137), 1)},
}
SUB_CATALOGUES = 1_000
BOX_DEG = 5
MIN_BOX_STORMS = 10
_BAND = (0.05, 0.95)
_LANDFALL_FACTOR = 0.9


def category_counts(history: Tracks, catalogue: Tracks, rng: np.random.Generator) -> pd.DataFrame:
    """Storms by highest category in a record as long as history, with the range of such records."""
    edges_ms = np.array(list(CATEGORIES_KT.values())) * KNOT_MS
    observed, simulated = (-np.diff(_reaching(t, edges_ms), append=0) for t in (history, catalogue))
    totals = _sub_catalogues(simulated, history.n_seasons, rng)
    expected = simulated.mean(axis=0) * history.n_seasons
    return _against(observed.sum(axis=0), expected, totals, pd.Index(list(CATEGORIES_KT)))


def exceedance_curves(
    history: Tracks, catalogue: Tracks, rng: np.random.Generator
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The chance that a season, and that a storm, reaches each wind in knots.

    Best tracks are rounded to 5 kt, so a wind counts as reached from 2.5 kt below it.
    """
    top_kt = max(history.wind_ms.max(), catalogue.wind_ms.max(initial=0)) / KNOT_MS
    winds_kt = pd.Index(np.arange(35, top_kt + 2.5, 5), name="wind_kt")
    edges_ms = np.maximum((winds_kt.to_numpy() - 2.5) * KNOT_MS, GALE_MS)
    observed, simulated = _reaching(history, edges_ms), _reaching(catalogue, edges_ms)
    seasons = _sub_catalogues(simulated > 0, history.n_seasons, rng) / history.n_seasons
    storms = _sub_catalogues(simulated, history.n_seasons, rng)
    annual = _against((observed > 0).mean(0), (simulated > 0).mean(0), seasons, winds_kt)
    real, ours, subsets = (_share_of_first(n) for n in (observed.sum(0), simulated.sum(0), storms))
    return annual, _against(real, ours, subsets, winds_kt)


def peak_wind_tests(history: Tracks, catalogue: Tracks) -> pd.DataFrame:
    """Two-sample Kolmogorov-Smirnov tests of seasons' and of storms' highest winds."""
    samples = {
        "Strongest wind of a season": [_season_peaks(t) for t in (history, catalogue)],
        "Strongest wind of a storm": [
            t.peak_wind_ms[t.peak_wind_ms >= GALE_MS] for t in (history, catalogue)
        ],
    }
    rows = {name: _kolmogorov_smirnov(*pair) for name, pair in samples.items()}
    return pd.DataFrame.from_dict(rows, orient="index", columns=["distance", "p_value"])


def genesis_rates(tracks: Tracks, box_deg: float) -> pd.Series:
    """Storms a season that start in each box, by its south and west edge."""
    first = tracks.offsets[:-1]
    corners = {"south": tracks.latitude[first], "west": tracks.longitude[first]}
    return (pd.DataFrame(corners) // box_deg * box_deg).value_counts() / tracks.n_seasons


def box_peaks(tracks: Tracks, box_deg: float = BOX_DEG) -> pd.Series:
    """Each storm's highest wind in each box it enters at gale force, by south and west edge."""
    gale = np.flatnonzero(tracks.wind_ms >= GALE_MS)
    row = (tracks.latitude[gale] + 90) // box_deg
    box = (row * 1e4 + (tracks.longitude[gale] + 180) % 360 // box_deg).astype(np.int64)
    visit = box * tracks.n_storms + tracks.storm_of_fix[gale]
    peaks = pd.Series(tracks.wind_ms[gale]).groupby(visit).max()
    row, column = np.divmod(peaks.index.to_numpy() // tracks.n_storms, 10_000)
    corners = [row * box_deg - 90, column * box_deg - 180]
    return peaks.set_axis(pd.MultiIndex.from_arrays(corners, names=["south", "west"]))


def box_checks(history: Tracks, catalogue: Tracks) -> pd.DataFrame:
    """Counts and winds in each 5° box where either side has ten storms in a record's length.

    Counts take a two-sided Poisson test, and winds a Kolmogorov-Smirnov test.
    """
    observed, simulated = (
        {box: peaks.to_numpy() for box, peaks in box_peaks(t).groupby(level=[0, 1])}
        for t in (history, catalogue)
    )
    scale, rows = history.n_seasons / catalogue.n_seasons, []
    for box in sorted(observed | simulated):
        real, ours = observed.get(box, np.empty(0)), simulated.get(box, np.empty(0))
        if max(len(real), scale * len(ours)) >= MIN_BOX_STORMS:
            rows.append((*box, *_box_row(real, ours, scale)))
    kinds = ("storms", "hurricanes", "major_hurricanes")
    columns = [f"{kind}{part}" for kind in kinds for part in ("", "_expected", "_p_value")]
    return pd.DataFrame(rows, columns=["south", "west", *columns, "winds_p_value"], dtype=float)


def inland_winds(tracks: Tracks, hours: FloatArray) -> pd.DataFrame:
    """Hurricanes that stay ashore: their mean wind `hours` after the last fix at sea.

    `formula_ms` is Kaplan and DeMaria's for the same storms, with landfall half-way to the next
    fix. There are no rows without such a storm.
    """
    ashore, ends = is_land(tracks.latitude, tracks.longitude), tracks.offsets[1:]
    landfalls = np.flatnonzero(~ashore[:-1] & ashore[1:] & (tracks.wind_ms[:-1] >= 64 * KNOT_MS))
    winds, formula = [], []
    for fix, end in zip(landfalls, ends[np.searchsorted(ends, landfalls, "right")], strict=True):
        since_h = tracks.time_h[fix:end] - tracks.time_h[fix]
        if since_h[-1] >= hours[-1] and ashore[fix + 1 : end][since_h[1:] <= hours[-1]].all():
            winds.append(np.interp(hours, since_h, tracks.wind_ms[fix:end]))
            formula.append(_kaplan_demaria_ms(tracks.wind_ms[fix], hours - since_h[1] / 2))
    if not winds:
        return pd.DataFrame(columns=["wind_ms", "formula_ms", "storms"])
    means = {"wind_ms": np.mean(winds, axis=0), "formula_ms": np.mean(formula, axis=0)}
    return pd.DataFrame(means, index=hours).assign(storms=len(winds))


def _kaplan_demaria_ms(wind_ms: float, hours: FloatArray) -> FloatArray:
    excess_ms = (_LANDFALL_FACTOR * wind_ms - INLAND_WIND_MS) * np.exp(-INLAND_DECAY_PER_H * hours)
    return np.where(hours > 0, INLAND_WIND_MS + excess_ms, wind_ms)


def _box_row(real: FloatArray, ours: FloatArray, scale: float) -> list[float]:
    row: list[float] = []
    for wind_ms in np.array([34, 64, 96]) * KNOT_MS:
        count, expected = int(np.sum(real >= wind_ms)), scale * float(np.sum(ours >= wind_ms))
        tail = min(stats.poisson.cdf(count, expected), stats.poisson.sf(count - 1, expected))
        row += [count, expected, min(2 * tail, 1.0)]
    return [*row, _kolmogorov_smirnov(real, ours)[1]]


def _kolmogorov_smirnov(real_ms: FloatArray, ours_ms: FloatArray) -> tuple[float, float]:
    """Both are rounded to 5 kt, as best tracks are, or the test would only find the rounding."""
    if min(len(real_ms), len(ours_ms)) < 2:
        return np.nan, np.nan
    test = stats.ks_2samp(*(np.round(w / KNOT_MS / 5) for w in (real_ms, ours_ms)), method="asymp")
    return float(test.statistic), float(test.pvalue)


def _season_peaks(tracks: Tracks) -> FloatArray:
    peaks = np.zeros(tracks.n_seasons)
    np.maximum.at(peaks, np.searchsorted(tracks.seasons, tracks.season), tracks.peak_wind_ms)
    return peaks


def _reaching(tracks: Tracks, edges_ms: FloatArray) -> IntArray:
    """Seasons by winds: the storms that reach each."""
    season, peak_ms = np.searchsorted(tracks.seasons, tracks.season), tracks.peak_wind_ms
    counts = [np.bincount(season[peak_ms >= edge], minlength=tracks.n_seasons) for edge in edges_ms]
    return np.column_stack(counts)


def _sub_catalogues(by_season: np.ndarray, length: int, rng: np.random.Generator) -> FloatArray:
    """Totals over many random sets of `length` seasons."""
    draws = (rng.integers(len(by_season), size=length) for _ in range(SUB_CATALOGUES))
    return np.array([by_season[seasons].sum(axis=0) for seasons in draws], dtype=float)


def _share_of_first(counts: np.ndarray) -> FloatArray:
    return counts / np.maximum(counts[..., :1], 1)


def _against(
    observed: np.ndarray, expected: np.ndarray, subsets: np.ndarray, index: pd.Index
) -> pd.DataFrame:
    low, high = np.quantile(subsets, _BAND, axis=0)
    columns = {"history": observed, "catalogue": expected, "low": low, "high": high}
    return pd.DataFrame(columns, index).assign(passed=(low <= observed) & (observed <= high))
