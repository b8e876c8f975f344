"""The years on which programmes are compared, under the user's own view of the risk.

Few events reach a layer. Only those are kept one by one, so a programme costs little beside the
simulation. The others can meet nothing but a quota share, and are kept as sums and maxima.
"""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from catlib.errors import InputError
from catlib.finance.quotes import Quotes, _peril, _programme
from catlib.finance.treaties import AggregateCover, ExcessOfLoss
from catlib.limits import check_limit
from catlib.losses.annual import losses_by
from catlib.losses.elt import EventLossTable
from catlib.losses.years import MAX_LOSSES_HELD, YearLossTable, map_years
from catlib.stats.arrays import FloatArray, IntArray

Load = float | Mapping[str, float]


@dataclass(frozen=True, eq=False)
class RenewalYears:
    """The `large` events by peril, in order, with their `year`; and each year's `small` ones."""

    year: IntArray
    large: pd.DataFrame
    small: pd.DataFrame  # Their sum, by peril
    largest_small: dict[tuple[float, ...], FloatArray]  # By the share kept of each peril
    floor: float  # Between the two
    sizes: FloatArray  # Of every event above a tenth of the floor, for trying lower layers

    @property
    def n_years(self) -> int:
        return len(self.small)


@dataclass(frozen=True)
class RiskView:
    """Factors on the events' rates and losses, each one number or one for each peril named.

    `dispersion` is the variance of the annual count of all the table's events over its mean.
    """

    frequency_load: Load = 1.0
    severity_load: Load = 1.0
    dispersion: float = 1.0

    def __post_init__(self) -> None:
        if not all(0 < load < math.inf for load in self._loads()):
            raise InputError("frequency_load and severity_load must be above 0; 1 changes nothing.")
        if not 1 <= self.dispersion < math.inf:
            raise InputError(f"dispersion must be 1 (Poisson) or more, not {self.dispersion}.")

    @property
    def is_neutral(self) -> bool:
        """Whether it leaves the table as it is."""
        return {*self._loads(), self.dispersion} == {1}

    def years(
        self,
        table: EventLossTable | YearLossTable,
        programmes: Iterable[Quotes],
        n_years: int,
        rng: np.random.Generator,
    ) -> RenewalYears:
        """All that `programmes` can see of `n_years`, or of a period table's own years."""
        programmes = [(), *programmes]
        labels = table.groups["peril"] if "peril" in table.groups else pd.Series([""])
        perils = list(dict.fromkeys(labels))
        frequency = _by_peril(self.frequency_load, perils, "frequency_load")
        severity = _by_peril(self.severity_load, perils, "severity_load").to_numpy()
        if isinstance(table, EventLossTable):
            table = _more_often(table, frequency)
        elif self.dispersion != 1 or (frequency != 1).any():
            raise InputError(
                "A period loss table brings its own years, so frequency_load and dispersion must "
                "be 1. severity_load applies to it; for the others, give an event loss table."
            )
        else:
            n_years = table.n_years

        def by_peril(block: YearLossTable) -> tuple[YearLossTable, FloatArray]:
            return block, losses_by(block, labels).to_numpy() * severity

        blocks = _numbered(map_years(by_peril, table, n_years, rng, by_group=len(perils) > 1))
        if isinstance(table, EventLossTable) and self.dispersion > 1 and table.total_rate:
            blocks = _clustered(blocks, n_years, table.total_rate / (self.dispersion - 1), rng)
        return _gathered(blocks, n_years, perils, programmes)

    def _loads(self) -> Iterator[float]:
        for load in (self.frequency_load, self.severity_load):
            yield from load.values() if isinstance(load, Mapping) else [load]


_Blocks = Iterator[tuple[IntArray, FloatArray]]  # Each event's year, and its loss by peril


def _by_peril(load: Load, perils: list[str], name: str) -> pd.Series:
    if not isinstance(load, Mapping):
        return pd.Series(float(load), perils)
    known = list(filter(None, perils))
    named = {_peril(peril, known, f" in {name}"): factor for peril, factor in load.items()}
    return pd.Series([float(named.get(peril, 1)) for peril in perils], perils)


def _more_often(elt: EventLossTable, load: pd.Series) -> EventLossTable:
    if load.nunique() == 1:
        return replace(elt, rates=elt.rates * load.iloc[0])
    of_row = load[elt.groups["peril"]].to_numpy()[elt.group]
    of_event = of_row[np.searchsorted(elt.event, np.arange(elt.n_events))]
    if (torn := of_row != of_event[elt.event]).any():
        raise InputError(
            f"Event {elt.event_ids[elt.event[torn][0]]} has losses from several perils and one "
            "rate, so frequency_load must give those perils the same factor."
        )
    return replace(elt, rates=elt.rates * of_event)


def _numbered(blocks: Iterable[tuple[YearLossTable, FloatArray]]) -> _Blocks:
    first = 0
    for block, losses in blocks:
        yield first + block.year, losses
        first += block.n_years


def _clustered(blocks: _Blocks, n_years: int, shape: float, rng: np.random.Generator) -> _Blocks:
    """Deal the same events out to years of Gamma weight: their counts are negative binomial."""
    edges = np.cumsum(rng.gamma(shape, size=n_years))
    for year, losses in blocks:
        yield np.searchsorted(edges[:-1], edges[-1] * rng.random(year.size), "right"), losses


def _gathered(
    blocks: _Blocks, n_years: int, perils: list[str], programmes: list[Quotes]
) -> RenewalYears:
    floor = min(map(_floor, programmes))
    small = np.zeros((len(perils), n_years))
    largest = {kept: np.zeros(n_years) for kept in {_kept(each, perils) for each in programmes}}
    room = MAX_LOSSES_HELD // (len(perils) + max(map(len, programmes)))
    years, large, sizes, held = [], [], [], 0
    for year, losses in blocks:
        size = losses @ np.ones(len(perils))
        is_large = size > floor
        sizes.append(size[size > floor / 10])
        years.append(year[is_large])
        large.append(losses[is_large])
        held += years[-1].size
        check_limit("events that reach a cover (lower n_years)", held, room)
        losses[is_large] = 0.0
        for total, loss in zip(small, losses.T, strict=True):
            np.add.at(total, year, loss)
        for kept, maxima in largest.items():
            np.maximum.at(maxima, year, losses @ np.array(kept))
    year = np.concatenate(years)
    order = np.argsort(year, kind="stable")
    events = pd.DataFrame(np.concatenate(large)[order], columns=perils)
    sums = pd.DataFrame(small.T, columns=perils)
    return RenewalYears(year[order], events, sums, largest, floor, np.concatenate(sizes))


def _floor(quotes: Quotes) -> float:
    """The largest event that no layer notices."""
    treaties = [quote.treaty for quote in quotes]
    return min(
        [math.inf]
        + [treaty.retention for treaty in treaties if isinstance(treaty, ExcessOfLoss)]
        + [treaty.event_retention for treaty in treaties if isinstance(treaty, AggregateCover)]
    )


def _kept(quotes: Quotes, perils: list[str]) -> tuple[float, ...]:
    """The share of each peril that the quota shares leave."""
    whole = pd.DataFrame(1.0, [0], perils)
    net = _programme(quotes, proportional_only=True).apply(whole).net
    return tuple(float(net[peril][0]) for peril in perils)
