"""Numbers and dates: their spellings, and what happens when a spelling is ambiguous."""

from datetime import datetime

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from catlib.errors import InputError
from catlib.io.table import Column, ReadOptions, read_table
from tests.support.files import refusal_of, write


def values(folder, cells, kind="number", header="x", options=(), separator=";", **more):
    lines = "".join(
        f'r{n}{separator}"{cell.replace(chr(34), 2 * chr(34))}"\n' for n, cell in enumerate(cells)
    )
    path = write(folder, f"id{separator}{header}\n{lines}")
    return read_table(path, [Column("x", kind, **more)], ReadOptions(*options))["x"].tolist()


@pytest.mark.parametrize(
    ("cell", "number"),
    [
        ("1,188E-05", 1.188e-05),
        ("1 234 567,8", 1234567.8),
        ("1\xa0234,567", 1234.567),
        ("1\u202f234", 1234),
        ("1.234.567", 1234567),
        ("1,234,567", 1234567),
        ("1.234,5", 1234.5),
        ("1,234.5", 1234.5),
        ("12,34,567", 1234567),
        ("1'234.5", 1234.5),
        ("0,123", 0.123),
        ("1234,567", 1234.567),
        (",5", 0.5),
        ("$1,200.50", 1200.5),
        ("-$ 3", -3),
        ("US$ -3", -3),
        ("1 200,5\xa0€", 1200.5),
        ("12 EUR", 12),
        (" $ -   ", 0),
        ("($1,200.00)", -1200),
        ("12,5-", -12.5),
        ("−7", -7),
        ("+7", 7),
        ("1,1 %", 0.011),
        ("1,125%", 0.01125),
    ],
)
def test_number_spellings(tmp_path, cell, number):
    assert values(tmp_path, [cell]) == [number]


@pytest.mark.parametrize(
    "cell",
    [
        "12 34",
        "1,23,4",
        "1.2.3",
        "1.2M",
        "3 k€",
        "<5",
        "inf",
        "1e999",
        "1_000",
        "#REF!",
        "5-7",
        "n/a",
        "--5",
        "0x10",
    ],
)
def test_what_is_not_a_number_is_refused(tmp_path, cell):
    assert 'row 3, column "x": expected a number' in refusal_of(values, tmp_path, ["1", cell])


@given(
    st.lists(st.integers(-(10**12), 10**12), min_size=1, max_size=8), st.sampled_from(",. \xa0'")
)
def test_any_amount_survives_its_formatting(tmp_path_factory, cents, thousands):
    marks = str.maketrans({",": thousands, ".": "." if thousands in ",'" else ","})
    cells = [f"{amount / 100:,.2f}".translate(marks) for amount in cents]
    assert values(tmp_path_factory.getbasetemp(), cells) == [amount / 100 for amount in cents]


@pytest.mark.parametrize(("cell", "separator"), [("1,234", ";"), ("1,234", ","), ("1.234", "\t")])
def test_an_ambiguous_number_names_the_option(tmp_path, cell, separator):
    message = refusal_of(values, tmp_path, ["5", cell], separator=separator)
    assert f'row 3, column "x": "{cell}" could be' in message
    assert "decimal_mark" in message
    for mark in ".,":
        expected = 1.234 if mark in cell else 1234
        assert values(tmp_path, [cell], options=[mark], separator=separator) == [expected]


@pytest.mark.parametrize(
    ("content", "kind", "number"),
    [
        ("x;y\n1,234;1\n2,5;1\n", "number", 1.234),
        ("x;y\n1,234;1\n2.5;1\n", "number", 1234),
        ("x;y\n1,234;1\n12 000;1\n", "number", 1.234),
        ("x;y\n1,234;0,5\n", "number", 1.234),
        ("x;y\n1.234;0,5\n", "number", 1234),
        ('x,y\n"1,234",0.5\n', "number", 1234),
        ("x,y\n1.234,5\n", "number", 1.234),
        ("x;y\n1,234;5\n", "integer", 1234),
        ("x;y\n18.123;0,5\n", "degrees", 18.123),
    ],
)
def test_the_rest_of_the_file_settles_a_number(tmp_path, content, kind, number):
    assert read_table(write(tmp_path, content), [Column("x", kind)])["x"][0] == number


def test_evidence_that_conflicts_settles_nothing(tmp_path):
    assert "decimal_mark" in refusal_of(values, tmp_path, ["1,234", "0,5", "0.5"])
    assert "as decimal_mark says" in refusal_of(values, tmp_path, ["1,234", "0,5"], options=".")


