"""The unit of a column of money: understood, or named at the top of the report."""

import pytest

from catlib.errors import InputError
from catlib.io.elt import read_elt
from catlib.io.losses import read_losses
from catlib.io.past_events import read_past_events
from catlib.io.table import Column, read_table
from tests.support.files import caveats, refusal_of, write

UNITS = {
    1: "USD|XCD|J$|2024 US$|constant 2015 prices|gross, 100% share|€/m²|USD per year",
    1e3: "TEUR|T€|kSEK|tkr|USD 1000s|'000 US$|EC$'000|$1,000|in 1000 EUR|Tsd. €|x 1 000|USD000",
    1e5: "Rs lakh",
    1e6: "XCD m|2024 $m|J$m|A$m|NZ$m|C$m|AUD m|MSEK|2020 M€|m TTD|US$ MM|Mio. CHF|G$m|¥m|M$US|m"
    "|millions of 2019/20 BBD|FJD million, 2010 prices|10^6 USD|$000,000|U.S. $ millions"
    "|PHPm|TRY m|€2020m",
    1e7: "₹ crore",
    1e9: "JPY bn|Mrd. EUR|R$bn|$B|MdEUR|G€|US$ 2022 billions",
    1e12: "IDR trillion",
}


def amount(folder, header, title="", under="", name="loss"):
    path = write(folder, f"{title}\nid;{header}\na;5\nb;7\n{under}")
    columns = [Column(name, "money"), Column("cap", "money", required=False, allow_missing=True)]
    return read_table(path, [Column("id", "text"), *columns])[name][0]


@pytest.mark.parametrize(("unit", "scale"), [(u, s) for s in UNITS for u in UNITS[s].split("|")])
def test_any_currency_and_price_year_carries_a_multiple(tmp_path, caplog, unit, scale):
    assert amount(tmp_path, f"Loss ({unit})") == 5 * scale
    assert not caveats(caplog)


@pytest.mark.parametrize(
    "header",
    [
        *("loss_xcd_m", "Loss 2024 $m", "Loss in millions of AUD", "Loss, MSEK", "Loss USD (m)"),
        *("Loss ($m) (gross)", "Loss$m", "Loss - NZ$m", "Loss (gross)\n;USD m"),
        *("LossUSDm", "LossMillions"),
    ],
)
def test_the_unit_may_stand_anywhere_in_the_header(tmp_path, header):
    assert amount(tmp_path, header) == 5e6


@pytest.mark.parametrize("name", ["Zone M", "Zone B USD", "Kanton BERN", "Fin mars", "Loss std"])
def test_a_name_is_not_a_unit(tmp_path, name):
    assert amount(tmp_path, name, name=name) == 5


@pytest.mark.parametrize(
    "unit",
    [
        "Mäuse",
        "USD T",
        "10,000 yuan",
        "100 million yen",
        "over $1m",
        "B",
        "USD/sq ft",
        "万元",
        "Rm",
    ],
)
def test_what_is_not_understood_is_named(tmp_path, caplog, unit):
    assert amount(tmp_path, f"Loss ({unit})") == 5
    assert f'"{unit}" was not understood' in caveats(caplog)


@pytest.mark.parametrize("unit", ["G$", "R$ mil", "thousand million"])
def test_a_unit_with_two_meanings_is_named(tmp_path, caplog, unit):
    scale = amount(tmp_path, f"Loss ({unit})") / 5
    assert f"in units of {scale:,.0f}." in caveats(caplog)


@pytest.mark.parametrize(
    ("title", "scale"),
    [
        *(("Losses in 2024 XCD m", 1e6), ("All figures in J$'000", 1e3), (";millions", 1e6)),
        *(("Catalogue (1000 years)", 1), ("Claims over $1,000", 1), ("Plan B, USD", 1)),
        *(("In millions of quetzales", 1e6), ("In millions of Jamaican dollars", 1e6)),
    ],
)
def test_titles(tmp_path, caplog, title, scale):
    assert amount(tmp_path, "Loss", title) == 5 * scale
    assert not caveats(caplog)


@pytest.mark.parametrize(
    "where",
    [
        {"header": "Loss (USD);Cap", "title": "In millions"},
        {"header": "Loss", "title": "Once in millions of years"},
        {"header": "Loss", "under": "Note: amounts in millions"},
    ],
)
def test_a_multiple_that_was_not_applied_is_named(tmp_path, caplog, where):
    assert amount(tmp_path, **where) == 5
    assert "millions" in caveats(caplog)


