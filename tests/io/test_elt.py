import pandas as pd
import pytest

from catlib.errors import InputError
from catlib.io.elt import read_elt

MELT = """EventId,SummaryId,SampleType,EventRate,MeanLoss,SDLoss,MaxLoss
7,1,1,0.1,480,0,9000
7,1,2,0.1,500,70,9000
"""


@pytest.fixture
def read(tmp_path):
    def run(text, **options):
        (tmp_path / "elt.csv").write_text(text, encoding="utf-8")
        return read_elt(tmp_path / "elt.csv", **options)

    return run


@pytest.mark.parametrize(
    "text",
    [
        "event_id,rate,mean,sd,exposure\n7,0.1,500,70,9000\n",
        "EVENTID,RATE,PERSPVALUE,STDDEVI,STDDEVC,EXPVALUE\n7,0.1,500,30,40,9000\n",
        "CURR;EVENTID;PERSPVALUE;STDDEVI;STDDVEC;EXPVALUE;RATE\nEUR;7;500;30;40;9 000;1,0E-01\n",
        "id,rate,mean,sdevi,sdevc,exp\n7,0.1,500,30,40,9000\n",
        "Evénement;Fréquence;Coût moyen;Ecart-type (I);Ecart-type (C);Exposition\n"
        "7;0,1;500;30;40;9000\n",
        "event_id,rate (%),mean,sd,exposure (EUR k)\n7,10,500,70,9\n",
        MELT,
    ],
)
def test_every_spelling_gives_the_same_event(read, text):
    row = read(text).to_frame().drop(columns="region", errors="ignore")
    assert row.to_numpy().tolist() == [[7, 0.1, 500, 70, 9000]]


def test_a_sample_type_can_be_picked(read):
    assert read(MELT, sample_type=1).mean.tolist() == [480]


def test_identifiers_and_groups_stay_as_written(read):
    elt = read("event_id,rate,mean,peril,line\n01,0.1,5,wind,home\n1,0.2,5,hail,motor\n")
    assert elt.event_ids.tolist() == ["01", "1"]
    assert elt.group_labels == ["wind / home", "hail / motor"]


def test_an_empty_deviation_is_reported(read, caplog):
    assert read("id,rate,mean,sd,exp\n1,0.1,5,,\n2,0.1,5,1,9\n").sd.tolist() == [0, 1]
    assert "empty standard deviation as zero in elt.csv (row 2)" in caplog.text


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("id,rate,mean\n1,0.1,5\n2,-0.1,5\n", 'row 3, column "rate"'),
        ("id,rate,mean\n1,0.1,5\n2,,5\n", "row 3.*an annual rate"),
        ("id,rate,mean,exp\n1,0.1,5,9\n2,0.1,10,9\n", "row 3.*within the exposure"),
        ("id,rate,mean,region\n1,0.1,5,a\n1,0.2,5,b\n", "row 3: event 1 has the rate.*row 2"),
        ("id,rate,mean\n1,0.1,5\n1,0.1,5\n", "row 3: event 1 is already in row 2"),
        ("id,rate,mean,sd\n1,0.1,5,1\n", "needs the largest loss"),
        ("id,rate,mean\n1,200,5\n2,50,5\n", "return periods"),
        ("id,rate,mean\n1,0,5\n", "above zero"),
    ],
)
def test_bad_files_are_refused(read, text, message):
    with pytest.raises(InputError, match=f"elt.csv.*{message}"):
        read(text)


def test_us_hurricanes(reference_data):
    elt = read_elt(reference_data / "elt" / "UShurricane.csv.gz")
    assert elt.n_events == 32_060
    assert elt.total_rate == pytest.approx(6.892886, abs=5e-7)
    assert (elt.aal, elt.annual_sd) == pytest.approx((6_309_377.06, 5_116_657.73), abs=0.005)


def test_eltr_example_has_one_capped_row(reference_data, caplog):
    assert read_elt(reference_data / "elt" / "eltr_example_elt.csv").aal == pytest.approx(470)
    assert "row 5 (event 4)." in caplog.text


@pytest.mark.parametrize("sample_type", [1, 2])
def test_piwind_gives_the_average_loss_that_oasis_does(reference_data, sample_type):
    folder = reference_data / "elt"
    elt = read_elt(folder / "piwind_gul_S1_melt.csv", sample_type=sample_type, event_rate=0.001)
    oasis = pd.read_csv(folder / "piwind_gul_S1_palt.csv", index_col="SampleType")
    assert elt.aal == pytest.approx(oasis.loc[sample_type, "MeanLoss"], rel=1e-6)


@pytest.mark.parametrize(
    ("kind", "message"),
    [
        ("melt", "set event_rate"),
        ("ept", "EPT.*melt"),
        ("palt", "ALT.*melt"),
        ("splt", "PLT.*melt"),
    ],
)
def test_other_oasis_files_are_refused_with_a_remedy(reference_data, kind, message):
    with pytest.raises(InputError, match=message):
        read_elt(reference_data / "elt" / f"piwind_gul_S1_{kind}.csv")
