import pytest

from tests.support.runs import ROOT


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
