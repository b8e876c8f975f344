"""Names and identifiers: kept as written, but for what saving or typing has done to them."""

import re
import unicodedata

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from catlib.io._parsing.cells import FAULT, Cells, matches, to_numpy
from catlib.io._parsing.columns import Column, fold, plainly
from catlib.io._parsing.wording import listed, quoted
from catlib.stats.arrays import IntArray

_ROUNDED_BY_A_SPREADSHEET = r"^\d[.,]\d+E\+\d+$"
_IDENTIFIER = re.compile(r"(^|_)c?id($|_)", re.IGNORECASE)


def text_values(cells: Cells, column: Column, mark: str) -> tuple[pd.Categorical, list[str]]:
    """Categories, so that each distinct cell is handled once, and notes on what was merged.

    `mark` is the file's decimal mark.
    """
    if not column.allow_missing:
        cells.require(~cells.blank, "a value")
    encoded = pc.dictionary_encode(cells.values, null_encoding="encode")
    distinct, codes = Cells(encoded.dictionary), to_numpy(encoded.indices)
    text = pc.if_else(distinct.blank, "", distinct.text)
    cells.require(~matches(text, FAULT)[codes], "a value")
    if (rounded := matches(text, _ROUNDED_BY_A_SPREADSHEET)).any():
        what = "an identifier in full (give the column the Text format before saving)"
        cells.require(~rounded[codes], what)
    names, notes = _tidied(text, mark), list[str]()
    if column.choices:
        names = _chosen(names, column.choices, cells, codes)
    elif not (column.unique or _IDENTIFIER.search(column.name)):
        names, notes = _one_spelling(names, codes)
    merged, categories = pd.factorize(np.array(names, object))
    return pd.Categorical.from_codes(merged[codes], categories, validate=False), notes


def identifiers(ids: np.ndarray, text: type) -> np.ndarray:
    """Whole numbers where that loses nothing, such as a leading zero; otherwise of type `text`."""
    whole = matches(pa.array(ids, pa.string()), r"^(0|[1-9][0-9]{0,17})$").all()
    return ids.astype(np.int64 if whole else text)


def _tidied(text: pa.Array, mark: str) -> list[str]:
    text = pc.replace_substring_regex(text, r'^="(.*)"$|^\'(\d+)$', r"\1\2")  # Excel's text guards
    group = r"[\s\x{a0}\x{202f}'%s]" % ("." if mark == "," else ",")
    # Whole numbers that were formatted as amounts: all of them 29.0, or all like 29 019.
    if matches(text, rf"^(([1-9]\d{{0,2}}({group}\d{{3}})+|\d{{1,3}})([.,]00?)?)?$").all():
        text = pc.replace_substring_regex(text, rf"{group}(\d{{3}})", r"\1")
    if matches(text, r"^(\d+[.,]00?)?$").all():
        text = pc.replace_substring_regex(text, r"[.,]0+$", "")
    if pc.all(pc.string_is_ascii(text)).as_py():
        return text.to_pylist()
    return [unicodedata.normalize("NFC", name).replace("\xa0", " ") for name in text.to_pylist()]


def _chosen(names: list[str], choices: tuple[str, ...], cells: Cells, codes: IntArray) -> list[str]:
    known = {"": "", **{fold(choice): choice for choice in choices}}
    ok = np.array([fold(name) in known for name in names])
    cells.require(ok[codes], f"one of {listed([quoted(choice) for choice in choices], 12)}")
    return [known[fold(name)] for name in names]


def _one_spelling(names: list[str], codes: IntArray) -> tuple[list[str], list[str]]:
    """ "North", "north" and "North." are one region, under their commonest spelling."""
    keys = [" ".join(plainly(name).removesuffix(".").split()) for name in names]
    usual: dict[str, str] = {}
    for at in np.argsort(-np.bincount(codes, minlength=len(names)), kind="stable"):
        usual.setdefault(keys[at], names[at])
    pairs = dict(zip(names, map(usual.__getitem__, keys), strict=True))
    changes = [f"{quoted(old)} as {quoted(new)}" for old, new in pairs.items() if old != new]
    return [pairs[name] for name in names], [f"read {listed(changes)}"] if changes else []
