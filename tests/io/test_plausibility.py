import pytest

from catlib.io.plausibility import LATITUDE, LONGITUDE, check_coordinates, check_rates, check_winds
from catlib.io.table import Column, read_table
from tests.support.files import refusal_of, write

JAMAICA = ([17.7, 18.5], [-78.4, -76.2])


def points(folder, *rows):
    return read_table(write(folder, "\n".join(["lat,lon", *rows])), [LATITUDE, LONGITUDE])


def column(folder, *values):
    return read_table(write(folder, "\n".join(["x", *map(str, values)])), [Column("x")])


def test_longitudes_from_0_to_360_are_wrapped(tmp_path):
    _, lon = check_coordinates(points(tmp_path, "18,282.7", "18,-77.3"), near=JAMAICA)
    assert lon.tolist() == [-77.3, -77.3]


@pytest.mark.parametrize(
    ("rows", "near"),
    [
        (["-77.3,18.1", "-76.8,18"], None),
        (["139.7,35.7"], None),
        (["18.1,-77.3", "18,-76.8", "-77.9,18.4"], None),
        (["-59.5,13.1"], ([13.0, 13.3], [-59.7, -59.4])),
    ],
)
def test_swapped_coordinates(tmp_path, rows, near):
    assert "swapped" in refusal_of(check_coordinates, points(tmp_path, *rows), near=near)


def test_west_given_as_positive(tmp_path):
    assert "sign" in refusal_of(check_coordinates, points(tmp_path, "18.1,77.3"), near=JAMAICA)


def test_kilometres_an_hour_declared_as_metres_a_second(tmp_path):
    table = column(tmp_path, 80, 210)
    message = refusal_of(check_winds, table, "x", table["x"], "m/s")
    assert "row 3" in message and "km/h" in message


def test_return_periods_given_as_rates(tmp_path, caplog):
    check_rates(column(tmp_path, 0.01, 0.2, 12), "x")
    assert not caplog.text
    check_rates(column(tmp_path, 2, 3), "x")
    assert "return periods" in caplog.text
    assert "return periods" in refusal_of(check_rates, column(tmp_path, 2, 10, 250), "x")
