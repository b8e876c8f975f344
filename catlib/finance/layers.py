"""A parametric cover cut into layers, to share between its insurer and reinsurers."""

from collections.abc import Sequence
from itertools import pairwise

from catlib.errors import InputError
from catlib.finance.parametric import ParametricCover
from catlib.finance.treaties import ExcessOfLoss


def cut_into_layers(cover: ParametricCover, cuts: Sequence[float]) -> dict[int, ExcessOfLoss]:
    """Layers of the year's payout, numbered from 1, that meet at the index values `cuts`.

    A layer that lies wholly below the attachment or above the exhaustion pays nothing: its number
    is skipped.
    """
    if not all(low <= high for low, high in pairwise([0.0, *cuts])):
        raise InputError(f"The cuts must be at least 0 and in increasing order, not {list(cuts)}.")
    bounds = [0.0, *cover.payout(cuts).tolist(), cover.limit]
    return {
        number: ExcessOfLoss(limit=top - bottom, retention=bottom)
        for number, (bottom, top) in enumerate(pairwise(bounds), start=1)
        if top > bottom
    }