def test_the_option_leaves_a_clear_file_alone(tmp_path):
    assert values(tmp_path, ["0.5", "1,234.5"], options=",") == [0.5, 1234.5]


@pytest.mark.parametrize(
    ("header", "kind", "cell", "number"),
    [
        ("x (%)", "number", "5", 0.05),
        ("x (%)", "number", "5%", 0.05),
        ("x_pct", "number", "5", 0.05),
        ("x (‰)", "number", "5", 0.005),
        ("x (100% share)", "money", "5", 5),
        ("x en k€", "money", "5", 5e3),
        ("x (USD m)", "money", "5", 5e6),
        ("x (km)", "number", "5 km", 5),
        ("x (2020)", "number", "1,002020", 1.00202),
        ("x", "degrees", "77.3W", -77.3),
        ("x", "degrees", "77°18'36\" O", -77.31),
        ("x", "degrees", "18,5° N", 18.5),
        ("x (°W)", "degrees", "77.3", -77.3),
    ],
)
def test_units_in_headers_and_cells(tmp_path, header, kind, cell, number):
    assert values(tmp_path, [cell], kind, header) == [number]


def test_a_title_line_can_state_the_money_unit(tmp_path):
    path = write(tmp_path, "Montants en milliers d'euros\na;b (EUR);c\n5;5;5\n")
    table = read_table(path, [Column("a", "money"), Column("b", "money"), Column("c")])
    assert table.frame.iloc[0].tolist() == [5000, 5, 5]


def test_mixed_currencies_and_percentages_are_refused(tmp_path):
    assert "expected one currency" in refusal_of(values, tmp_path, ["$5", "5 €"])
    assert "a % sign" in refusal_of(values, tmp_path, ["5%", "7"])


def test_missing_values_stay_missing(tmp_path):
    cells = ["", "NA", "#N/A", "nan", "n.d.", "-", "0"]
    assert np.isnan(values(tmp_path, cells, allow_missing=True)).tolist() == [True] * 6 + [False]


def test_whole_numbers(tmp_path):
    assert values(tmp_path, ["12.0", "1e3"], "integer") == [12, 1000]
    assert "a whole number" in refusal_of(values, tmp_path, ["12.5"], "integer")


@pytest.mark.parametrize(
    "cell",
    [
        *("2020-08-23", "2020/8/23", "20200823", "23/08/2020", "8/23/2020", "23.08.2020"),
        *("23-Aug-20", "23 août 2020", "Sunday, August 23rd, 2020", "dimanche 23 aout 2020"),
        *("44066", "23/08/20", "2020-08-23T00:00:00Z", "23AUG2020"),
    ],
)
def test_date_spellings(tmp_path, cell):
    assert values(tmp_path, [cell], "date") == [datetime(2020, 8, 23)]


@pytest.mark.parametrize(
    "cell",
    [
        *("2020-08-23 18:00", "2020082318", "23/08/2020 18h00", "8/23/2020 6:00:00 PM"),
        *(
            "44066,75",
            "2020-08-23T20:00:00+02:00",
            "2020-08-23 18:00:00.000",
            "23 Aug 2020 18:00 UTC",
        ),
    ],
)
def test_time_spellings(tmp_path, cell):
    assert values(tmp_path, [cell], "date") == [datetime(2020, 8, 23, 18)]


@pytest.mark.parametrize("cell", ["31/02/2020", "2020-13-01", "12", "3 jui 2020", "23/08", "soon"])
def test_what_is_not_a_date_is_refused(tmp_path, cell):
    assert "expected a date" in refusal_of(values, tmp_path, [cell], "date")


def test_an_ambiguous_date_names_the_option(tmp_path):
    message = refusal_of(values, tmp_path, ["03/04/2020"], "date")
    assert '"03/04/2020" could be 3 April 2020 or 4 March 2020. Set date_order' in message
    assert values(tmp_path, ["03/04/2020"], "date", options=["auto", "mdy"])[0].month == 3
    assert values(tmp_path, ["03/04/2020", "13/04/2020"], "date")[0].month == 4


def test_two_date_orders_in_a_column_are_refused(tmp_path):
    with pytest.raises(InputError, match=r"row 4.*with the day first"):
        values(tmp_path, ["13/04/2020", "14/04/2020", "04/15/2020"], "date")
