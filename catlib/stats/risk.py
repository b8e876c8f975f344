"""Risk measures of a simulated sample, each with its Monte Carlo standard error.

A sample holds independent draws (one value a year, say), and large values are bad. Standard
errors come from each measure's influence function, so two measures taken on common random
numbers can be compared draw by draw.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import combinations
from typing import Literal

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import special

from catlib.stats.arrays import BoolArray, FloatArray
from catlib.stats.errors import DataError

Measure = Literal["mean", "var", "tvar"]

_WINDOW_DEVIATIONS = 2.0  # Half-width, in binomial deviations, of the ranks that count as near


@dataclass(frozen=True)
class Estimate:
    """A Monte Carlo figure and its standard error."""

    value: float
    standard_error: float

    def interval(self, confidence: float = 0.95) -> tuple[float, float]:
        """The normal confidence interval."""
        _check_probability("confidence", confidence)
        half_width = float(special.ndtri(0.5 + confidence / 2)) * self.standard_error
        return self.value - half_width, self.value + half_width


def mean(sample: ArrayLike) -> Estimate:
    """The sample mean."""
    return _estimate(*linearise(sample, "mean", None))


def value_at_risk(sample: ArrayLike, level: float) -> Estimate:
    """The smallest value that at least `level` of the sample does not exceed."""
    return _estimate(*linearise(sample, "var", level))


def tail_value_at_risk(sample: ArrayLike, level: float) -> Estimate:
    """The mean of the worst `1 - level` of the sample; an atom at the VaR counts in part."""
    return _estimate(*linearise(sample, "tvar", level))


def exceedance_probability(sample: ArrayLike, threshold: float) -> Estimate:
    """The chance of a value strictly above `threshold`."""
    if math.isnan(threshold):
        raise DataError("threshold must be a number, not NaN.")
    return mean(_checked(sample) > threshold)


def paired_difference(
    first: ArrayLike, second: ArrayLike, measure: Measure = "mean", level: float | None = None
) -> Estimate:
    """The measure of `first` less that of `second`, both drawn on the same random numbers."""
    return paired_differences({"a": first, "b": second}, measure, level)["a", "b"]


def paired_differences(
    samples: Mapping[str, ArrayLike], measure: Measure = "mean", level: float | None = None
) -> dict[tuple[str, str], Estimate]:
    """`paired_difference` of each sample and each later one."""
    linear = {name: linearise(sample, measure, level) for name, sample in samples.items()}
    differences = {}
    for (first, (a, a_influence)), (second, (b, b_influence)) in combinations(linear.items(), 2):
        _check_paired(a_influence, b_influence)
        differences[first, second] = _estimate(a - b, a_influence - b_influence)
    return differences


def paired_ratio(
    first: ArrayLike, second: ArrayLike, measure: Measure = "mean", level: float | None = None
) -> Estimate:
    """The measure of `first` over that of `second`, both drawn on the same random numbers."""
    _check_paired(first, second)
    a, a_influence = linearise(first, measure, level)
    b, b_influence = linearise(second, measure, level)
    if b == 0:
        raise DataError(f"The ratio is undefined: the {measure} of the second sample is zero.")
    return _estimate(a / b, (a_influence - a / b * b_influence) / b)


def tvar_contributions(parts: ArrayLike, level: float, n_draws: int | None = None) -> pd.DataFrame:
    """Each column's mean over the worst `1 - level` of the row totals (Euler allocation).

    The contributions add up to the total's TVaR, and rows that tie at its VaR weigh the same.
    Shares are NaN when that TVaR is zero. A frame's column names become the index.
    With `n_draws`, `parts` holds only the worst of that many draws: at least `tail_size` rows.
    """
    values = np.asarray(parts, dtype=float)
    if values.ndim != 2:
        raise DataError("parts must have one row for each draw and one column for each part.")
    total = _checked(values.sum(axis=1))
    n = n_draws or total.size
    if not tail_size(n, level) <= total.size <= n:
        raise DataError(f"parts must hold from {tail_size(n, level):,} to {n:,} rows.")
    low, var, high, _ = _quantile_window(np.pad(total, (n - total.size, 0), "minimum"), level)
    tail = total >= var
    weight = _tail_weights(total[tail] > var, n, level)
    contribution = weight @ values[tail] / n
    near = (total >= low) & (total <= high)
    at_var = values[near].mean(axis=0)
    at_var *= var / at_var.sum() if at_var.sum() else 1.0
    influence = weight[:, None] * (values[tail] - at_var)
    tvar = contribution.sum() or np.nan
    share_influence = (influence - np.outer(influence.sum(axis=1), contribution / tvar)) / tvar
    columns = {
        "contribution": contribution,
        "standard_error": _padded_error(influence, n),
        "share": contribution / tvar,
        "share_standard_error": _padded_error(share_influence, n),
    }
    return pd.DataFrame(columns, index=parts.columns if isinstance(parts, pd.DataFrame) else None)


def tail_size(n_draws: int, level: float) -> int:
    """How many of the worst draws decide the VaR, the TVaR and their standard errors."""
    return n_draws - _window(n_draws, _var_position(n_draws, level), level)[0]


def exceedance_curve(
    sample: ArrayLike, return_periods: ArrayLike | None = None, confidence: float = 0.95
) -> pd.DataFrame:
    """Loss and TVaR by return period, from one value a year.

    As in Oasis, the k-th largest of N years has return period N/k and its TVaR is the mean of
    the top k; losses between two ranks are linear in the period. That is one rank above
    `value_at_risk` at level 1 - k/N. `lower` and `upper` are distribution-free bounds, infinite
    where the sample is too short to give one. By default: up to 200 ranks, evenly spaced in log.
    """
    _check_probability("confidence", confidence)
    ranked = np.sort(_checked(sample))[::-1]
    periods = _checked_periods(return_periods, ranked.size)
    ranks = np.array([_snap(ranked.size / period) for period in periods])
    rows = [
        (
            _loss_at_rank(ranked, rank),
            _rank_error(ranked, rank),
            *_rank_bounds(ranked, rank, confidence),
            *_top_mean(ranked, rank),
        )
        for rank in ranks
    ]
    names = ["loss", "standard_error", "lower", "upper", "tvar", "tvar_standard_error"]
    curve = pd.DataFrame(rows, columns=names)
    curve.insert(0, "return_period", periods)
    return curve


def return_period_loss(sample: ArrayLike, return_period: float) -> Estimate:
    """One point of `exceedance_curve`."""
    point = exceedance_curve(sample, [return_period]).iloc[0]
    return Estimate(float(point["loss"]), float(point["standard_error"]))


def linearise(sample: ArrayLike, measure: str, level: float | None) -> tuple[float, FloatArray]:
    """The measure, and each draw's influence on it up to a constant.

    A sum of measures on common random numbers has the standard error of the mean of the same sum
    of influences.
    """
    values = _checked(sample)
    if measure == "mean":
        return float(values.mean()), values
    if measure not in ("var", "tvar"):
        raise DataError(f"measure must be 'mean', 'var' or 'tvar', not {measure!r}.")
    if level is None:
        raise DataError(f"The measure {measure!r} needs a level.")
    _, var, _, slope = _quantile_window(values, level)
    if measure == "var":
        return var, slope * _beyond(values, level)
    excess = np.maximum(values - var, 0.0) / (1 - level)
    return var + float(excess.mean()), excess


def _estimate(value: float, influence: FloatArray) -> Estimate:
    return Estimate(float(value), float(influence.std(ddof=1)) / math.sqrt(influence.size))


def _padded_error(influence: FloatArray, n: int) -> FloatArray:
    """Standard error when the rest of the `n` draws have no influence."""
    squares = (influence**2).sum(axis=0) - influence.sum(axis=0) ** 2 / n
    return np.sqrt(np.maximum(squares, 0.0) / (n * (n - 1.0)))


def _snap(count: float) -> float:
    """Undo rounding in products such as 1000 * 0.995, which would move a rank by one."""
    return float(round(count)) if math.isclose(count, round(count), rel_tol=1e-12) else count


def _var_position(n: int, level: float) -> int:
    _check_probability("level", level)
    position = math.ceil(_snap(n * level)) - 1
    if position >= n - 1:
        raise DataError(
            f"A level of {level:g} needs at least {math.ceil(_snap(1 / (1 - level))):,} "
            f"simulated values to leave one in the tail, and there are {n:,}."
        )
    return position


def _window(n: int, position: int, probability: float) -> tuple[int, int]:
    reach = math.ceil(_WINDOW_DEVIATIONS * math.sqrt(n * probability * (1 - probability))) or 1
    return max(position - reach, 0), min(position + reach, n - 1)


def _quantile_window(values: FloatArray, level: float) -> tuple[float, float, float, float]:
    """The VaR between two nearby order statistics, and the quantile function's slope there."""
    position = _var_position(values.size, level)
    first, last = _window(values.size, position, level)
    positions = [first, position, last]
    low, var, high = np.partition(values, positions)[positions].tolist()
    return low, var, high, (high - low) * values.size / (last - first)


