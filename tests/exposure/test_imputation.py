from itertools import islice

import numpy as np
import pandas as pd
import pytest

from catlib.errors import InputError
from catlib.exposure.imputation import imputations
from catlib.exposure.policies import gaps
from tests.support.portfolio import policies_of


def completions(parts, count=1, **settings):
    book = pd.concat(parts, ignore_index=True)
    return list(islice(imputations(book, np.random.default_rng(1), **settings), count))


def test_occupancy_follows_the_department_and_the_dwelling_type():
    (filled,) = completions(
        [
            policies_of(16_000),
            policies_of(4_000, occupancy="tenant"),
            policies_of(9_000, occupancy="tenant", dwelling="flat"),
            policies_of(9_000, occupancy="tenant", department="02"),
            policies_of(20_000, occupancy=""),
        ]
    )
    shares = filled["occupancy"].value_counts(normalize=True)
    assert shares["tenant"] == pytest.approx(0.2, abs=0.015)
    assert shares["non-occupying owner"] == pytest.approx(0.03 * 0.8, abs=0.004)


def test_dwelling_size_and_contents_come_from_like_policies():
    flat = {"occupancy": "tenant", "dwelling": "flat", "rooms": 2.0, "contents": 500.0}
    blank = {"dwelling": "", "rooms": np.nan, "contents": np.nan}
    (filled,) = completions(
        [policies_of(50), policies_of(50, **flat), policies_of(30, **flat | blank)]
    )
    assert filled[list(flat)].drop_duplicates().to_dict("records") == [flat]


@pytest.mark.parametrize("department", ["02", ""])
def test_a_small_or_unknown_department_borrows_from_the_book(department):
    own = policies_of(1, department=department, rooms=9.0)
    (filled,) = completions(
        [policies_of(500), own, policies_of(200, department=department, rooms=np.nan)]
    )
    assert filled["rooms"].mean() < 4.2


def test_the_thesis_default():
    parts = [
        policies_of(50, occupancy="tenant", dwelling="flat"),
        policies_of(9, occupancy="", dwelling=""),
    ]
    (filled,) = completions(parts, default_to_owned_house=True, non_occupying_share=0)
    assert set(filled["occupancy"] + " " + filled["dwelling"]) == {"owner house"}
    assert not gaps(filled).any(axis=None)


def test_the_spread_includes_not_knowing_the_mix():
    parts = [policies_of(20), policies_of(20, occupancy="tenant"), policies_of(400, occupancy="")]
    tenants = [filled["occupancy"].eq("tenant").sum() for filled in completions(parts, 150)]
    assert np.var(tenants) == pytest.approx(400 * 0.25 * (1 + 399 / 40), rel=0.35)


def test_a_field_that_no_policy_has_is_refused():
    with pytest.raises(InputError, match="valid contents"):
        completions([policies_of(20, contents=np.nan)])
