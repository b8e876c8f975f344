"""Treaties combined: side by side in a tower, or one after another in a programme."""

import math
from dataclasses import dataclass, field
from itertools import groupby, pairwise

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from catlib.errors import InputError
from catlib.finance.treaties import ExcessOfLoss, QuotaShare, StopLoss, Treaty
from catlib.stats.arrays import FloatArray, IntArray


@dataclass(frozen=True)
class Tower:
    """Layers that all see the same loss, so none may overlap another.

    One layer may be listed several times, in shares that add up to at most the whole.
    """

    layers: tuple[ExcessOfLoss, ...]

    def __post_init__(self) -> None:
        bands = []
        for _, alike in groupby(sorted(self.layers, key=_band), _band):
            parts = list(alike)
            bands += parts[:1] if sum(part.share for part in parts) <= 1 + 1e-9 else parts
        for lower, upper in pairwise(bands):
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


def _band(layer: ExcessOfLoss) -> tuple[float, float]:
    return layer.retention, layer.limit


@dataclass(frozen=True)
class Cover:
    """A treaty's place in a programme: its name, and the perils it answers to (`None`: all).

    A cover that is `beside` the one before it sees the same loss, as the layers of a tower do.
    """

    name: str
    treaty: Treaty
    perils: tuple[str, ...] | None = None
    beside: bool = False


@dataclass(frozen=True, eq=False)
class Cession:
    """For each loss: what each cover has `seen` and `paid`, and what stays `net` of each peril."""

    paid: dict[str, FloatArray]
    net: dict[str, FloatArray]
    seen: dict[str, FloatArray] = field(default_factory=dict)


@dataclass(frozen=True)
class Programme:
    """Covers in their order of application: each sees what the earlier ones leave."""

    covers: tuple[Cover, ...]

    def __post_init__(self) -> None:
        if len({cover.name for cover in self.covers}) < len(self.covers):
            raise InputError("Each cover of a programme needs a name of its own.")

    def apply(self, losses: ArrayLike | pd.DataFrame, year: IntArray | None = None) -> Cession:
        """Share out each loss, given as one amount or as a column for each peril.

        A recovery on several perils at once is shared between them in proportion. Covers side by
        side never recover more than is left of their perils' loss.
        """
        net = inuring = _by_peril(losses)
        paid, seen = {}, {}
        for cover in self.covers:
            perils = _perils_of(cover, list(net))
            subject = left = np.sum([net[peril] for peril in perils], axis=0)
            if cover.beside:
                subject = np.sum([inuring[peril] for peril in perils], axis=0)
            else:
                inuring = net
            ceded = np.minimum(cover.treaty.ceded(subject, year), left)
            seen[cover.name], paid[cover.name] = subject, ceded
            kept = (left - ceded) / np.where(left > 0, left, 1.0)
            net = net | {peril: net[peril] * kept for peril in perils}
        return Cession(paid, net, seen)

    def ceded(self, losses: ArrayLike | pd.DataFrame, year: IntArray | None = None) -> FloatArray:
        gross = np.sum(list(_by_peril(losses).values()), axis=0)
        return np.minimum(sum(self.apply(losses, year).paid.values(), 0.0), gross)


def _by_peril(losses: ArrayLike | pd.DataFrame) -> dict[str, FloatArray]:
    if isinstance(losses, pd.DataFrame):
        return {peril: losses[peril].to_numpy(dtype=float) for peril in losses}
    return {"": np.asarray(losses, dtype=float)}


def _perils_of(cover: Cover, known: list[str]) -> list[str]:
    if cover.perils is None:
        return known
    if not cover.perils or not set(cover.perils) <= set(known):
        raise InputError(
            f"The cover {cover.name!r} names the perils {list(cover.perils)}, and the losses "
            f"have {[peril for peril in known if peril]}."
        )
    return [peril for peril in known if peril in cover.perils]


def ccr_scheme(premium: float, share: float = 0.5, priority: float = 2.0) -> Programme:
    """The French state scheme for natural catastrophes, on a gross annual `premium`.

    A quota share, then an unlimited stop loss above `priority` times the retained premium.
    """
    quota_share = QuotaShare(share)
    stop_loss = StopLoss(math.inf, priority * (1 - share) * premium)
    return Programme((Cover("Quota share", quota_share), Cover("Stop loss", stop_loss)))
