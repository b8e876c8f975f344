"""The contract run over real storms."""

import numpy as np
import pandas as pd

from catlib.country.built_in import WIND_MODEL
from catlib.country.winds import peak_winds_at
from catlib.exposure.cells import Cells
from catlib.finance.parametric import ParametricCover
from catlib.hazard.footprints import WindModel
from catlib.hazard.tracks import Tracks
from catlib.losses.wind_index import WindIndex


def storm_payouts(
    storms: Tracks,
    stations: Cells,
    index: WindIndex,
    cover: ParametricCover,
    model: WindModel = WIND_MODEL,
) -> pd.DataFrame:
    """One row a storm in date order, indexed by its position in `storms`.

    `payout` is what the storm adds, given the index that its season has already gathered.
    """
    wind_ms = peak_winds_at(storms, stations, model)
    table = pd.DataFrame(
        {
            "season": storms.season,
            "name": np.where(storms.name == "", storms.storm_id, storms.name),
            "wind_ms": wind_ms.max(axis=1),
            "index": index(wind_ms, stations.weight),
        }
    ).iloc[np.lexsort((storms.time_h[storms.offsets[:-1]], storms.season))]
    so_far = table.groupby("season")["index"].cumsum()
    before = so_far.groupby(table["season"]).shift(fill_value=0.0)
    return table.assign(payout=cover.payout(so_far) - cover.payout(before))


def season_payouts(payouts: pd.DataFrame, storms: Tracks) -> pd.Series:
    """The total of `storm_payouts` in every season of the record, the quiet ones too."""
    return payouts.groupby("season")["payout"].sum().reindex(storms.seasons, fill_value=0.0)
