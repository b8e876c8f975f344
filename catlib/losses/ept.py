"""Exceedance curves in the layout of an Oasis exceedance probability table (EPT)."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from catlib.stats.arrays import FloatArray
from catlib.stats.risk import exceedance_curve

MEAN_DAMAGE, FULL_UNCERTAINTY = 1, 2  # Oasis' EPCalc codes
RETURN_PERIODS = (10_000, 5_000, 1_000, 500, 250, 200, 150, 100, 75, 50, 30, 25, 20, 10, 5, 2)


def exceedance_table(
    annual_totals: ArrayLike,
    annual_maxima: ArrayLike,
    return_periods: ArrayLike = RETURN_PERIODS,
    summary_id: int = 1,
    ep_calc: int = MEAN_DAMAGE,
) -> pd.DataFrame:
    """EPType 1 is OEP, 2 its TVaR, 3 AEP and 4 its TVaR. Periods past the sample are left out."""
    periods = np.unique(np.asarray(return_periods, dtype=float))[::-1]
    periods = periods[periods <= np.size(annual_totals)]
    curves = [*_loss_and_tvar(annual_maxima, periods), *_loss_and_tvar(annual_totals, periods)]
    return pd.DataFrame(
        {
            "SummaryId": summary_id,
            "EPCalc": ep_calc,
            "EPType": np.repeat([1, 2, 3, 4], periods.size),
            "ReturnPeriod": np.tile(periods, 4),
            "Loss": np.concatenate(curves),
        }
    )


def _loss_and_tvar(sample: ArrayLike, periods: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Between two ranks, Oasis averages the interpolated loss with the whole years above it."""
    loss = exceedance_curve(sample, periods)["loss"].to_numpy()
    sum_of_top = np.concatenate([[0.0], np.cumsum(np.sort(np.asarray(sample))[::-1])])
    count = np.ceil(np.round(np.size(sample) / periods, 9)).astype(int)
    return loss, (sum_of_top[count - 1] + loss) / count
