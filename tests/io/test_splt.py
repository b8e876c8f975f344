import numpy as np
import pandas as pd
import pytest

from catlib.errors import InputError
from catlib.io.splt import is_splt, read_splt
from catlib.losses.ept import exceedance_table
from tests.support.runs import ROOT


@pytest.fixture
def splt(tmp_path):
    def write(*rows):
        path = tmp_path / "splt.csv"
        path.write_text(
            "\n".join(["Period,PeriodWeight,EventId,Month,SummaryId,SampleId,Loss", *rows])
        )
        return path

    return write


@pytest.mark.parametrize(("samples", "code"), [("mean", 1), ("all", 2)])
def test_oasis_own_mean_deviation_and_curves(reference_data, samples, code):
    folder = reference_data / "elt"
    years = read_splt(folder / "piwind_gul_S1_splt.csv", samples=samples)
    totals = years.annual_total()
    palt = pd.read_csv(folder / "piwind_gul_S1_palt.csv").set_index("SampleType").loc[code]
    assert (totals.mean(), totals.std(ddof=1)) == pytest.approx(
        (palt.MeanLoss, palt.SDLoss), rel=1e-6
    )
    theirs = pd.read_csv(folder / "piwind_gul_S1_ept.csv").query("EPCalc == @code")
    ours = exceedance_table(totals, years.annual_maximum(), ep_calc=code)
    assert list(ours) == list(theirs)
    np.testing.assert_allclose(ours, theirs, rtol=2e-6)  # Oasis works in single precision


def test_empty_years_count_events_recur_and_summaries_add(splt):
    path = splt(
        "2,0.25,7,9,1,-1,10", "2,0.25,7,9,2,-1,1", "2,0.25,7,9,1,-1,20", "2,0.25,8,3,1,-1,5"
    )
    years = read_splt(path)
    assert years.loss.tolist() == [5, 11, 20]
    assert years.annual_total().tolist() == [0, 36, 0, 0]


def test_every_sample_is_a_year_and_statistics_are_not(splt):
    path = splt("1,0.5,7,1,1,-1,9", "1,0.5,7,1,1,-5,99", "1,0.5,7,1,1,1,4", "1,0.5,7,1,1,2,6")
    assert read_splt(path, samples="all").annual_total().tolist() == [4, 0, 6, 0]


def test_a_rounded_weight_needs_the_number_of_periods(splt):
    path = splt("1,0.000033,7,1,1,-1,9")
    with pytest.raises(InputError, match="splt_periods"):
        read_splt(path)
    with pytest.raises(InputError, match="does not fit"):
        read_splt(path, n_periods=1_000)
    assert read_splt(path, n_periods=30_000).n_years == 30_000


@pytest.mark.parametrize(
    ("row", "words"), [("2,0.25,7,1,1,-1,9", "same weight"), ("3,0.5,7,1,1,-1,9", "from 1 to 2")]
)
def test_inconsistent_periods_are_refused(splt, row, words):
    with pytest.raises(InputError, match=words):
        read_splt(splt("1,0.5,7,1,1,-1,9", row))


def test_the_samples_are_told_apart():
    assert is_splt(ROOT / "docs/samples/splt.csv")
    assert not is_splt(ROOT / "docs/samples/elt.csv")
