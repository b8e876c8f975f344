import pandas as pd
import pytest

from tests.support.runs import ROOT
from tests.support.summary import answer


def test_the_tables_add_up_to_the_total_and_that_is_near_the_truth(default_run):
    run = default_run("sums_insured")
    found = run.results
    total = pytest.approx(found["total_sum_insured"])
    assert run.table("completed_policies")["sum_insured"].sum() == total
    assert run.table("totals_by_zone")["Sum insured"].sum() == total
    assert (
        abs(found["expected_sum_insured"] - found["true_sum_insured"])
        < 3 * found["imputation_deviation"]
    )


def test_a_users_policies_and_costs(run_study):
    samples = ROOT / "docs/samples"
    files = {
        "policies_file": samples / "policies.csv",
        "costs_file": samples / "rebuilding_costs.csv",
    }
    run = run_study("sums_insured", n_imputations=40, **files)
    sums = run.table("completed_policies").set_index("policy_id")["sum_insured"]
    assert sums["A001"] == pytest.approx(5 * 25 * 1_385 + 32_000)
    assert sums["A006"] == pytest.approx(71 * 2_150 + 21_000)
    assert (run.results["n_absurd_values"], run.results["n_imputed_policies"]) == (1, 4)


def test_grades_must_match(refusal):
    assert "grade_shares" in refusal("sums_insured", grade_shares=[0.5, 0.5])


def test_repeated_policies_count_once(run_study, cases):
    path = cases / "duplicate_policies" / "dups.csv"
    run = run_study("sums_insured", policies_file=path, n_imputations=40)
    once = pd.read_csv(path).drop_duplicates("policy_id")
    cost = once["dwelling"].map({"house": 1_500, "flat": 1_685})
    building = (once["floor_area_m2"] * cost)[once["occupancy"] != "tenant"].sum()
    assert run.results["total_sum_insured"] == pytest.approx(building + once["contents"].sum())
    assert "leaves out 100 rows" in answer(run)
    assert not (run.folder / "tables" / "published_against_reproduced.csv").exists()


def test_the_answer_names_shared_numbers_and_wrong_units(run_study, tmp_path):
    (tmp_path / "book.csv").write_text(
        "policy_id,department,occupancy,dwelling,rooms,floor_area_m2,contents\n"
        "A1,01,owner,house,4,1000,30\na1,01,owner,house,4,1100,35\nA2,01,tenant,flat,2,500,9\n"
    )
    run = run_study("sums_insured", policies_file=tmp_path / "book.csv", n_imputations=40)
    assert run.results["repeated_sum_insured"] == pytest.approx(1_100 * 1_500 + 35)
    for caveat in ("may be repeats", "different units", "may not be in square metres"):
        assert caveat in answer(run)
