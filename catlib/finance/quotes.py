"""Programmes as brokers quote them: treaties in their order of application, each with its price."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from typing import Any

from catlib.errors import InputError
from catlib.finance.programmes import Cover, Programme, Tower
from catlib.finance.treaties import AggregateCover, ExcessOfLoss, QuotaShare
from catlib.limits import check_limit
from catlib.spelling import check_name

_LAYER = ("limit", "retention", "share", "rate_on_line")
# For each type: its class, the terms it needs, and all that it takes besides premium and perils.
_TYPES: dict[str, tuple[type, tuple[str, ...], tuple[str, ...]]] = {
    "excess_of_loss": (
        ExcessOfLoss,
        _LAYER[:2],
        (*_LAYER, "reinstatements", "reinstatement_rate", "annual_deductible"),
    ),
    "quota_share": (QuotaShare, ("share", "premium"), ("share",)),
    "stop_loss": (AggregateCover, _LAYER[:2], _LAYER),
    "aggregate": (AggregateCover, _LAYER[:2], (*_LAYER, "event_limit", "event_retention")),
}
_MAX_PROGRAMMES, _MAX_TREATIES = 20, 30
_DEAREST_REINSTATEMENT = 5.0
_QUOTE_ROUNDING = 0.02


@dataclass(frozen=True)
class Quote:
    """A treaty and the initial `premium` of the part placed.

    `basis` tells where that came from: "rate on line", "premium", or "curve" when nobody quoted
    it. Such a premium is NaN until `price_unquoted` sets it.
    """

    treaty: ExcessOfLoss | QuotaShare | AggregateCover
    premium: float
    basis: str
    perils: tuple[str, ...] | None = None

    @property
    def line(self) -> float:
        """The placed part of the limit; NaN for a quota share."""
        treaty = self.treaty
        return math.nan if isinstance(treaty, QuotaShare) else treaty.share * treaty.limit

    def describe(self, amount: Callable[[float], str] = str) -> str:
        """The terms in words, with amounts written by `amount`."""
        treaty = self.treaty
        if isinstance(treaty, ExcessOfLoss):
            terms = treaty.describe(amount)
        elif isinstance(treaty, QuotaShare):
            terms = f"Quota share of {100 * treaty.share:g}%"
        else:
            terms = f"{amount(treaty.limit)} xs {amount(treaty.retention)} a year"
            if treaty.event_limit < math.inf:
                terms += f", up to {amount(treaty.event_limit)} an event"
            if treaty.event_retention:
                terms += f", above {amount(treaty.event_retention)} an event"
            terms += f", {100 * treaty.share:g}% placed" * (treaty.share < 1)
        return f"{terms} ({', '.join(self.perils)})" if self.perils else terms


Quotes = tuple[Quote, ...]


def quoted_programmes(
    programmes: Mapping[str, Sequence[Mapping[str, Any]]], perils: Iterable[str] = ()
) -> dict[str, Quotes]:
    """Each programme's checked quotes, from their `QuoteTerms` and the loss table's `perils`."""
    if not any(programmes.values()):
        raise InputError("programmes must hold at least one programme with a treaty.")
    check_limit("programmes", len(programmes), _MAX_PROGRAMMES)
    known, checked = list(dict.fromkeys(perils)), {}
    for name, rows in programmes.items():
        check_limit(f"treaties in the programme {name!r}", len(rows), _MAX_TREATIES)
        quotes = []
        for number, terms in enumerate(rows, 1):
            try:
                quotes.append(_quote(terms, known))
            except InputError as error:
                raise InputError(f"Programme {name!r}, treaty {number}: {error}") from None
        try:
            _check_towers(quotes, known)
        except InputError as error:
            raise InputError(f"Programme {name!r}: {error}") from None
        checked[name] = tuple(quotes)
    return checked


def _programme(quotes: Quotes, proportional_only: bool = False) -> Programme:
    """Covers named by position. Excess layers listed together form a tower on the same loss."""
    covers = [Cover(str(k), quote.treaty, quote.perils) for k, quote in enumerate(quotes)]
    for k in range(1, len(quotes)):
        covers[k] = replace(covers[k], beside=_is_excess(quotes[k - 1]) and _is_excess(quotes[k]))
    kept = [c for c in covers if isinstance(c.treaty, QuotaShare) or not proportional_only]
    return Programme(tuple(kept))


def _is_excess(quote: Quote) -> bool:
    return isinstance(quote.treaty, ExcessOfLoss)


def _quote(terms: Mapping[str, Any], known: list[str]) -> Quote:
    given = {key: value for key, value in terms.items() if value is not None}
    check_name(kind := given.pop("type", "excess_of_loss"), _TYPES, "type")
    build, needed, taken = _TYPES[kind]
    if missing := [key for key in needed if key not in given]:
        raise InputError(f"{missing[0]} is missing, and the type {kind} needs it.")
    premium, named = given.pop("premium", None), given.pop("perils", None)
    if stray := [key for key in given if key not in taken]:
        raise InputError(f"{stray[0]} does not apply to the type {kind}.")
    rate = given.pop("rate_on_line", None)
    if rate is not None and not 0 <= rate < 1:
        raise InputError(
            f"rate_on_line is {rate:g}, and must be a fraction of the limit below 1. For {rate:g}% "
            f"write {rate / 100:g}; for a layer that does cost its limit or more, give premium."
        )
    if (cost := given.get("reinstatement_rate", 0)) > _DEAREST_REINSTATEMENT:
        raise InputError(
            f"reinstatement_rate is {cost:g} times the premium. For {cost:g}% write {cost / 100:g}."
        )
    if named is not None and not named:
        raise InputError("perils is empty. Leave it out to cover every peril.")
    perils = named and tuple(dict.fromkeys(_peril(name, known) for name in named))
    return _priced(Quote(build(**given), math.nan, "curve", perils), rate, premium)


def _priced(quote: Quote, rate: float | None, premium: float | None) -> Quote:
    if premium is None:
        if rate is None:
            return quote
        return replace(quote, premium=rate * quote.line, basis="rate on line")
    if not 0 <= premium < math.inf:
        raise InputError(f"premium must be finite and not negative, not {premium}.")
    if rate is not None and not math.isclose(premium, rate * quote.line, rel_tol=_QUOTE_ROUNDING):
        raise InputError(
            f"premium is {premium:,.10g}, but rate_on_line × limit × share is "
            f"{rate * quote.line:,.10g}. Give one of them; premium is that of the part placed."
        )
    return replace(quote, premium=premium, basis="premium")


def _peril(name: str, known: Sequence[str], where: str = "") -> str:
    """The table's spelling of a peril."""
    alike = [peril for peril in known if peril.casefold() == name.strip().casefold()]
    if name in known or alike:
        return name if name in known else alike[0]
    has = f"has {', '.join(known)}" if known else "has no peril column"
    raise InputError(f"Unknown peril {name!r}{where}: the loss table {has}.")


def _check_towers(quotes: Sequence[Quote], known: list[str]) -> None:
    for _, together in groupby(quotes, _is_excess):
        layers = [(q.treaty, q.perils) for q in together if isinstance(q.treaty, ExcessOfLoss)]
        for peril in known or [""]:
            Tower(tuple(layer for layer, perils in layers if not perils or peril in perils))