def _beyond(values: FloatArray, level: float) -> FloatArray:
    """1 for the draws ranked above the VaR. Ties are split, so an atom's edge keeps its error."""
    position = _var_position(values.size, level)
    var = np.partition(values, position)[position]
    beyond = (values > var).astype(float)
    missing = values.size - 1 - position - int(beyond.sum())
    beyond[np.flatnonzero(values == var)[:missing]] = 1.0
    return beyond


def _tail_weights(above: BoolArray, n: int, level: float) -> FloatArray:
    """Weights of the draws at or above the VaR; they add up to the sample size."""
    left_over = max(n * (1 - level) - above.sum(), 0.0)
    return np.where(above, 1.0, left_over / (~above).sum()) / (1 - level)


def _loss_at_rank(ranked: FloatArray, rank: float) -> float:
    rarer, commoner = math.floor(rank), math.ceil(rank)
    return float(np.interp(1 / rank, [1 / commoner, 1 / rarer], ranked[[commoner - 1, rarer - 1]]))


def _rank_error(ranked: FloatArray, rank: float) -> float:
    chance = rank / ranked.size
    first, last = _window(ranked.size, round(rank) - 1, chance)
    return float(ranked[first] - ranked[last]) / (last - first) * math.sqrt(rank * (1 - chance))


