from datetime import datetime

import pytest
from openpyxl import Workbook

from catlib import limits
from catlib.io.table import Column, ReadOptions, read_table
from tests.support.files import refusal_of

COLUMNS = [Column("id", "text"), Column("loss", allow_missing=True)]


def workbook(**sheets):
    book = Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return book


def read(book, folder, columns=COLUMNS, *options):
    book.save(folder / "book.xlsx")
    return read_table(folder / "book.xlsx", columns, ReadOptions(*options))


def test_the_table_is_found_behind_a_cover_sheet_and_a_hidden_one(tmp_path):
    book = workbook(
        Cover=[["Read me"], ["loss", "the loss in euros"]],
        Old=[["id", "loss"], [1, 99], [2, 99]],
        Data=[
            [],
            [None, "Losses"],
            [],
            [None, "id", "loss"],
            [None, 7, 1.234],
            [None, "08", "2,5"],
        ],
    )
    book["Old"].sheet_state = "hidden"
    table = read(book, tmp_path)
    assert table.frame.to_dict("index") == {
        5: {"id": "7", "loss": 1.234},
        6: {"id": "08", "loss": 2.5},
    }


def test_a_second_sheet_that_fits_is_reported(tmp_path, caplog):
    book = workbook(Gross=[["id", "loss"], [1, 5]], Net=[["id", "loss"], [1, 4], [2, 4]])
    assert read(book, tmp_path)["loss"].tolist() == [5]
    assert '("Net"). Only the first, "Gross", was read' in caplog.text


def test_true_numbers_say_nothing_of_numbers_stored_as_text(tmp_path):
    book = workbook(A=[["id", "loss"], [1, 1.234], [2, 0.5], [3, "1,234"]])
    assert "decimal_mark" in refusal_of(read, book, tmp_path)
    assert read(book, tmp_path, COLUMNS, ",")["loss"].tolist() == [1.234, 0.5, 1.234]


@pytest.mark.parametrize("shown_as", ["0%", "0.00%", "0.0 %"])
def test_a_percent_cell_under_a_percent_header_is_divided_once(tmp_path, shown_as):
    book = workbook(A=[["id", "loss (%)"], [1, 0.07], [2, 7], [3, 7]])
    book["A"]["B2"].number_format = shown_as
    book["A"]["B4"].number_format = '0"%"'
    assert read(book, tmp_path)["loss"].tolist() == [0.07, 0.07, 0.07]


@pytest.mark.parametrize(("cell", "found"), [("#REF!", "#REF!"), ("=1+1", "formula with no saved")])
def test_a_broken_formula_is_not_an_empty_cell(tmp_path, cell, found):
    message = refusal_of(read, workbook(A=[["id", "loss"], [1, 5], [2, cell], [3, 6]]), tmp_path)
    assert f'row 3, column "loss": expected a number, found "{found}' in message


def test_dates(tmp_path):
    moments = [datetime(2020, 4, 3, 6), datetime(2020, 4, 4)]
    book = workbook(A=[["date"], *([moment] for moment in moments)])
    assert read(book, tmp_path, [Column("date", "date")])["date"].tolist() == moments


def test_a_stray_value_in_the_far_corner_is_refused_before_the_sheet_is_loaded(tmp_path):
    book = workbook(A=[["id", "loss"], [1, 5]])
    book["A"]["ZZ100000"].number_format = "0%"
    assert len(read(book, tmp_path)) == 1
    book["A"]["ZZ100000"] = "x"
    assert "Too many cells from A1 to the last value" in refusal_of(read, book, tmp_path)


def test_the_unpacked_size_is_limited(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_WORKBOOK_BYTES", 10_000)
    assert "once unpacked" in refusal_of(read, workbook(A=[["id", "loss"], [1, 5]]), tmp_path)


@pytest.mark.parametrize("name", ["ELT", "Gross elt", "ELT2024", "EventLossTable"])
def test_the_sheet_named_for_the_table_is_preferred(tmp_path, name):
    sheets = {
        "ELT notes": [["id", "remark"], [1, "a"], [2, "b"]],
        "Shelter": [["id", "loss", "region"], [1, 5, "a"]],
        name: [["id", "loss"], [1, 4]],
    }
    workbook(**sheets).save(path := tmp_path / "book.xlsx")
    columns = [*COLUMNS, Column("region", "text", required=False)]
    assert read_table(path, columns, sheets=("elt", "event loss table"))["loss"].tolist() == [4]
    assert read_table(path, columns)["loss"].tolist() == [5]


def test_a_hidden_sheet_that_is_never_loaded_has_no_limit(tmp_path):
    book = workbook(A=[["id", "loss"], [1, 5]], Old=[])
    book["Old"]["ZZ100000"], book["Old"].sheet_state = "x", "hidden"
    assert len(read(book, tmp_path)) == 1
