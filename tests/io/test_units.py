import pytest

from catlib.io.units import money_scale, money_scale_in, to_metres_per_second, wind_unit_in
from tests.support.files import refusal_of


@pytest.mark.parametrize(
    ("speed", "unit"), [(50, "m/s"), (180, "km/h"), (97.19222, "kt"), (111.84681, "mph")]
)
def test_wind_speeds(speed, unit):
    assert to_metres_per_second(speed, unit) == pytest.approx(50, rel=1e-6)


def test_an_unknown_wind_unit_is_refused():
    assert "wind_unit" in refusal_of(to_metres_per_second, 1.0, "beaufort")


@pytest.mark.parametrize(
    ("text", "unit"),
    [
        *(("wind_kmh", "km/h"), ("Vent en nœuds", "kt"), ("m s-1", "m/s"), ("MPH", "mph")),
        *(("storms", None), ("kt or m/s", None)),
    ],
)
def test_wind_units_in_text(text, unit):
    assert wind_unit_in(text) == unit


@pytest.mark.parametrize(
    ("text", "scale"),
    [
        *((text, 1e3) for text in ("k€", "kEUR", "$000", "£'000", "x1000", "en milliers", "000")),
        *(
            (text, 1e6)
            for text in ("M€", "USD m", "$mm", "MUSD", "in millions of dollars", "DKK m")
        ),
        *((text, 1e9) for text in ("Md€", "$bn", "milliards d'euros")),
        *((text, None) for text in ("USD", "2000 USD", "EUR/m2", "€/m²", "USD 2000", "km")),
        *((text, None) for text in ("Billion-Dollar Disasters", "over 1 million", "over $1m")),
    ],
)
def test_money_scales(text, scale):
    assert money_scale_in(text) == scale


@pytest.mark.parametrize(
    ("title", "scale"),
    [
        ("Cost values are in millions of dollars", 1e6),
        ("Sinistres (k€)", 1e3),
        ("Unit: USD m", 1e6),
        ("Millions of dollars", 1e6),
        ("Sinistres de plus de 5 M€", 1),
        ("Billion Dollar Disasters", 1),
        ("Thousand Islands portfolio", 1),
        ("Losses in 2020, above 1 million", 1),
        ("Events drawn from millions of years", 1),
    ],
)
def test_only_a_title_that_states_a_unit_scales_money(title, scale):
    assert money_scale("", [title]) == scale
