import pytest

from catlib.errors import InputError
from catlib.io.history import read_history

TEXT = """Date,Year,Storm,North,West,France
1999-12-26,1999,Lothar,5,0,5
2009-01-24,2009,Klaus,1,7,8
2010-02-28,2010,Xynthia,2,3,5
"""


def written(folder, text):
    (folder / "history.csv").write_text(text)
    return folder / "history.csv"


def test_regions_come_in_the_order_asked_for(tmp_path):
    history = read_history(written(tmp_path, TEXT), ["west", "North"])
    assert history.to_dict("list") == {"west": [0, 7, 3], "North": [5, 1, 2]}


def test_dates_years_names_and_sums_are_not_regions(tmp_path):
    assert list(read_history(written(tmp_path, TEXT))) == ["North", "West"]


def test_regions_may_be_numbers(tmp_path):
    path = written(tmp_path, "date,1,2\n2001-01-01,5,0\n2002-01-01,1,7\n")
    assert read_history(path, ["2", "1"]).to_numpy().tolist() == [[0, 5], [7, 1]]


def test_danish_fire_losses(reference_data):
    history = read_history(reference_data / "losses" / "danishmulti.csv")
    assert (list(history), len(history)) == (["Building", "Contents", "Profits"], 2167)


@pytest.mark.parametrize(
    ("text", "regions", "message"),
    [
        (TEXT, ["North", "South"], 'expected a column "South"'),
        ("a,b\n1,2\n3,\n2,5\n", None, "row 3.*write 0"),
        ("a,b\n1,2\n3,-1\n", None, 'row 3, column "b"'),
        ("a,b\n1,0\n3,0\n", None, 'column "b".*differ'),
        ("year,a\n2001,2\n2002,1\n", None, "at least 2 regions"),
    ],
)
def test_refusals(tmp_path, text, regions, message):
    with pytest.raises(InputError, match=message):
        read_history(written(tmp_path, text), regions)
