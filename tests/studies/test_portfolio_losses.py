import numpy as np
import pandas as pd
import pytest

from tests.support.runs import ROOT


def test_the_default_run_adds_up_and_agrees_with_the_exact_figures(default_run):
    run = default_run("portfolio_losses")
    found = run.results
    assert found["net_aal"] + found["expected_ceded"] == pytest.approx(found["aal"])
    assert found["recurrent_budget"] + found["exceptional_budget"] == pytest.approx(found["aal"])
    assert found["tariff"] == pytest.approx(found["aal"] + 0.33 * found["expected_ceded"])
    assert abs(found["aal_mc"] - found["aal"]) < 4 * run.entries["aal_mc"]["standard_error"]
    for name in ("annual_deviation", "aep_200", "oep_200"):
        assert abs(found[name] - found[f"exact_{name}"]) < 4 * run.entries[name]["standard_error"]


def test_oasis_years_give_oasis_table(run_study, reference_data):
    folder = reference_data / "elt"
    run = run_study("portfolio_losses", elt_file=folder / "piwind_gul_S1_splt.csv")
    theirs = pd.read_csv(folder / "piwind_gul_S1_ept.csv").query("EPCalc == 1")
    np.testing.assert_allclose(run.table("ept"), theirs, rtol=2e-6)
    assert (run.results["aal"], run.results["annual_deviation"]) == pytest.approx(
        (235_819.234, 594_470.19)
    )


def test_a_bare_table_with_a_history_it_cannot_explain(run_study, tmp_path):
    (tmp_path / "elt.csv").write_text("event_id,rate,mean\n1,2,1e6\n2,0.02,30e6\n")
    run = run_study(
        "portfolio_losses",
        elt_file=tmp_path / "elt.csv",
        n_years=20_000,
        treaties=[{"limit": 5e6, "retention": 20e6}],
        past_events_file=ROOT / "docs/samples/past_events.csv",
        indices_file=ROOT / "docs/samples/indices.csv",
    )
    assert (run.results["oep_200"], run.results["net_oep_200"]) == (30e6, 25e6)
    exact = [run.results[name] for name in ("aal", "recurrent_budget", "exceptional_budget")]
    assert exact == pytest.approx([2.6e6, 2e6, 0.6e6])
    error = run.entries["expected_ceded"]["standard_error"]
    assert abs(run.results["expected_ceded"] - 0.02 * 5e6) < 4 * error
    assert "<p>The record is taken to run from" in run.html
    assert run.results["history_agrees"] is False


def test_years_without_any_loss(run_study, refusal, tmp_path):
    (tmp_path / "elt.csv").write_text("event_id,rate,mean\n1,1e-6,3e6\n")
    small = {"elt_file": tmp_path / "elt.csv", "n_years": 100}
    found = run_study("portfolio_losses", **small).results
    assert [found["aal"], found["net_aal"], found["tariff"]] == pytest.approx([3, 3, 3])
    assert (found["aal_mc"], found["aep_200"]) == (0, None)
    assert "raise n_years" in refusal("portfolio_losses", quota_share=0.5, **small)


def test_an_unknown_peril_is_refused(refusal):
    assert "ccr_perils names 'snow'" in refusal("portfolio_losses", ccr_perils=["snow"])
