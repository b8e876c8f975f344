"""Fills the gaps in policies from similar policies of the same department."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from catlib.errors import InputError
from catlib.exposure.policies import FLAT, HOUSE, NON_OCCUPYING_OWNER, OWNER, TENANT, gaps
from catlib.stats.arrays import BoolArray, IntArray

MIN_DONORS = 10
_ANY = 4  # The class of a policy whose class is unknown; known classes run from 0 to 3.


@dataclass(frozen=True)
class _Donors:
    """The rows that hold a valid value, pooled by department and class."""

    what: str
    rows: IntArray
    sizes: IntArray

    @classmethod
    def pool(cls, what: str, valid: BoolArray, department: IntArray, kind: IntArray) -> "_Donors":
        rows = np.flatnonzero(valid)
        keys = _pool_keys(department[rows], kind[rows])
        # An unknown department or class repeats a key, and a donor must not count twice.
        pairs = np.unique(keys * len(valid) + rows)
        sizes = np.bincount(pairs // len(valid), minlength=(department.max() + 1) * (_ANY + 1))
        return cls(what, pairs % len(valid), sizes)

    def draw(self, department: IntArray, kind: IntArray, rng: np.random.Generator) -> IntArray:
        """One donor for each recipient, from the narrowest pool that is large enough."""
        if len(kind) and not len(self.rows):
            raise InputError(f"No policy has a valid {self.what}, so it cannot be imputed.")
        keys = _pool_keys(department, kind)
        enough = self.sizes[keys] >= MIN_DONORS
        enough[-1] = True
        pool = keys[enough.argmax(axis=0), np.arange(len(kind))]
        start, size = (np.cumsum(self.sizes) - self.sizes)[pool], self.sizes[pool]
        # Approximate Bayesian bootstrap: each place in a pool is itself refilled at random, so
        # the spread of the draws includes not knowing the pool's true mix.
        _, first, place = np.unique(
            start + rng.integers(size), return_index=True, return_inverse=True
        )
        return self.rows[(start[first] + rng.integers(size[first]))[place]]


def _pool_keys(department: IntArray, kind: IntArray) -> IntArray:
    """Pools from narrow to wide. Department 0 is the whole book."""
    local = department * (_ANY + 1)
    return np.stack([local + kind, kind, local + _ANY, np.full_like(kind, _ANY)])


def imputations(
    policies: pd.DataFrame,
    rng: np.random.Generator,
    non_occupying_share: float = 0.03,
    default_to_owned_house: bool = False,
) -> Iterator[pd.DataFrame]:
    """Endless independent completions of the policies that have gaps, and of those alone.

    A policy that lacks both occupancy and dwelling type draws both, or with
    `default_to_owned_house` becomes an owner's house.
    """
    gap = gaps(policies)
    department = pd.factorize(policies["department"].replace("", None))[0] + 1
    owner = np.where(gap["occupancy"], _ANY, policies["occupancy"].ne(TENANT))
    house = np.where(gap["dwelling"], _ANY, policies["dwelling"].eq(HOUSE))
    kind = np.minimum(2 * owner + house, _ANY)
    has_contents = policies["contents"].notna() & policies["occupancy"].ne(NON_OCCUPYING_OWNER)
    dwellings = _Donors.pool("dwelling type", house != _ANY, department, owner)
    occupancies = _Donors.pool("occupancy", owner != _ANY, department, house)
    sizes = _Donors.pool("size (rooms or floor area)", ~gap["size"].to_numpy(), department, kind)
    contents = _Donors.pool("contents value", has_contents.to_numpy(), department, kind)

    rows = np.flatnonzero(gap.any(axis=1))
    where, lacks = department[rows], {name: gap[name].to_numpy()[rows] for name in gap}
    while True:
        owns, is_house, filled = owner[rows], house[rows], policies.iloc[rows].copy()
        if default_to_owned_house:
            neither = lacks["occupancy"] & lacks["dwelling"]
            owns[neither] = is_house[neither] = 1
        need = is_house == _ANY
        is_house[need] = house[dwellings.draw(where[need], owns[need], rng)]
        need = owns == _ANY
        owns[need] = owner[occupancies.draw(where[need], is_house[need], rng)]
        lets = rng.random(len(rows)) < non_occupying_share
        drawn = np.select([owns == 0, lets], [TENANT, NON_OCCUPYING_OWNER], OWNER)
        filled["occupancy"] = filled["occupancy"].mask(lacks["occupancy"], drawn)
        filled["dwelling"] = np.where(is_house == 1, HOUSE, FLAT)
        for donors, need, columns in (
            (sizes, lacks["size"], ["rooms", "floor_area_m2"]),
            (contents, lacks["contents"], ["contents"]),
        ):
            donor = donors.draw(where[need], (2 * owns + is_house)[need], rng)
            for column in columns:
                filled.loc[need, column] = policies[column].to_numpy()[donor]
        yield filled
