import csv

import pytest
from hypothesis import given
from hypothesis import strategies as st
from markupsafe import Markup

from catlib import formats
from catlib.markup import cell_html, plain, prose_html
from catlib.spreadsheet import write_csv


@pytest.mark.parametrize(
    ("shown", "expected"),
    [
        (formats.money(2037286.4), "$2,037,286"),
        (formats.money(-1200, "EUR"), "−€1,200"),
        (formats.money(1200, "JMD"), "1,200 JMD"),
        (formats.compact_money(999_960), "$1.00M"),
        (formats.compact(57_659_009), "57.7M"),
        (formats.number(0.49699), "0.497"),
        (formats.number(9.9996), "10.0"),
        (formats.number(float("nan")), "–"),
        (formats.percent(0.00002), "0.002%"),
        (formats.percent(2e-8), "< 0.0001%"),
        (formats.percent(-1e-9, signed=True), "+0.0%"),
        (formats.quantity(0.015, "probability"), "1.50%"),
        (formats.listing("abc"), "a, b and c"),
    ],
)
def test_numbers_read_well(shown, expected):
    assert shown == expected


@given(st.floats(1e-12, 1e18))
def test_a_shown_number_is_within_its_rounding(value):
    shown = float(formats.number(value).replace(",", "").replace("−", "-"))
    assert shown == pytest.approx(value, rel=0.005)


@given(st.text(st.characters(min_codepoint=33, max_codepoint=126), min_size=1))
def test_plain_text_shows_as_written(text):
    page = prose_html(plain(text), inline=True)
    assert "<" not in page
    assert Markup(page).unescape() == text


def test_markdown_loads_nothing_and_formulas_stay_markup_free():
    assert "<a" not in prose_html("[x](page.html) <a>")
    assert "<img" not in cell_html("![x](picture.png) <img src=x>")
    formula = cell_html(r"$a < b \text{<script>}$")
    assert "<math" in formula
    assert "<script" not in formula


def test_csv_keeps_numbers_and_disarms_formulas(tmp_path):
    cells = ["=1+1", "+A1", "-2+3", "@SUM(A1)", " =1", "-5%", -0.1 - 0.2, None, "é"]
    write_csv(tmp_path / "t.csv", ["=h"], [cells])
    with (tmp_path / "t.csv").open(encoding="utf-8-sig", newline="") as stream:
        header, row = csv.reader(stream)
    assert header == ["'=h"]
    assert row == [*(f"'{cell}" for cell in cells[:5]), "-5%", "-0.30000000000000004", "", "é"]
