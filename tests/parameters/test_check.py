import pytest
from hypothesis import given
from hypothesis import strategies as st

from catlib.errors import InputError
from catlib.parameters.cell import Parameter, parse_parameters
from catlib.parameters.check import check_value


def check(annotation, value):
    return check_value(Parameter("x", annotation, None, ""), value)


@pytest.mark.parametrize(
    ("annotation", "value", "expected"),
    [
        ("int", "1e5", 100_000),
        ("int", "50_000", 50_000),
        ("int", "50\u202f000", 50_000),
        ("int", "010", 10),
        ("int", 1e5, 100_000),
        ("Seed", "9007199254740993", 9007199254740993),
        ("float", "3", 3.0),
        ("float", "1.25E+8", 125e6),
        ("bool", "false", False),
        ("bool", "No", False),
        ("str", "1988", "1988"),
        ("str", "no", "no"),
        ("str", "[draft] Gilbert", "[draft] Gilbert"),
        ("InputFile | None", "null", None),
        ("DecimalMark", ",", ","),
        ("list[float]", "[1, 2e3]", [1.0, 2000.0]),
        ("dict[str, float] | None", "{gumbel: 2.5}", {"gumbel": 2.5}),
        ("list[TreatyTerms]", [{"limit": "4e8", "retention": 0}], [{"limit": 4e8, "retention": 0}]),
    ],
)
def test_values_take_their_parameters_type(annotation, value, expected):
    assert check(annotation, value) == expected
    assert type(check(annotation, value)) is type(expected)


@pytest.mark.parametrize(
    ("annotation", "value", "message"),
    [
        ("int", "1.5", "whole number"),
        ("int", "50,000", "whole number"),
        ("int", "true", "whole number"),
        ("float", "0,5", "decimal point"),
        ("float", "nan", "decimal point"),
        ("float", "1e999", "finite"),
        ("float", float("inf"), "finite"),
        ("float", "", "decimal point"),
        ("bool", "maybe", "true or false"),
        ("Probability", "99.5", "less than 1"),
        ("Years", "1e12", "10000000"),
        ("DateOrder", "ymd", "'dmy' or 'mdy'"),
        ("list[TreatyTerms]", "[{limit: 1, retension: 2}]", "item 1, retension is not a known key"),
        ("list[TreatyTerms]", "[{limit: 1}]", "retention is missing"),
        ("__import__('os')", "1", "cannot check"),
    ],
)
def test_wrong_values_are_refused_with_the_reason(annotation, value, message):
    with pytest.raises(InputError, match=message):
        check(annotation, value)


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_a_float_survives_being_written_as_text(value):
    assert check("float", repr(value)) == value


def test_a_cell_gives_defaults_and_comments_without_running():
    cell = 'a: str = "x # y"  # Beside\n# Above\nb: list[int] = [\n    1,\n]\nc: int = 1\n'
    found = [(p.name, p.default, p.description) for p in parse_parameters(cell).values()]
    assert found == [("a", "x # y", "Beside"), ("b", [1], "Above"), ("c", 1, "")]


@pytest.mark.parametrize("cell", ["a = 1", "a: int = f()", "a: int"])
def test_a_default_needs_a_type_and_a_plain_value(cell):
    with pytest.raises(InputError, match="needs a type"):
        parse_parameters(cell)
