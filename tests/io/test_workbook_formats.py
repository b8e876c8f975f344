"""What holds in every workbook format, and the size limits of Parquet."""

import re
from zipfile import ZipFile

import pandas as pd
import pytest

from catlib import limits
from catlib.io._parsing import parquet, workbook
from catlib.io.elt import read_elt
from catlib.io.losses import read_losses
from catlib.io.table import Column, read_table
from tests.support.files import refusal_of
from tests.support.workbooks import (
    ACCOUNTING,
    ERROR,
    MILLIONS,
    PERCENT,
    SUFFIXED,
    THOUSANDS,
    WRITERS,
    sheet_of,
    xlsx,
    zipped,
)

COLUMNS = [Column("id", "text"), Column("loss", "money", allow_missing=True)]


@pytest.fixture(params=WRITERS)
def saved(request, tmp_path):
    def save(header, *cells, more=()):
        path = tmp_path / f"book.{request.param}"
        rows = [["id", header], *([f"e{n}", cell] for n, cell in enumerate(cells))]
        WRITERS[request.param](path, sheet_of(rows) | dict(more))
        return path

    return save


def losses(path):
    return read_table(path, COLUMNS)["loss"].tolist()


def test_an_error_is_neither_an_empty_cell_nor_a_name(saved):
    assert 'row 3, column "loss": expected a number, found "#REF!"' in refusal_of(
        losses, saved("loss", 5, ERROR)
    )
    assert 'row 2, column "id"' in refusal_of(losses, saved("loss", 5, 6, more={(1, 0): ERROR}))


def test_a_percentage_is_divided_once(saved):
    path = saved("share (%)", (0.07, PERCENT), 0.5)
    assert read_table(path, [Column("share")])["share"].tolist() == [0.07, 0.005]


def test_a_multiple_is_applied_once(saved):
    assert losses(saved("loss (USD m)", (5e6, MILLIONS), (4e5, MILLIONS), 7)) == [5e6, 4e5, 7e6]
    assert losses(saved("loss ($000)", (5e6, THOUSANDS))) == [5e6]
    whole = saved("loss", (5e6, MILLIONS), (7e6, MILLIONS))
    assert losses(whole) == read_losses(whole, loss_unit="USD m").losses.tolist() == [5e6, 7e6]


def test_a_format_of_several_sections_or_with_a_suffix(saved):
    assert losses(saved("loss ($m)", (5e6, ACCOUNTING), (7, SUFFIXED))) == [5e6, 7e6]
    assert "in the header too" in refusal_of(losses, saved("loss", (7, SUFFIXED)))


def test_formats_that_contradict_the_header_or_each_other_are_refused(saved):
    assert "divides by 1,000" in refusal_of(losses, saved("loss ($000)", (5e6, MILLIONS)))
    assert "rest of the column" in refusal_of(losses, saved("loss ($m)", (5e6, MILLIONS), 7e6))


def test_a_stray_cell_is_refused_before_the_workbook_is_loaded(saved, monkeypatch):
    monkeypatch.setattr(limits, "MAX_SHEET_VALUES", 1_000_000)
    monkeypatch.setattr(workbook, "CalamineWorkbook", None)
    message = refusal_of(losses, saved("loss", 5, more={(9_999, 199): 1}))
    assert "Too many cells" in message
    assert "row 10000" in message
    assert "2,000,000" in message


def test_a_workbook_cut_short_is_refused(saved):
    path = saved("loss", 5)
    path.write_bytes(path.read_bytes()[:700])
    assert "damaged" in refusal_of(losses, path)


def rewritten(folder, rows, change):
    xlsx(path := folder / "book.xlsx", sheet_of(rows))
    with ZipFile(path) as archive:
        parts = {name: archive.read(name).decode() for name in archive.namelist()}
    sheet = "xl/worksheets/sheet1.xml"
    assert change(parts[sheet]) != parts[sheet]
    zipped(path, parts | {sheet: change(parts[sheet])})
    return path


@pytest.mark.parametrize(
    "change",
    [
        lambda xml: re.sub(r' r="\w+"', "", xml),
        lambda xml: re.sub(r'<c( r="\w+")([^>]*)>', r"<c\2\1>", xml),
        lambda xml: xml.replace('"', "'"),
        lambda xml: re.sub(r"<(/?)(\w)", r"<\1x:\2", xml).replace("xmlns=", "xmlns:x="),
    ],
    ids=["no places", "place last", "single quotes", "prefix"],
)
def test_any_spelling_of_the_xml(tmp_path, change):
    rows = [["id", "loss ($m)"], ["a", (5e6, MILLIONS)]]
    assert losses(rewritten(tmp_path, rows, change)) == [5e6]
    assert "row 3" in refusal_of(losses, rewritten(tmp_path, [*rows, ["b", ERROR]], change))


def test_a_formula_counts_only_with_a_value_of_its_own(tmp_path):
    def with_value(value):
        rows = [["id", "loss"], ["a", 5], ["b", "=B2*2"]]
        return rewritten(
            tmp_path, rows, lambda xml: re.sub("<v ?/>|<v></v>", f"<v>{value}</v>", xml)
        )

    assert losses(with_value(10)) == [5, 10]
    assert "no saved value" in refusal_of(losses, with_value(0))


def test_last_rows_of_uncalculated_formulas_are_not_lost(tmp_path):
    xlsx(tmp_path / "a.xlsx", sheet_of([["id", "loss"], ["a", 5], ["=A2", "=B2"]]))
    assert "no saved value" in refusal_of(losses, tmp_path / "a.xlsx")


@pytest.mark.parametrize(
    ("limit", "value"), [("MAX_TABLE_VALUES", 1999), ("MAX_COLUMNS", 1), ("MAX_FILE_BYTES", 50_000)]
)
def test_parquet_is_refused_before_its_cells_are_made(tmp_path, monkeypatch, limit, value):
    pd.DataFrame({"id": ["x" * 100] * 1000, "loss": 1.0}).to_parquet(tmp_path / "t.parquet")
    monkeypatch.setattr(limits, limit, value)
    monkeypatch.setattr(parquet, "_cells", None)
    assert "Too many" in refusal_of(losses, tmp_path / "t.parquet")


@pytest.mark.parametrize(
    "name",
    [
        "xlsx_cell_references/pct_no_r.xlsx",
        "xlsx_cell_references/pct_r_last.xlsx",
        "xlsx_scaled_format/elt.xlsx",
    ],
)
def test_cases_that_are_read(cases, name):
    assert read_elt(cases / name).aal == pytest.approx(3_300_000)


@pytest.mark.parametrize(
    ("name", "reason"),
    [
        ("xlsx_cell_references/ref_r_last.xlsx", "#REF!"),
        ("xlsx_uncalculated/xlsxwriter_formula.xlsx", "no saved value"),
        ("ods_stray_cell/stray.ods", "Too many cells"),
    ],
)
def test_cases_that_are_refused(cases, name, reason):
    assert reason in refusal_of(read_elt, cases / name)
