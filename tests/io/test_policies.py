import numpy as np
import pytest

from catlib.errors import InputError
from catlib.io.policies import read_policies, read_rebuilding_costs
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
