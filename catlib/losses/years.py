"""Simulated years of an event loss table.

Years are drawn in blocks of a set size, each from a generator of its own. So every function here
gives the same years for the same seed, on any number of threads. Events and loss sizes draw on
separate streams: changing one copula for another leaves the events as they were.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Literal, Protocol, Self, TypeVar

import numpy as np
import pandas as pd

from catlib.errors import InputError
from catlib.limits import MAX_YEARS, check_limit
from catlib.losses._elt_checks import GROUP_COLUMNS
from catlib.losses._tied_rows import TiedRows
from catlib.losses.elt import EventLossTable
from catlib.losses.occurrence import BernoulliOccurrence, PoissonOccurrence
from catlib.stats._sorting import argsort
from catlib.stats.arrays import BoolArray, FloatArray, IntArray
from catlib.stats.beta import BetaQuantiles
from catlib.threads import thread_count, thread_map

Occurrence = Literal["poisson", "bernoulli"]
Outcome = TypeVar("Outcome")

MAX_LOSSES_HELD = 200_000_000
MAX_LOSSES_DRAWN = 20_000_000_000
_MAX_LOSSES_A_YEAR = 10_000_000
_DRAWS_PER_BLOCK = 2**17  # Changing it changes the years that a seed gives
_COPULA_DRAWS_PER_BLOCK = 2**15  # Each takes more scratch memory, which larger blocks cannot reuse
_BLOCKS_PER_THREAD = 16
_UNGROUPED = pd.DataFrame(index=range(1))


class Dependence(Protocol):
    """What the simulation asks of a copula, such as those of `catlib.stats.copulas`."""

    @property
    def dimension(self) -> int: ...

    def sample(self, n: int, rng: np.random.Generator) -> FloatArray: ...


@dataclass(frozen=True, eq=False)
class GroupLosses:
    """One entry for each group that each occurrence hits."""

    n_groups: int
    occurrence: IntArray
    group: IntArray
    loss: FloatArray


@dataclass(frozen=True, eq=False)
class YearLossTable:
    """Occurrences, sorted by year (from 0) and in the order they happen within it."""

    n_years: int
    year: IntArray
    event: IntArray  # Position among the events of the table
    loss: FloatArray  # Over all groups
    parts: GroupLosses | None = None
    # For years read from a file: what `parts` are split by, as in `EventLossTable.groups`
    groups: pd.DataFrame = field(default_factory=lambda: _UNGROUPED)

    @classmethod
    def from_frame(cls, rows: pd.DataFrame, n_years: int, dates: Sequence[str] = ()) -> Self:
        """From columns year (from 0), event_id, loss and optionally region, peril, line and part.

        An event's rows on one date are one occurrence, until a row repeats: then it has recurred.
        Occurrences follow the columns `dates` within a year, and the frame's order on one date.
        """
        check_limit("years", n_years, MAX_YEARS)
        names = [name for name in GROUP_COLUMNS if name in rows]
        keys = ["year", *dates, "event_id"]
        rows = rows.sort_values(keys[:-1], kind="stable")
        repeat = rows.groupby([*keys, *names, *rows.columns.intersection(["part"])]).cumcount()
        occurrence = rows.groupby([*keys, repeat], sort=False).ngroup().to_numpy()
        first = rows.iloc[np.unique(occurrence, return_index=True)[1]]
        loss, parts, groups = rows["loss"].to_numpy(dtype=float), None, _UNGROUPED
        if names:
            groups = rows[names].drop_duplicates().reset_index(drop=True)
            group = rows.groupby(names, sort=False).ngroup().to_numpy()
            parts = GroupLosses(len(groups), occurrence, group, loss)
        year, event = first["year"].to_numpy(), pd.factorize(first["event_id"])[0]
        return cls(n_years, year, event, _sum_by(occurrence, loss, len(first)), parts, groups)

    def annual_total(self, values: FloatArray | None = None) -> FloatArray:
        """Each year's sum of the losses, or of other `values` given for each occurrence."""
        return _sum_by(self.year, self.loss if values is None else values, self.n_years)

    def annual_maximum(self, values: FloatArray | None = None) -> FloatArray:
        """Each year's largest loss, or largest of `values`; zero in a year without events."""
        starts = np.searchsorted(self.year, np.arange(self.n_years + 1))
        struck = np.flatnonzero(np.diff(starts))
        largest = np.zeros(self.n_years)
        largest[struck] = np.maximum.reduceat(
            self.loss if values is None else values, starts[struck]
        )
        return largest

    def annual_by_group(self) -> FloatArray:
        """Annual totals, years by groups."""
        parts = self._parts()
        cell = self.year[parts.occurrence] * parts.n_groups + parts.group
        return _sum_by(cell, parts.loss, self.n_years * parts.n_groups).reshape(self.n_years, -1)

    def loss_in(self, groups: BoolArray) -> FloatArray:
        """Each occurrence's loss to the groups in a mask."""
        parts = self._parts()
        return _sum_by(
            parts.occurrence, parts.loss * np.asarray(groups)[parts.group], self.loss.size
        )

    def _parts(self) -> GroupLosses:
        if self.parts is None:
            raise InputError("These years hold no losses by group: simulate with by_group=True.")
        return self.parts