def _rank_bounds(ranked: FloatArray, rank: float, confidence: float) -> tuple[float, float]:
    """The number of draws above the true quantile is binomial, whatever the distribution."""
    n, tail = ranked.size, (1 - confidence) / 2
    reach = 10 * math.sqrt(rank) + 10
    counts = np.arange(max(int(rank - reach), 0), min(int(rank + reach), n) + 1)
    cumulative = special.bdtr(counts, n, rank / n)
    fewest, most = counts[np.searchsorted(cumulative[:-1], [tail, 1 - tail])]
    lower = ranked[most] if most < n else -math.inf
    return float(lower), float(ranked[fewest - 1] if fewest > 0 else math.inf)


def _top_mean(ranked: FloatArray, rank: float) -> tuple[float, float]:
    """The mean of the top `rank` values, the last one in part, and its standard error."""
    whole = min(math.floor(rank), ranked.size - 1)
    excess = (ranked[:whole] - ranked[whole]) / rank
    error = _padded_error(excess * ranked.size, ranked.size)
    return float(ranked[whole] + excess.sum()), float(error)


def _checked(sample: ArrayLike) -> FloatArray:
    values = np.asarray(sample, dtype=float)
    if values.ndim != 1 or values.size < 2:
        raise DataError(f"A sample must be a row of at least 2 values, not shape {values.shape}.")
    if bad := np.count_nonzero(~np.isfinite(values)):
        raise DataError(f"The sample must be finite, and {bad:,} of its values are not.")
    return values


def _checked_periods(return_periods: ArrayLike | None, n: int) -> FloatArray:
    if return_periods is None:
        return n / np.unique(np.geomspace(1, n, 200).round())[::-1]
    periods = np.atleast_1d(np.asarray(return_periods, dtype=float))
    for period in periods:
        if not 1 <= period <= n:
            raise DataError(
                f"A return period must lie between 1 and the {n:,} simulated years, not {period:g}."
            )
    return periods


def _check_paired(first: ArrayLike, second: ArrayLike) -> None:
    if np.shape(first) != np.shape(second):
        raise DataError(
            f"Paired samples must have one size, not {np.size(first):,} and {np.size(second):,}."
        )


def _check_probability(name: str, value: float) -> None:
    if not 0 < value < 1:
        raise DataError(f"{name} must lie strictly between 0 and 1, not {value:g}.")
