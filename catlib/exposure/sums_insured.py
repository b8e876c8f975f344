"""Building and contents sums insured of home policies."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from catlib.errors import InputError
from catlib.exposure.policies import HOUSE, NON_OCCUPYING_OWNER, TENANT, gaps

_PLACE = ["department", "commune", "dwelling"]


def graded_cost(costs_per_m2: Sequence[float], shares: Sequence[float]) -> float:
    """The rebuilding cost per square metre, weighted by the share of homes in each grade."""
    if len(costs_per_m2) != len(shares):
        raise InputError(
            f"grade_shares has {len(shares)} grades and a list of costs has {len(costs_per_m2)}: "
            "give one cost for each grade."
        )
    if abs(sum(shares) - 1) > 0.011:
        raise InputError(f"grade_shares must add up to 1, not {sum(shares):g}.")
    return float(np.average(costs_per_m2, weights=shares))


@dataclass(frozen=True)
class RebuildingCosts:
    """General figures, and `local` ones that replace them where they exist.

    `local` has a row per `department`, `commune` (empty for the whole department) and `dwelling`,
    with `cost_per_m2` and `area_per_room_m2` (NaN if unknown).
    """

    house_cost_per_m2: float
    flat_cost_per_m2: float
    area_per_room_m2: float
    local: pd.DataFrame | None = None

    def lookup(self, policies: pd.DataFrame, column: str) -> pd.Series:
        """The commune's figure for each policy, else its department's, else NaN."""
        found = pd.Series(np.nan, index=policies.index)
        if self.local is not None:
            known = self.local.set_index(_PLACE)[column]
            for places in (policies[_PLACE], policies[_PLACE].assign(commune="")):
                figures = known.reindex(pd.MultiIndex.from_frame(places)).to_numpy()
                found = found.where(found.notna(), figures)
        return found


def value_policies(policies: pd.DataFrame, costs: RebuildingCosts) -> pd.DataFrame:
    """Policies without gaps, with `building_sum_insured`, `contents_sum_insured` and their sum."""
    house = policies["dwelling"].eq(HOUSE)
    cost = costs.lookup(policies, "cost_per_m2")
    cost = cost.where(
        cost.notna(), np.where(house, costs.house_cost_per_m2, costs.flat_cost_per_m2)
    )
    room_m2 = costs.lookup(policies, "area_per_room_m2").fillna(costs.area_per_room_m2)
    area_m2 = policies["floor_area_m2"].fillna(policies["rooms"] * room_m2)
    building = (area_m2 * cost).mask(policies["occupancy"].eq(TENANT), 0.0)
    contents = policies["contents"].mask(policies["occupancy"].eq(NON_OCCUPYING_OWNER), 0.0)
    return policies.assign(
        cost_per_m2=cost,
        building_sum_insured=building,
        contents_sum_insured=contents,
        sum_insured=building + contents,
    )


def complete_book(
    policies: pd.DataFrame, completion: pd.DataFrame, costs: RebuildingCosts
) -> pd.DataFrame:
    """Every policy valued, gaps filled from `completion`, with a flag for each imputed field."""
    book = pd.concat([policies.drop(completion.index), completion]).loc[policies.index]
    return value_policies(book, costs).join(gaps(policies).add_prefix("imputed_"))


def department_totals(
    policies: pd.DataFrame, completions: Iterable[pd.DataFrame], costs: RebuildingCosts
) -> pd.DataFrame:
    """The sum insured of each department (columns) under each completion (rows)."""
    departments = np.sort(policies["department"].unique())

    def totals(rows: pd.DataFrame) -> pd.Series:
        sums = value_policies(rows, costs).groupby("department")["sum_insured"].sum()
        return sums.reindex(departments, fill_value=0.0)

    certain = totals(policies[~gaps(policies).any(axis=1)])
    return pd.DataFrame([certain + totals(rows) for rows in completions]).reset_index(drop=True)
