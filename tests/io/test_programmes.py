import pytest

from catlib.errors import InputError
from catlib.io.programmes import read_programmes
from tests.support.files import caveats


def read(tmp_path, text):
    (tmp_path / "quotes.csv").write_text(text, encoding="utf-8")
    return read_programmes(tmp_path / "quotes.csv")


def test_a_broker_s_sheet(tmp_path, caplog):
    found = read(
        tmp_path,
        "Program,Layer,Type,Limit (EUR m),Attachment (EUR m),Placed (%),Reinstatements,ROL,"
        "Premium,Perils\n"
        "2025,1,XL,100,50,90,Unlimited,12%,0,Wind; Flood\n"
        ",2,,200,150,100,0,,,All\n"
        "2024,1,QS,0,0,20,0,,14000000,\n",
    )
    layer = {"type": "excess_of_loss", "limit": 100e6, "retention": 50e6, "share": 0.9}
    assert list(found) == ["2025", "2024"]
    assert found["2025"] == [
        layer | {"rate_on_line": 0.12, "perils": ["Wind", "Flood"]},
        layer | {"limit": 200e6, "retention": 150e6, "share": 1, "reinstatements": 0},
    ]
    assert found["2024"] == [{"type": "quota_share", "share": 0.2, "premium": 14e6}]
    assert not caveats(caplog)


def test_a_column_of_figures_that_is_not_applied_is_named_in_the_answer(tmp_path, caplog):
    read(tmp_path, "programme,limit,retention,Our line,Broker\nA,10,5,0.6,Smith\n")
    assert "'Our line' in quotes.csv are not applied" in caveats(caplog)


@pytest.mark.parametrize(
    ("row", "message"),
    [
        (",xl,10,5,1", "name of a programme"),
        ("A,surplus,10,5,1", "one of excess_of_loss"),
        ("A,xl,10,5,1@100%", "whole number"),
        ("A,xl,-10,5,1", "limit"),
    ],
)
def test_a_bad_row_is_named(tmp_path, row, message):
    with pytest.raises(InputError, match=f"row 2.*{message}"):
        read(tmp_path, f"programme,type,limit,retention,reinstatements\n{row}\nB,xl,10,5,1\n")
