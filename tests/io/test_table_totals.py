"""A totals row is never counted, and a row that only sounds like one is never lost."""

import pytest

from catlib.io.plausibility import LATITUDE
from catlib.io.table import Column, read_table
from tests.support.files import write

COLUMNS = [
    Column("id", "text", required=False),
    Column("year", "integer", required=False),
    Column("region", "text", required=False),
    Column("loss"),
]


def losses(folder, lines, columns=COLUMNS):
    return read_table(write(folder, lines.replace(" / ", "\n")), columns)["loss"].tolist()


@pytest.mark.parametrize(
    "lines",
    [
        "id,loss / a,10 / b,25 / c,7 / Total,42",
        "id,loss / a,10 / b,25 / c,7 /  / TOTAL GÉNÉRAL :,42",
        "id,loss / a,10 / b,25 / c,7 / Grand total,99",  # its formula is out of date
        "id,loss / a,10 / b,25 / c,7 / Total,42 / Moyenne,14 / Source: books",
        "id,loss / a,10 / b,25 / c,7 / Somme,42",
        "id,loss / a,10 / b,25 / c,7 / Tot.,42 / Max,25 / Écart-type,9.6 / Count,3",
        "id,loss / 1,10 / 2,25 / 3,7 / Portefeuille,42",
        "id,loss / a,10 / b,25 / c,7 / All events,42",
        "id,loss / Total,42 / a,10 / b,25 / c,7",
        "id,loss / a,10 / b,25 / c,7 / ,42",
        "loss,id / 10,a / 25,b / 7,c / 42,Total",
        "year,loss / 2001,10 / 2002,25 / 2003,7 / Total,1",
        "year,loss / 2001,10 / 2002,25 / 2003,7 / ,42",
        "id,loss / a,10 / b,25 / Total Nord,35 / c,7 / Total Sud,7 / Total,42",
        "id,region,loss / 1,N,10 / 1,S,25 / 1,Total,35 / 2,N,7 / 2,Total,7",
        "event,loss / a,10 / b,25 / c,7 / Total (3 events),42",
        "id;loss / a;10,0 / b;25,0 / c;7,0 / Sum;42,1",
    ],
)
def test_totals_are_left_out(tmp_path, lines):
    assert losses(tmp_path, lines) == [10, 25, 7]


@pytest.mark.parametrize(
    "lines",
    ["loss / 9 / 3 / 8 / 1 / 4 / 25", "id,loss / a,9 / b,3 / c,8 / d,1 / e,4 / Portfolio,25"],
)
def test_a_last_row_that_is_the_sum_of_many_needs_no_label(tmp_path, lines):
    assert losses(tmp_path, lines) == [9, 3, 8, 1, 4]


@pytest.mark.parametrize(
    "lines",
    [
        "id,loss / Aisne,10 / Oise,25 / Somme,7",
        "id,loss / 101,10 / 102,10 / All Saints,7",
        "id,loss / a,10 / Somme,10 / c,7",
        "id,region,loss / 1,Total,10 / 2,Total,10 / 3,Total,20",
        "id,region,loss / 1,Partial,10 / 2,Partial,25 / 3,Total,7",
        "id,loss / a,1 / b,2 / c,3",
        "loss / 1 / 2 / 3",
        "id,loss / Lidia,10 / Norma,25 / Max,25",
    ],
)
def test_rows_that_only_resemble_totals_are_kept(tmp_path, lines):
    assert len(losses(tmp_path, lines)) == 3


def test_a_site_of_the_company_total_is_kept(tmp_path):
    lines = "id,lat,loss / a,18.1,10 / b,18.2,10 / Total Kingston,18.0,20"
    assert losses(tmp_path, lines, [*COLUMNS, LATITUDE]) == [10, 10, 20]


def test_a_doubling_list_keeps_its_last_row(tmp_path):
    assert len(losses(tmp_path, "loss / " + " / ".join(str(2**n) for n in range(25)))) == 25


def test_a_total_that_does_not_add_up_is_kept_with_a_warning(tmp_path, caplog):
    assert losses(tmp_path, "id,loss / a,10 / b,25 / Total Energies,3 / c,7") == [10, 25, 3, 7]
    assert "Kept as data row 4" in caplog.text