def test_a_column_of_units_is_named(tmp_path, caplog):
    read_table(write(tmp_path, "loss,Unit\n5,USD m\n"), [Column("loss", "money")])
    assert '"USD m"' in caveats(caplog)


def test_a_lone_letter_and_a_column_of_currencies_are_named(tmp_path, caplog):
    assert read_losses(write(tmp_path, "year,Loss_M\n2001,5\n2002,7\n")).scale == 1
    assert '"Loss_M" was not understood' in caveats(caplog)
    read_losses(write(tmp_path, "Loss (USD),Currency\n5,USD\n700,JPY\n"))
    assert "JPY" not in caveats(caplog)
    read_losses(write(tmp_path, "Loss,Currency\n5,USD\n700,JPY\n"))
    assert "rows in JPY and USD" in caveats(caplog)


@pytest.mark.parametrize("unit", ["bps", "per 1,000 years", "x1000", "per century"])
def test_a_rate_with_a_multiple_is_refused(tmp_path, unit):
    path = write(tmp_path, f"id;Rate ({unit});Loss\n1;0.5;100\n")
    assert "events a year" in refusal_of(read_elt, path)


def test_two_kinds_of_dollar_are_two_currencies(tmp_path):
    columns = [Column("loss", "money")]
    assert len(read_table(write(tmp_path, "loss\nTT$5\n$6\n7 TTD\n"), columns)) == 3
    assert "JMD and USD" in refusal_of(read_table, write(tmp_path, "loss\nJ$5\nUS$6\n"), columns)


def test_every_reader_agrees(tmp_path):
    path = write(tmp_path, "year,Loss (2020 EC$m)\n2001,5\n2002,7\n")
    assert (
        read_past_events(path)["loss"].tolist() == read_losses(path).losses.tolist() == [5e6, 7e6]
    )
    assert read_losses(path).unit == "millions of XCD"


def test_a_title_that_no_other_column_takes_scales_a_bare_currency(tmp_path, caplog):
    path = write(tmp_path, "In millions\nyear,Loss (USD)\n2001,5\n2002,7\n")
    assert read_past_events(path)["loss"][0] == 5e6
    assert "multiplied by 1,000,000" in caveats(caplog)
    titled = read_losses(path)
    assert (titled.losses[0], titled.unit) == (5e6, "millions of USD")
    assert read_losses(path, loss_unit="USD").losses[0] == 5


@pytest.mark.parametrize("name", ["other_currency.csv", "price_year.csv"])
def test_the_cases(cases, name):
    assert read_elt(cases / "money_multiple_missed" / name).aal == pytest.approx(3_700_000)


def test_a_loss_column_under_any_name_has_its_unit_read(tmp_path, caplog):
    assert read_losses(write(tmp_path, "year,AUD m paid\n2001,5\n2002,7\n")).scale == 1e6
    read_losses(write(tmp_path, "year,Paid (Mäuse)\n2001,5\n2002,7\n"))
    assert "Mäuse" in caveats(caplog)


def test_millions_of_rand_do_not_pass_for_ringgit(tmp_path, caplog):
    assert amount(tmp_path, "Loss (RM)") == 5 and not caveats(caplog)
    assert amount(tmp_path, "Loss (Rm)") == 5 and '"Rm" was not understood' in caveats(caplog)


@pytest.mark.parametrize(
    ("table", "doubt"),
    [
        ("limit (USD m);retention\n50;20", '"retention" was taken as whole units'),
        ("limit (USD k);retention\n50000;20000", '"retention" was taken as whole units'),
        ("limit (USD m);retention (EUR m)\n50;20", "columns in EUR and USD"),
        ("limit (USD m);retention\n50;20000000", ""),
        ("limit (USD m);retention\n50;0", ""),
        ("limit (USD m);retention (USD)\n50;20", ""),
    ],
)
def test_columns_of_money_are_held_against_each_other(tmp_path, caplog, table, doubt):
    read_table(write(tmp_path, table), [Column("limit", "money"), Column("retention", "money")])
    assert doubt in caveats(caplog) and bool(caveats(caplog)) == bool(doubt)


def test_a_second_table_in_other_units_is_refused(tmp_path):
    path = write(tmp_path, "Year;Loss (USD m)\n2001;5\n2002;7\n\nYear;Loss (USD bn)\n2003;1\n")
    with pytest.raises(InputError, match="row 5: a second table"):
        read_losses(path)
