"""Standard errors for any figure computed from independent draws."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from catlib.stats.arrays import BoolArray
from catlib.stats.errors import DataError


def jackknife(
    figures: Callable[[BoolArray], dict[str, float]], n_draws: int, n_groups: int = 40
) -> pd.DataFrame:
    """The `value` and `standard_error` of each figure, by leaving out one run of draws at a time.

    `figures` computes them from the draws that a mask keeps. The error is NaN for a figure that
    some run of draws is needed to define, and is rough for a quantile.
    """
    if min(n_draws, n_groups) < 2:
        raise DataError(f"A jackknife needs 2 draws and 2 groups, not {n_draws} and {n_groups}.")
    n_groups = min(n_groups, n_draws)
    group = np.arange(n_draws) * n_groups // n_draws
    replicas = pd.DataFrame([figures(group != left_out) for left_out in range(n_groups)])
    errors = replicas.std(ddof=0, skipna=False) * np.sqrt(n_groups - 1)
    return pd.DataFrame({"value": figures(np.ones(n_draws, bool)), "standard_error": errors})