def simulate_years(
    elt: EventLossTable,
    n_years: int,
    rng: np.random.Generator,
    occurrence: Occurrence = "poisson",
    copula: Dependence | None = None,
    by_group: bool = False,
) -> YearLossTable:
    """Every occurrence of `n_years`, held in memory.

    `copula` joins the damage ratios of an event's groups, in place of any dependence that the
    table states.
    """
    held = float(elt.rates[elt.event].sum()) if by_group else elt.total_rate
    check_limit("losses to hold in memory (lower n_years)", held * n_years, MAX_LOSSES_HELD)
    blocks = map_years(lambda block: block, elt, n_years, rng, occurrence, copula, by_group)
    return _joined(list(blocks))


def annual_losses(
    elt: EventLossTable,
    n_years: int,
    rng: np.random.Generator,
    occurrence: Occurrence = "poisson",
    copula: Dependence | None = None,
) -> FloatArray:
    """Each year's total. No other memory grows with the years."""
    blocks = map_years(YearLossTable.annual_total, elt, n_years, rng, occurrence, copula)
    totals, start = np.empty(n_years), 0
    for block in blocks:
        totals[start : start + block.size] = block
        start += block.size
    return totals


def map_years(
    summarise: Callable[[YearLossTable], Outcome],
    elt: EventLossTable | YearLossTable,
    n_years: int,
    rng: np.random.Generator,
    occurrence: Occurrence = "poisson",
    copula: Dependence | None = None,
    by_group: bool = False,
    quantiles: Callable[..., Callable[[IntArray, FloatArray], FloatArray]] = BetaQuantiles,
) -> Iterator[Outcome]:
    """`summarise` of each block of years, in order, worked out on threads a few at a time.

    Each block numbers its years from 0. `quantiles(alpha, beta)` builds the Beta quantile
    function through which a copula's draws pass. Ready-made years are one block, as they stand.
    """
    if isinstance(elt, YearLossTable):
        return iter([summarise(elt)])
    copulas = None if copula is None else [copula]
    blocks = _map_years(summarise, elt, n_years, rng, occurrence, copulas, by_group, quantiles)
    return (outcome for [outcome] in blocks)


def _map_years(
    summarise: Callable[[YearLossTable], Outcome],
    elt: EventLossTable,
    n_years: int,
    rng: np.random.Generator,
    occurrence: Occurrence,
    copulas: Sequence[Dependence] | None,
    by_group: bool,
    quantiles: Callable = BetaQuantiles,
) -> Iterator[list[Outcome]]:
    """Each block under each copula, as it would be alone. They share the work on the events."""
    losses_a_year = float(elt.rates[elt.event].sum())
    _check(elt, n_years, losses_a_year, occurrence, copulas or [])
    events = (PoissonOccurrence if occurrence == "poisson" else BernoulliOccurrence)(elt.rates)
    sizes = _LossSizes(elt, copulas, quantiles)
    block_draws = _DRAWS_PER_BLOCK if copulas is None else _COPULA_DRAWS_PER_BLOCK
    block_years = max(int(block_draws / max(losses_a_year, 1.0)), 1)

    def run(block: tuple[int, np.random.Generator]) -> list[Outcome]:
        years = min(block_years, n_years - block[0])
        event_rng, size_rng = block[1].spawn(2)
        year, event = events.draw(years, event_rng)
        drawn = sizes.draw(event, size_rng, by_group)
        return [summarise(YearLossTable(years, year, event, *losses)) for losses in drawn]

    def waves() -> Iterator[list[Outcome]]:
        # Several copulas multiply a block's outcome, so fewer of the long blocks are held at once.
        is_large = len(copulas or []) > 1 and block_years * elt.n_groups > _COPULA_DRAWS_PER_BLOCK
        a_thread = _BLOCKS_PER_THREAD // (4 if is_large else 1)
        starts, width = range(0, n_years, block_years), a_thread * thread_count()
        for first in range(0, len(starts), width):
            wave = starts[first : first + width]
            yield from thread_map(run, zip(wave, rng.spawn(len(wave)), strict=True))

    return waves()


