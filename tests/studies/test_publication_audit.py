import numpy as np
import pytest

from catlib.data import published


@pytest.fixture(scope="module")
def run(default_run):
    return default_run("publication_audit")


@pytest.fixture(scope="module")
def rows(run):
    return run.table("published_against_reproduced").set_index("label")


def test_every_entry_is_audited_and_one_slip_is_one_row(run, rows):
    assert set(rows.index) == {
        x["label"] for x in published("publication_audit")["compare"].values()
    }
    tally = run.table("statuses").set_index("Publication")
    assert tally["misprint"].tolist() == [6, 0, 1, 2, 1]
    assert tally.to_numpy().sum() == len(rows)
    assert not rows.index.str.contains("Dorian|Sum of|Total").any()


@pytest.mark.parametrize(
    ("label", "status", "ours"),
    [
        ("Area under CCRIF's curve (millions)", "not reproduced", 2462.12),
        ("Area under Emanuel's curve (millions)", "not reproduced", 2516.29),
        ("Emanuel's threshold, text against code", "misprint", 41.0714),
        ("Exhaustion point from the text's fit", "misprint", 2_547_004),
        ("Premium from the annex's fit", "reproduced", 2_024_354),
        ("Premium at 98%, fixed limit", "misprint", 2_511_710),
        ("Premium at 99.5%, growing limit", "misprint", 3_498_317),
        ("Second storm, Beta β", "not reproduced", 70.60421),
        ("Worked event: alpha", "reproduced", 16.27658),
        ("Regression slope, annual maxima since 1980", "not reproduced", -0.763835),
        ("Regression slope, annual maxima since 1991", "not reproduced", -0.888377),
    ],
)
def test_the_disputed_figures(rows, label, status, ours):
    assert rows.loc[label, "status"] == status
    assert float(rows.loc[label, "ours"]) == pytest.approx(ours, rel=1e-5)


def test_the_annex_premium_is_within_the_noise_of_its_simulation(run, rows):
    noise, row = run.results["annex_premium_noise"], rows.loc["Premium from the annex's fit"]
    assert abs(float(row["ours"]) - float(row["published"])) < 2 * noise
    # To first order, the count of exhausted years brings most of it.
    shape = published("gpd_exhaustion")["annex_fit"]["shape"]
    relative = shape * (1 - 0.015 * 57_659_009 / 2_024_354) / np.sqrt(0.015 * 50_000)
    assert noise == pytest.approx(relative * 2_024_354, rel=0.25)


def test_whole_printed_tables_match(run):
    assert run.results["gradient_cells_matched"] == 231
    worked = run.table("worked_tables").set_index(["Source", "Figure"])
    np.testing.assert_allclose(worked.loc["ours"], worked.loc["printed"], atol=0.012)
    storms, printed = run.table("worked_example"), published("copula_var")["merged"]
    np.testing.assert_allclose(storms["α"], printed["alpha"], atol=5e-6)
    assert storms["Deviation"].tolist() == printed["sd"]
