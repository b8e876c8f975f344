import numpy as np
import pytest

from catlib.errors import InputError
from catlib.exposure.countries import load_country, member_names


@pytest.mark.parametrize(
    ("typed", "name"),
    [
        (" JAMAÏQUE ", "Jamaica"),
        ("haïti", "Haiti"),
        ("St. Lucia", "Saint Lucia"),
        ("The Bahamas", "Bahamas"),
        ("trinidad & tobago", "Trinidad and Tobago"),
        ("saint_kitts_and_nevis", "Saint Kitts and Nevis"),
        ("ky", "Cayman Islands"),
    ],
)
def test_names_are_forgiving(typed, name):
    assert load_country(typed).name == name


@pytest.mark.parametrize("typed", ["Dominican Republic", "", "Saint"])
def test_an_unknown_name_lists_the_members(typed):
    with pytest.raises(InputError, match=r"Anguilla, .*Dominica, .*Turks and Caicos"):
        load_country(typed)


def test_sixteen_limits_add_to_the_published_total():
    limits = [load_country(name).terms.coverage_limit for name in member_names()]
    assert (len(limits), sum(limits)) == (16, 620e6)


def test_jamaica_has_the_printed_contract():
    jamaica = load_country("Jamaica")
    terms = jamaica.terms
    assert (terms.attachment, terms.exhaustion) == (95_943, 3_632_980)
    assert terms.coverage_limit == 57_659_009
    assert jamaica.stations.weight.sum() == pytest.approx(0.999)
    assert jamaica.station_names[jamaica.stations.weight.argmax()] == "St Catherine"
    assert jamaica.assumptions == (jamaica.station_assumption,)


@pytest.mark.parametrize(
    ("name", "area_km2"), [("Jamaica", 10_991), ("Haiti", 27_750), ("Belize", 22_966)]
)
def test_the_grid_covers_the_official_area(name, area_km2):
    cell_km2 = (111.195 / 120) ** 2 * np.cos(np.radians(load_country(name).grid.latitude))
    assert cell_km2.sum() == pytest.approx(area_km2, rel=0.04)


@pytest.mark.parametrize("name", member_names())
def test_every_member_is_complete(name):
    country = load_country(name)
    stations, grid = country.stations, country.grid
    assert grid.weight.sum() == pytest.approx(country.population)
    assert 4 <= len(set(stations.cid)) == len(stations) == len(country.station_names) <= 14
    assert stations.weight.sum() == pytest.approx(1, abs=0.0011)
    assert (grid.latitude[grid.rows_of(stations.cid)] == stations.latitude).all()
    assert (country.terms.attachment is None) != (country.terms.attachment_years is None)
    assert all("assumed" in sentence for sentence in country.assumptions)


def test_one_caller_cannot_change_a_country_for_the_next():
    with pytest.raises(ValueError, match="read-only"):
        load_country("Jamaica").stations.weight[0] = 1
