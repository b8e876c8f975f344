import pytest

from catlib.errors import InputError
from catlib.io.deals import read_deals
from tests.support.runs import ROOT


def read(tmp_path, text):
    (tmp_path / "deals.csv").write_text(text, encoding="utf-8")
    return read_deals(tmp_path / "deals.csv")


@pytest.mark.parametrize(
    "text",
    [
        "expected_loss,spread\n0.01,0.05\n0.02,0.07\n0.03,0.1\n",
        "EL,Spread\n1%,5%\n2%,7%\n3%,10%\n",
        "Expected loss (%),Spread (bps)\n1,500\n2,700\n3,1000\n",
        "EL (bps),Spread bps\n1%,5%\n200,700\n3%,10%\n",
        "EL bps (annual),Spread (basis points)\n100,500\n200,700\n300,1000\n",
        "el_bps,spread_bps\n100,500\n200,700\n300,1000\n",
        "Perte attendue (%);Spread (%)\n1,0;5,0\n2,0;7,0\n3,0;10,0\n",
    ],
)
def test_fractions_percentages_and_basis_points_agree(tmp_path, text):
    deals = read(tmp_path, text)
    assert deals.expected_loss == pytest.approx([0.01, 0.02, 0.03])
    assert deals.spread == pytest.approx([0.05, 0.07, 0.1])


def test_the_sample():
    assert read_deals(ROOT / "docs" / "samples" / "deals.csv").spread.size == 14


def test_one_deal_below_its_expected_loss_is_kept_with_a_warning(tmp_path, caplog):
    assert read(tmp_path, "el,spread\n1%,5%\n8%,7%\n3%,9%\n").spread.size == 3
    assert "below the expected loss for 1 deal (row 3)" in caplog.text


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("el,spread\n1,5\n2,7\n3,10\n", "row 2.*a fraction from 0 to 1"),
        ("el,spread\n0.5,5%\n0.7,7%\n0.9,10%\n", "in the same unit"),
        ("el,spread\n1%,5%\n2%,7%\n", "at least 3 rows"),
    ],
)
def test_doubtful_units_and_short_tables_are_refused(tmp_path, text, reason):
    with pytest.raises(InputError, match=reason):
        read(tmp_path, text)
