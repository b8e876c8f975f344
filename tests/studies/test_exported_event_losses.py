"""The cyclone studies' event loss tables feed the portfolio studies."""

import pandas as pd
import pytest


@pytest.mark.parametrize("study", ["jamaica_premium", "corporate_parametric"])
def test_both_portfolio_studies_read_the_exported_table(default_run, run_study, study):
    path = default_run(study).folder / "tables" / "event_loss_table.csv"
    rows = pd.read_csv(path)
    aal = (rows["rate"] * rows["mean"]).sum()
    common = {"elt_file": path, "n_years": 20_000, "currency": "USD"}

    losses = run_study("portfolio_losses", **common)
    assert losses.results["aal"] == pytest.approx(aal)
    assert abs(losses.results["aal_mc"] - aal) < 4 * losses.entries["aal_mc"]["standard_error"]

    event = losses.results["exact_oep_200"]
    whole = [{"limit": 1e15, "retention": 0}]
    run = run_study(
        "reinsurance_optimisation", treaties=whole, capital=event / 3, scr_event=None, **common
    )
    assert run.results["scr_event"] == pytest.approx(event)
    assert run.results["aal"] == pytest.approx(aal)
    assert abs(run.results["expected_ceded_1"] - aal) < 4 * run.entries["aal_mc"]["standard_error"]
    assert "<strong>The amounts may not fit" not in run.html
