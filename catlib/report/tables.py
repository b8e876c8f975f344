"""A data frame as an HTML table and as CSV."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from markupsafe import Markup

from catlib import formats
from catlib.report._styles import as_text, is_estimate
from catlib.spreadsheet import write_csv
from catlib.templating import fragment

Format = str | Callable[[Any], str]
Formats = Mapping[Any, Format] | Format | None


def table_html(
    frame: pd.DataFrame, caption: str, column_formats: Formats, max_rows: int, csv_name: str
) -> Markup:
    flat = _with_index(frame.head(max_rows))
    column_formats = _by_column(frame, column_formats)
    if unknown := [name for name in column_formats if name not in flat.columns]:
        raise KeyError(f"formats names {unknown}, but the columns are {list(flat.columns)}")
    columns = [_shown(column, column_formats.get(name)) for name, column in flat.items()]
    kinds = [_kind(column, shown) for (_, column), shown in zip(flat.items(), columns, strict=True)]
    note = f"The first {max_rows} of {len(frame):,} rows; {csv_name} holds them all."
    rows = list(zip(*columns, strict=True))
    return fragment("table", _header(flat), rows, kinds, caption, note * (len(frame) > max_rows))


def export_csv(frame: pd.DataFrame, path: Path) -> None:
    flat = _exported(frame)
    cells = flat.astype(object).where(flat.notna(), None)
    write_csv(path, _header(flat), cells.itertuples(index=False, name=None))


def _column_kinds(frame: pd.DataFrame, styles: Mapping[Any, Any]) -> list[str]:
    """What a workbook needs to know of each exported column, and a CSV cannot say."""
    kinds = {"string": "text", "categorical": "text", "integer": "whole"}
    return [
        "percent"
        if styles.get(name) in ("percent", "change", "level", formats.percent)
        else kinds.get(pd.api.types.infer_dtype(column), "")
        for name, column in _exported(frame).items()
    ]


def _exported(frame: pd.DataFrame) -> pd.DataFrame:
    """With its index as columns, and each estimate as a value and a standard error."""
    flat = _with_index(frame)
    for place in reversed(range(flat.shape[1])):
        column = flat.iloc[:, place]
        if column.dtype == object and any(map(is_estimate, column)):
            flat = flat.copy()
            flat.isetitem(place, [getattr(cell, "value", cell) for cell in column])
            errors = [getattr(cell, "standard_error", None) for cell in column]
            flat.insert(place + 1, f"{_header(flat)[place]}, standard error", errors)
    return flat


def _by_column(frame: pd.DataFrame, column_formats: Formats) -> Mapping[Any, Any]:
    if not column_formats or isinstance(column_formats, Mapping):
        return column_formats or {}
    estimated = [name for name, column in frame.items() if any(map(is_estimate, column))]
    return dict.fromkeys([*frame.select_dtypes("number"), *estimated], column_formats)


def _with_index(frame: pd.DataFrame) -> pd.DataFrame:
    """The index becomes the first columns, unless it only numbers the rows."""
    if frame.index.names == [None] and pd.api.types.is_integer_dtype(frame.index):
        return frame
    names = ["" if name is None else name for name in frame.index.names]
    return frame.reset_index(names=names, allow_duplicates=True)


def _header(frame: pd.DataFrame) -> list[str]:
    parts = [name if isinstance(name, tuple) else (name,) for name in frame.columns]
    return [", ".join(str(part) for part in name if part != "") for name in parts]


def _shown(column: pd.Series, style: Format | None) -> list[str]:
    if style is None:
        style = _default_format(column)
    if isinstance(style, str):
        pattern = style if "{" in style else f"{{:{style}}}"
        style = lambda value: pattern.format(value).replace("-", "−")  # noqa: E731
    return [
        value if isinstance(value, str) else formats.MISSING if pd.isna(value) else style(value)
        for value in column.tolist()
    ]


def _default_format(column: pd.Series) -> Format:
    if pd.api.types.is_datetime64_any_dtype(column):
        return lambda time: f"{time:%Y-%m-%d %H:%M}".removesuffix(" 00:00")
    if pd.api.types.is_integer_dtype(column) and column.between(1800, 2200).all():
        return str  # Calendar years take no thousands mark.
    if pd.api.types.is_float_dtype(column) and (column.dropna() % 1 == 0).all():
        return lambda value: formats.number(int(value))
    return lambda value: as_text(value) if is_estimate(value) else _plain_value(value)


def _plain_value(value: Any) -> str:
    return formats.quantity(value.item() if isinstance(value, np.generic) else value)


def _kind(column: pd.Series, shown: list[str]) -> str:
    if pd.api.types.is_numeric_dtype(column) and not pd.api.types.is_bool_dtype(column):
        return "number"
    if all(text.lstrip("$€£+−-±<> ")[:1] in "0123456789–" and len(text) < 32 for text in shown):
        return "number"
    return "long" if any(len(text) > 28 for text in shown) else "text"