class _LossSizes:
    """Draws the loss of each row of each occurring event."""

    def __init__(
        self, elt: EventLossTable, copulas: Sequence[Dependence] | None, quantiles: Callable
    ) -> None:
        self._tied = None
        if copulas is None and elt.states_dependence:
            self._tied, elt = TiedRows(elt), elt._pooled()
        self._elt, self._copulas = elt, copulas
        self._counts = np.bincount(elt.event)
        self._first_rows = np.cumsum(self._counts) - self._counts
        self._event_means = elt.event_means()
        self._uncertain = elt.sd > 0
        self._any_uncertain = bool(self._uncertain.any())
        self._all_uncertain = bool(self._uncertain.all())
        self._scale = np.where(self._uncertain, elt.exposure, elt.mean)
        self._law = np.cumsum(self._uncertain) - 1
        self._shapes = elt.alpha[self._uncertain], elt.beta[self._uncertain]
        if copulas is not None:
            self._quantiles = quantiles(*self._shapes)

    def draw(
        self, event: IntArray, rng: np.random.Generator, by_group: bool
    ) -> Iterator[tuple[FloatArray, GroupLosses | None]]:
        """The losses under each copula in turn, or once without any."""
        if not (self._any_uncertain or by_group):
            for _ in range(len(self._copulas) if self._copulas else 1):
                yield self._event_means.take(event), None
            return
        occurrence, row = self._rows_of(event)
        group = self._elt.group.take(row) if by_group else None
        drawn = slice(None) if self._all_uncertain else np.flatnonzero(self._uncertain.take(row))
        scale = self._scale.take(row)
        for ratios in self._damage_ratios(event.size, occurrence[drawn], row[drawn], rng):
            loss = scale.copy() if self._copulas else scale
            loss[drawn] *= ratios
            total = _sum_by(occurrence, loss, event.size)
            if group is None:
                yield total, None
                continue
            if self._tied:
                self._tied.share_out(loss, occurrence, row, rng)
            yield total, GroupLosses(self._elt.n_groups, occurrence, group, loss)

    def _rows_of(self, event: IntArray) -> tuple[IntArray, IntArray]:
        if self._counts.size == self._elt.event.size:
            return np.arange(event.size), event
        counts = self._counts.take(event)
        occurrence = np.repeat(np.arange(event.size), counts)
        shift = self._first_rows.take(event) - (np.cumsum(counts) - counts)
        return occurrence, np.arange(occurrence.size) + shift.take(occurrence)

    def _damage_ratios(
        self, n: int, occurrence: IntArray, row: IntArray, rng: np.random.Generator
    ) -> Iterator[FloatArray]:
        law = row if self._all_uncertain else self._law.take(row)
        if self._copulas is None:
            yield rng.beta(self._shapes[0].take(law), self._shapes[1].take(law))
            return
        # Deal the copula's draws out by the rank of their sums, in an order that all copulas
        # share. They stay independent draws, and a storm severe under one is severe under all.
        severity_rank = rng.permutation(n)
        group, start = self._elt.group.take(row), rng.bit_generator.state
        probabilities = np.empty((row.size, len(self._copulas)))
        for k, copula in enumerate(self._copulas):
            rng.bit_generator.state = start
            draws = copula.sample(n, rng)
            dealt = argsort(np.einsum("ij->i", draws)).take(severity_rank)
            cell = (dealt * self._elt.n_groups).take(occurrence)
            cell += group
            probabilities[:, k] = draws.take(cell)
        # Side by side, so that a law's quantiles come from memory once for all the copulas
        ratios = self._quantiles(law.repeat(len(self._copulas)), probabilities.ravel())
        yield from ratios.reshape(probabilities.shape).T


def _check(
    elt: EventLossTable,
    n_years: int,
    losses_a_year: float,
    kind: str,
    copulas: Sequence[Dependence],
) -> None:
    if n_years < 1:
        raise InputError(f"n_years must be at least 1, not {n_years}.")
    check_limit("simulated years", n_years, MAX_YEARS)
    check_limit("losses a year (check the rates)", losses_a_year, _MAX_LOSSES_A_YEAR)
    check_limit("losses to simulate (lower n_years)", losses_a_year * n_years, MAX_LOSSES_DRAWN)
    if kind not in ("poisson", "bernoulli"):
        raise InputError(f"occurrence must be 'poisson' or 'bernoulli', not {kind!r}.")
    for copula in copulas:
        if copula.dimension != elt.n_groups:
            raise InputError(
                f"The copula has {copula.dimension} dimensions and the table {elt.n_groups} groups."
            )


def _sum_by(label: IntArray, values: FloatArray, size: int) -> FloatArray:
    return np.bincount(label, values, size).astype(float, copy=False)


def _joined(blocks: list[YearLossTable]) -> YearLossTable:
    first_years = np.cumsum([0] + [block.n_years for block in blocks])
    return YearLossTable(
        int(first_years[-1]),
        np.concatenate([block.year + first_years[k] for k, block in enumerate(blocks)]),
        np.concatenate([block.event for block in blocks]),
        np.concatenate([block.loss for block in blocks]),
        _joined_parts(blocks),
    )


def _joined_parts(blocks: list[YearLossTable]) -> GroupLosses | None:
    if not (parts := [block.parts for block in blocks if block.parts]):
        return None
    firsts = np.cumsum([0] + [block.loss.size for block in blocks])
    return GroupLosses(
        parts[0].n_groups,
        np.concatenate([part.occurrence + firsts[k] for k, part in enumerate(parts)]),
        np.concatenate([part.group for part in parts]),
        np.concatenate([part.loss for part in parts]),
    )
