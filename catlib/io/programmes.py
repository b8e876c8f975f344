"""Quoted reinsurance programmes, with a row for each layer or other treaty."""

import logging
import re
from pathlib import Path
from typing import Any

import pandas as pd

from catlib.formats import listing
from catlib.io._parsing.columns import fold
from catlib.io.table import DEFAULT_OPTIONS, Column, ReadOptions, read_table

log = logging.getLogger(__name__)

_TYPES = {
    "excess_of_loss": ("", "excessofloss", "excess", "xl", "xol", "xs", "catxl", "catxol"),
    "quota_share": ("quotashare", "qs", "quotepart"),
    "stop_loss": ("stoploss", "sl"),
    "aggregate": ("aggregate", "agg", "aggregatexl", "aggxl"),
}
_TERMS = [
    Column(name, kind, aliases, required=False, allow_missing=True, minimum=0)  # type: ignore
    for name, kind, aliases in [
        ("limit", "money", ("cover", "occurrence limit", "portee")),
        ("retention", "money", ("attachment", "attachment point", "excess", "xs", "priorite")),
        ("share", "number", ("placed", "placement", "placed share", "share placed", "cession")),
        ("reinstatement_rate", "number", ("reinstatement cost", "reinstatement percent")),
        ("annual_deductible", "money", ("aad", "annual aggregate deductible")),
        ("event_limit", "money", ()),
        ("event_retention", "money", ()),
        ("rate_on_line", "number", ("rol",)),
        ("premium", "money", ("initial premium", "deposit premium", "prime")),
    ]
]
_COLUMNS = [
    Column("programme", "text", ("program", "programme name", "option"), allow_missing=True),
    Column("type", "text", ("treaty type",), False, True),
    Column("reinstatements", "text", ("number of reinstatements", "reconstitutions"), False, True),
    Column("perils", "text", ("peril",), False, True),
    *_TERMS,
]


def read_programmes(
    path: str | Path, options: ReadOptions = DEFAULT_OPTIONS
) -> dict[str, list[dict[str, Any]]]:
    """Each programme's treaties as `QuoteTerms`, both in the file's order.

    A blank cell leaves its term out, and a blank name continues the programme above.
    """
    table = read_table(path, _COLUMNS, options, sheets=("programmes", "programs", "quotes"))
    names = pd.Series(table.get("programme", "")).replace("", None).ffill()
    table.require(names.notna(), "programme", "the name of a programme")
    spelt = {word: kind for kind, words in _TYPES.items() for word in words}
    kinds = pd.Series(table.get("type", "")).map(fold).map(spelt)
    table.require(kinds.notna(), "type", f"one of {', '.join(_TYPES)}")
    counts = pd.Series(table.get("reinstatements", "")).str.casefold()
    whole = counts.str.extract(r"^(\d{1,6})(?:[.,]0+)?$")[0]
    unlimited = counts.isin(["", "unlimited"])
    table.require(whole.notna() | unlimited, "reinstatements", 'a whole number, or "unlimited"')
    _warn_of_unread_terms(table.name, table.unused)

    amounts = table.frame.filter([column.name for column in _TERMS]).to_dict("records")
    programmes: dict[str, list[dict[str, Any]]] = {}
    for row, covered in enumerate(table.get("perils", "")):
        terms = {key: value for key, value in amounts[row].items() if pd.notna(value)}
        terms |= {"reinstatements": int(whole[row])} if not unlimited[row] else {}
        terms = {key: x for key, x in terms.items() if x or _zero_counts(key, kinds[row])}
        if fold(covered) not in ("", "all", "allperils"):
            terms["perils"] = re.split(r"\s*[;,+|]\s*", covered.strip(" ;,"))
        programmes.setdefault(names[row], []).append({"type": kinds[row], **terms})
    return programmes


def _zero_counts(term: str, kind: str) -> bool:
    """Sheets fill with zeros the terms that do not apply, and the prices not yet quoted."""
    if term == "reinstatements":
        return kind == "excess_of_loss"
    return term == "share" or (term in ("limit", "retention") and kind != "quota_share")


def _warn_of_unread_terms(name: str, unused: pd.DataFrame) -> None:
    labels = ("layer", "layerno", "layernumber", "layername", "name", "id", "no")
    figures = [
        repr(header)
        for header, cells in unused.items()
        if fold(header) not in labels and cells.astype(str).str.match(r"\W*\d").any()
    ]
    if figures:
        log.warning(
            f"The figures under {listing(figures)} in {name} are not applied. If they are terms of "
            "the treaties, rename their columns.",
            extra={"in_answer": True},
        )
