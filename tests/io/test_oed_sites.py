import numpy as np
import pytest

from catlib.errors import InputError
from catlib.io.sites import read_sites
from tests.support.files import caveats

PLACE = "LocNumber,Latitude,Longitude,BuildingTIV,OtherTIV,ContentsTIV,BITIV"


@pytest.fixture
def read(tmp_path):
    """Rows are a site's name and further cells. Each site is worth 800, 200, 500 and 500."""

    def read_rows(header, *rows):
        lines = [row.replace(",", ",18,-77,800,200,500,500,", 1) for row in rows]
        (tmp_path / "s.csv").write_text("\n".join([f"{PLACE},{header}", *lines]) + "\n")
        return read_sites(tmp_path / "s.csv", with_terms=True)

    return read_rows


def claim(sites, site=0):
    """For losses of 400 to the building, 100 to other structures, 200 and 100."""
    return sites.terms.claims(np.array([site]), np.array([[500.0, 200.0, 100.0]]))[0]


def test_the_case_of_perils_and_terms(cases, caplog):
    sites = read_sites(cases / "oed_perils_and_terms/sites.csv", with_terms=True)
    assert sites.name.tolist() == ["Miami", "Tokyo", "Manila"]
    assert sites.terms.attachment(sites.value).tolist() == [5.5e6, 12.5e6, 6e6]
    assert sites.terms.claims(np.arange(3), sites.values).tolist() == [5e6, 237.5e6, 114e6]
    assert "Nassau" in caveats(caplog)


@pytest.mark.parametrize("name", ["per_peril", "two_portfolios"])
@pytest.mark.parametrize("with_terms", [False, True])
def test_the_case_of_a_row_per_peril(cases, name, with_terms):
    sites = read_sites(cases / f"oed_row_per_peril/{name}.csv", with_terms=with_terms)
    assert (len(sites), sites.value.sum()) == (2, 1_500_000)


@pytest.mark.parametrize(
    ("header", "cells", "paid"),
    [
        ("LocDed6All,LocLimit6All", "0,", 800),
        ("LocDed6All", "50", 750),
        ("LocDed6All,LocDedType6All", "0.1,1", 720),
        ("LocDed6All,LocDedType6All", "0.1,2", 600),
        ("LocDed1Building,LocDedType1Building", "0.1,2", 720),
        ("LocDed2Other,LocDed4BI", "150,30", 670),
        ("LocDed5PD,LocDedType5PD", "0.1,2", 650),
        ("LocDed6All,LocDedType6All,LocMinDed6All", "0.01,1,40", 760),
        ("LocDed6All,LocDedType6All,LocMaxDed6All", "0.1,2,60", 740),
        ("LocDed6All,LocLimit6All", "100,650", 650),
        ("LocLimit6All,LocLimitType6All", "0.25,1", 200),
        ("LocLimit3Contents,LocLimitType3Contents", "0.1,2", 650),
        ("LocDed1Building,LocLimit5PD,LocDed6All", "100,550,25", 625),
        ("LocDed6All (thousands)", "0.05", 750),
        ("LocDed6All,LocParticipation,BIPOI,BIWaitingPeriod", "50,1.0,365,0", 750),
    ],
)
def test_terms_against_a_hand_calculation(read, caplog, header, cells, paid):
    assert claim(read(header, f"a,{cells}")) == pytest.approx(paid)
    assert caveats(caplog) == ""


@pytest.mark.parametrize(
    ("header", "cells", "paid", "named"),
    [
        ("LocDed6All,LocDedCode6All", "50,2", 800, "LocDed6All"),
        ("LocLimit6All,LocLimitCode6All", "50,1", 800, "LocLimit6All"),
        ("LocDed1Building,LocMinDed6All", "10,50", 790, "LocMinDed6All"),
        ("LocParticipation", "0.5", 800, "LocParticipation"),
        ("CondTag", "FL", 800, "CondTag"),
        ("deductible", "50", 800, "deductible"),
        ("LocDed6All", "0.5", 799.5, "needs LocDedType6All"),
        ("LocPerilsCovered", "Hurricane", 800, "not OED codes"),
    ],
)
def test_what_is_not_applied_stands_in_the_answer(read, caplog, header, cells, paid, named):
    assert claim(read(header, f"a,{cells}")) == paid
    assert named in caveats(caplog)


def test_groups_of_perils(read):
    perils = ["WTC", "ww1", "QQ1;WW2", "AA1", "", "WSS;WEC", "QQ1; OO1;", "XX1"]
    sites = read("LocPerilsCovered", *(f"s{i},{p}" for i, p in enumerate(perils)))
    assert sites.name.tolist() == ["s0", "s1", "s2", "s3", "s4"]


def test_only_the_wind_rows_terms_apply(read, caplog):
    rows = "a,AA1,QQ1,300", "b,AA1,OO1,70", "a,AA1,WW1,20", "c,QEQ,QEQ,9", "c,WTC,WTC,0"
    sites = read("LocPerilsCovered,LocPeril,LocDed6All", *rows)
    paid = {name: claim(sites, i) for i, name in enumerate(sites.name)}
    assert (paid, sites.value.sum(), caveats(caplog)) == ({"a": 780, "b": 800, "c": 800}, 6000, "")


def test_rival_wind_terms_are_named(read, caplog):
    assert claim(read("LocPeril,LocDed6All", "a,WTC,20", "a,WW1,30")) == 780
    assert "second set of wind terms is not applied: row 3" in caveats(caplog)


@pytest.mark.parametrize(
    ("header", "rows", "message"),
    [
        ("LocDed6All,LocDedType6All", ["a,5,2"], "a share up to 1"),
        ("LocDed6All,LocDedType6All", ["a,5,3"], "LocDedType6All"),
        ("LocLimit6All", ["a,-5"], "LocLimit6All"),
        ("LocPerilsCovered", ["a,QEQ"], "cyclone wind, found none"),
        ("LocPeril", ["a,WTC", "a,WTC"], "each site once"),
    ],
)
def test_refusals(read, header, rows, message):
    with pytest.raises(InputError, match=message):
        read(header, *rows)


def test_a_sites_rows_must_agree(tmp_path):
    header = "LocNumber,Latitude,Longitude,BuildingTIV,LocPeril\n"
    (tmp_path / "s.csv").write_text(header + "1,18,-77,0,WTC\n1,18,-77,5,QEQ\n")
    assert read_sites(tmp_path / "s.csv").value.tolist() == [5]
    (tmp_path / "s.csv").write_text(header + "1,18,-77,4,WTC\n1,18,-77,5,QEQ\n")
    with pytest.raises(InputError, match=r"row 3.*one value in all"):
        read_sites(tmp_path / "s.csv")
