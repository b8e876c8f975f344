"""Treaties combined: side by side in a tower, or one after another in a programme."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from catlib.errors import InputError
from catlib.finance.treaties import ExcessOfLoss, QuotaShare, StopLoss, Treaty
from catlib.stats.arrays import FloatArray, IntArray, StrArray


@dataclass(frozen=True)
class Tower:
    """Layers that all see the same loss, so none may overlap another."""

    layers: tuple[ExcessOfLoss, ...]

    def __post_init__(self) -> None:
        for lower, upper in pairwise(sorted(self.layers, key=lambda layer: layer.retention)):
            top = lower.retention + lower.limit
            if top > upper.retention and not math.isclose(top, upper.retention):
                raise InputError(
                    f"The layers {lower.limit:,.10g} xs {lower.retention:,.10g} and "
                    f"{upper.limit:,.10g} xs {upper.retention:,.10g} overlap, so one loss would "
                    "be recovered twice."
                )

    def ceded(self, losses: ArrayLike, year: IntArray | None = None) -> FloatArray:
        total = sum((layer.ceded(losses, year) for layer in self.layers), np.zeros_like(losses))
        # Rounding in the sum must not leave a negative net for the next treaty.
        return np.minimum(total, losses, dtype=float)


@dataclass(frozen=True)
class Cover:
    """A treaty's place in a programme: its name, and the perils it answers to (`None`: all)."""

    name: str
    treaty: Treaty
    perils: tuple[str, ...] | None = None


@dataclass(frozen=True)
class Programme:
    """Covers in their order of application: each sees what the earlier ones leave."""

    covers: tuple[Cover, ...]

    def __post_init__(self) -> None:
        if len({cover.name for cover in self.covers}) < len(self.covers):
            raise InputError("Each cover of a programme needs a name of its own.")

    def recoveries(
        self, losses: ArrayLike, year: IntArray | None = None, peril: StrArray | None = None
    ) -> dict[str, FloatArray]:
        """What each cover pays on each loss. `peril` labels the losses."""
        net = np.asarray(losses, dtype=float)
        paid = {}
        for cover in self.covers:
            paid[cover.name] = cover.treaty.ceded(_subject(cover, net, peril), year)
            net = net - paid[cover.name]
        return paid

    def ceded(
        self, losses: ArrayLike, year: IntArray | None = None, peril: StrArray | None = None
    ) -> FloatArray:
        total = sum(self.recoveries(losses, year, peril).values(), np.zeros_like(losses))
        return np.minimum(total, losses, dtype=float)


def _subject(cover: Cover, losses: FloatArray, peril: StrArray | None) -> FloatArray:
    if cover.perils is None:
        return losses
    if peril is None:
        raise InputError(f"The cover {cover.name!r} is limited to some perils: label each loss.")
    return np.where(np.isin(peril, cover.perils), losses, 0.0)


def ccr_scheme(premium: float, share: float = 0.5, priority: float = 2.0) -> Programme:
    """The French state scheme for natural catastrophes, on a gross annual `premium`.

    A quota share, then an unlimited stop loss above `priority` times the retained premium.
    """
    quota_share = QuotaShare(share)
    stop_loss = StopLoss(math.inf, priority * (1 - share) * premium)
    return Programme((Cover("Quota share", quota_share), Cover("Stop loss", stop_loss)))
