"""The members of a pool: where each measures the wind, and on what terms it is paid."""

from dataclasses import dataclass, replace

from catlib.exposure.cells import Cells
from catlib.exposure.countries import ContractTerms, load_country, member_names, standard_terms


@dataclass(frozen=True, eq=False)
class Member:
    """One policyholder. The flags say which of its inputs are catlib's assumptions."""

    name: str
    stations: Cells
    terms: ContractTerms
    limit_assumed: bool = False
    stations_assumed: bool = False


def bundled_member(name: str, attachment_years: float, exhaustion_years: float) -> Member:
    """A CCRIF member with its own limit and stations, and a contract set by return periods."""
    country = load_country(name)
    terms = replace(
        standard_terms(country.terms.coverage_limit),
        attachment_years=attachment_years,
        exhaustion_years=exhaustion_years,
    )
    limit_assumed = bool(country.contract_assumptions)
    return Member(country.name, country.stations, terms, limit_assumed, stations_assumed=True)


def ccrif_members(attachment_years: float, exhaustion_years: float) -> list[Member]:
    """The 16 members of 2013, all on the same two return periods."""
    return [bundled_member(name, attachment_years, exhaustion_years) for name in member_names()]
