import math

import pytest

from catlib.errors import InputError
from catlib.finance.quotes import quoted_programmes

LAYER = {"limit": 100, "retention": 50, "rate_on_line": 0.1}
QUOTA_SHARE = {"type": "quota_share", "share": 0.2, "premium": 5}


def quotes(*rows, perils=("wind", "flood")):
    return quoted_programmes({"A": rows}, perils)["A"]


def test_the_initial_premium_is_that_of_the_part_placed():
    assert quotes(LAYER | {"share": 0.9})[0].premium == pytest.approx(9)
    assert quotes(LAYER | {"share": 0.9, "premium": 9.01})[0].premium == 9.01
    assert math.isnan(quotes(LAYER | {"rate_on_line": None})[0].premium)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([LAYER, LAYER | {"retention": 140}], "'A': The layers 100 xs 50 and 100 xs 140 overlap"),
        ([LAYER, LAYER | {"perils": ["flood"]}], "overlap"),
        ([LAYER | {"perils": ["quake"]}], "Unknown peril 'quake': the loss table has wind, flood"),
        ([LAYER | {"perils": []}], "perils is empty"),
        ([QUOTA_SHARE, LAYER | {"rate_on_line": 12}], "treaty 2: rate_on_line is 12.*write 0.12"),
        ([LAYER | {"reinstatement_rate": 100}], "For 100% write 1"),
        ([LAYER | {"share": 0.5, "premium": 10}], "that of the part placed"),
        ([LAYER | {"share": 90}], "share must be"),
        ([{"limit": 100}], "retention is missing"),
        ([QUOTA_SHARE | {"premium": None}], "premium is missing"),
        ([QUOTA_SHARE | {"limit": 3}], "limit does not apply"),
        ([], "at least one programme"),
    ],
)
def test_bad_terms_are_refused(rows, message):
    with pytest.raises(InputError, match=message):
        quotes(*rows)


def test_layers_overlap_only_on_the_same_loss():
    assert len(quotes(LAYER | {"perils": ["Wind"]}, LAYER | {"perils": ["flood"]})) == 2
    assert len(quotes(LAYER, QUOTA_SHARE, LAYER)) == 3


def test_a_peril_needs_a_table_with_perils():
    with pytest.raises(InputError, match="no peril column"):
        quotes(LAYER | {"perils": ["wind"]}, perils=())
