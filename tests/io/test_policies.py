import numpy as np
import pytest

from catlib.errors import InputError
from catlib.io.policies import read_policies, read_rebuilding_costs
from tests.support.files import caveats
from tests.support.runs import ROOT


def written(tmp_path, text):
    (tmp_path / "input.csv").write_text(text, encoding="utf-8")
    return tmp_path / "input.csv"


def test_a_french_file(tmp_path, caplog):
    path = written(
        tmp_path,
        "Département;Qualité juridique;Type d'habitation;Pièces;Surface (m²);Contenu (k€)\n"
        "1;Propriétaire non occupant;Maison;4;92,5;\n2A;LOCATAIRE;Péniche;;;12\n",
    )
    policies = read_policies(path)
    assert policies["department"].tolist() == ["01", "2A"]
    assert policies["occupancy"].tolist() == ["non-occupying owner", "tenant"]
    np.testing.assert_array_equal(
        policies[["floor_area_m2", "contents"]], [[92.5, np.nan], [np.nan, 12e3]]
    )
    assert "Péniche" in caplog.text


@pytest.mark.parametrize(
    ("size", "words"), [("colour", "neither"), ("area (sq ft)", "square feet")]
)
def test_a_size_in_square_metres_or_rooms_is_needed(tmp_path, size, words):
    with pytest.raises(InputError, match=words):
        read_policies(
            written(tmp_path, f"zone,occupancy,dwelling,contents,{size}\n1,owner,flat,5,900\n")
        )


def test_costs_are_weighted_by_grade():
    costs = read_rebuilding_costs(ROOT / "docs/samples/rebuilding_costs.csv")
    found = costs.set_index(["department", "commune", "dwelling"])["cost_per_m2"]
    assert found["29", "", "house"] == pytest.approx(0.4 * 1150 + 0.5 * 1450 + 0.1 * 2000)
    assert found["33", "33063", "flat"] == pytest.approx(2_150)


def test_grades_without_shares_are_refused(tmp_path):
    with pytest.raises(InputError, match="add up to 1"):
        read_rebuilding_costs(
            written(tmp_path, "department,dwelling,cost_per_m2\n1,flat,9\n1,flat,8\n")
        )


HEADER = "policy_id,zone,occupancy,dwelling,rooms,contents"


def test_a_copy_counts_once_however_it_is_retyped(tmp_path, caplog):
    rows = "a1,1,owner,flat,2,5\n07,1,owner,flat,2,5\nA 1,01,PO,Flat,2,5.0\n7,1,owner,flat,2,5\n"
    path = written(tmp_path, f"{HEADER}\n{rows}")
    assert read_policies(path)["policy_id"].tolist() == ["a1", "07"]
    assert "leaves out 2 rows" in caveats(caplog)
    assert len(read_policies(path, keep_repeats=True)) == 4


def test_another_column_tells_homes_apart_but_a_row_number_does_not(tmp_path):
    rows = "A,1,owner,flat,2,5,1,left\nA,1,owner,flat,2,5,2,right\nA,1,owner,flat,2,5,3,left\n"
    assert len(read_policies(written(tmp_path, f"{HEADER},row,door\n{rows}"))) == 2


@pytest.mark.parametrize("number", ["", "0"])
def test_like_homes_without_a_real_number_are_all_kept(tmp_path, caplog, number):
    rows = "".join(f"{number},1,owner,flat,2,{k % 20}\n" for k in range(40))
    assert len(read_policies(written(tmp_path, f"{HEADER}\n{rows}"))) == 40
    assert ("cannot be found" in caveats(caplog)) == (not number)
