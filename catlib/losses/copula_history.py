"""A loss history matched to a table's events: what is left once storm size and track are known."""

import logging
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import special

from catlib.formats import counted
from catlib.losses.copula_fits import obstacle_to_fitting
from catlib.losses.elt import EventLossTable
from catlib.stats.arrays import FloatArray, IntArray
from catlib.stats.copulas import Copula

log = logging.getLogger(__name__)

_REMOTE = 1e-3


@dataclass(frozen=True, eq=False)
class MatchedHistory:
    """Each loss's rank in its own row's Beta law, for the events that have two ranks or more.

    A rank is NaN where the table gives the region no uncertain loss in that event.
    """

    ranks: pd.DataFrame
    n_unknown: int  # Events of the history that the table lacks
    uniform_p_value: float  # Small when the table's laws do not describe the losses
    obstacle: str | None  # Why no copula can be fitted to the ranks, if there is a reason


def match_history(elt: EventLossTable, history: pd.DataFrame, seed: int) -> MatchedHistory:
    """`history` is indexed by event, and has a column for each of the table's groups.

    A zero is taken to be a loss below the region's smallest on record, and `seed` draws its rank
    from that part of the law. Ranking it lowest would tie the regions of every weak storm.
    """
    event = _positions(elt, history.index)
    losses = history.loc[event >= 0, elt.group_labels]
    rows = _rows(elt, event[event >= 0])
    alpha, beta, exposure = (_at(values, rows) for values in (elt.alpha, elt.beta, elt.exposure))
    zero = losses.to_numpy() == 0
    amounts = np.where(zero, history[history > 0].min()[losses.columns], losses)
    u = special.betainc(alpha, beta, np.minimum(amounts / exposure, 1))
    u = np.where(zero, u * np.random.default_rng(seed).random(u.shape), u)
    if n_zeros := int((zero & ~np.isnan(u)).sum()):
        log.warning(
            f"The history has {counted(n_zeros, 'zero')} where the table expects a loss. Each is "
            "ranked at random below the region's smallest loss, which weakens the dependence found."
        )
    if n_extra := int((~zero & (rows < 0)).sum()):
        log.warning(
            f"The fit leaves out {counted(n_extra, 'loss', 'losses')} of the history in regions "
            "that the table's event does not hit."
        )
    every = pd.DataFrame(u, losses.index, losses.columns)
    ranks = every.dropna(thresh=2)
    obstacle = _mismatch(u[~np.isnan(u)], len(losses)) or obstacle_to_fitting(ranks)
    return MatchedHistory(ranks, int((event < 0).sum()), _uniform_p_value(every), obstacle)


def draw_history(elt: EventLossTable, copula: Copula, n_events: int, seed: int) -> pd.DataFrame:
    """A synthetic history: the table's events by their rates, their regions joined by `copula`."""
    rng = np.random.default_rng([seed, 0, 1])  # Apart from the streams that fit and test it
    event = rng.choice(elt.n_events, n_events, p=elt.rates / elt.total_rate)
    rows = _rows(elt, event)
    u = copula.sample(n_events, rng)
    drawn = special.betaincinv(_at(elt.alpha, rows), _at(elt.beta, rows), u)
    losses = np.where(np.isnan(drawn), elt.mean_matrix()[event], drawn * _at(elt.exposure, rows))
    return pd.DataFrame(losses, pd.Index(elt.event_ids[event], name="event_id"), elt.group_labels)


def _positions(elt: EventLossTable, ids: pd.Index) -> IntArray:
    """Each identifier's event, or -1. Spreadsheets write 7 as 7.0 or 007."""
    text = ids.astype(str)
    if elt.event_ids.dtype.kind in "iu":
        text = text.str.replace(r"^0*(\d+)(\.0*)?$", r"\1", regex=True)
    return pd.Index(elt.event_ids.astype(str)).get_indexer(text)


def _rows(elt: EventLossTable, event: IntArray) -> IntArray:
    """The table's row for each of these events and each group, or -1."""
    rows = np.full((elt.n_events, elt.n_groups), -1)
    rows[elt.event, elt.group] = np.arange(elt.event.size)
    return rows[event]


def _at(values: FloatArray, rows: IntArray) -> FloatArray:
    return np.where(rows < 0, np.nan, values[rows])


def _mismatch(ranks: FloatArray, n_events: int) -> str | None:
    if not n_events:
        return "none of its events is in the table"
    if ranks.size and np.mean(np.minimum(ranks, 1 - ranks) < _REMOTE) > 0.5:
        return (
            "most of its losses lie far outside the table's laws for their events, as they would "
            "in another unit or under another numbering of the events"
        )
    return None


def _uniform_p_value(ranks: pd.DataFrame) -> float:
    """Kolmogorov-Smirnov by region, where events are independent, joined by Bonferroni's rule."""
    from scipy import stats  # Slow to import

    columns = [column.dropna() for _, column in ranks.items() if column.count()]
    p_values = [stats.kstest(column, "uniform").pvalue * len(columns) for column in columns]
    return float(min([1.0, *p_values]))
