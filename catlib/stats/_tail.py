"""What the tail fits share: checks on a sample, and the covariance of a likelihood fit."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from catlib.stats.arrays import FloatArray
from catlib.stats.errors import DataError

# A change of unit must not move a value from one side of the threshold to the other.
TIE_TOLERANCE = 1e-12
# Below this shape, maximum likelihood is not asymptotically normal.
_LEAST_REGULAR_SHAPE = -0.5


def finite_sample(values: ArrayLike) -> FloatArray:
    sample = np.asarray(values, dtype=float)
    if sample.ndim != 1 or sample.size == 0:
        raise DataError(f"values must be a list of numbers, not an array of shape {sample.shape}.")
    if bad := np.count_nonzero(~np.isfinite(sample)):
        raise DataError(f"values must be finite, and {bad:,} of {sample.size:,} are not.")
    return sample


def check_level(level: float) -> None:
    if not 0 < level < 1:
        raise DataError(f"level must be between 0 and 1, not {level}.")


def check_tail_size(sample: FloatArray, threshold: float, count: int, least: int, fit: str) -> None:
    """Refuse a threshold that leaves `count` values when `fit` needs `least`."""
    if count >= least:
        return
    advice = (
        f"Choose a threshold below {np.sort(sample)[-least]:,.10g}."
        if sample.size >= least
        else "More data is needed."
    )
    raise DataError(
        f"threshold {threshold:,.10g} leaves too few values: {count} of {sample.size:,}, "
        f"and {fit} needs at least {least}. {advice}"
    )


def scaled_log1p(shape: float, z: FloatArray) -> FloatArray:
    """log(1 + shape z) / shape, which is z at shape 0 and infinite beyond the support."""
    if abs(shape) < 1e-100:
        return z
    with np.errstate(divide="ignore"):
        return np.log1p(np.maximum(shape * z, -1.0)) / shape


def inverse_information(
    log_likelihood: Callable[[FloatArray], float], optimum: FloatArray
) -> FloatArray:
    """Covariance of parameters of order one, the shape first. NaN where theory gives none."""
    from statsmodels.tools.numdiff import approx_hess3

    if optimum[0] > _LEAST_REGULAR_SHAPE:
        with np.errstate(invalid="ignore"):
            information = -approx_hess3(optimum, log_likelihood, epsilon=1e-4)
        if np.isfinite(information).all() and np.linalg.eigvalsh(information)[0] > 0:
            return np.linalg.inv(information).astype(float)
    return np.full((optimum.size, optimum.size), np.nan)
