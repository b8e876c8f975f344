"""What every country study tells its reader about the storms and the contract."""

from pathlib import Path

import numpy as np

from catlib.country.setup import CountrySetup
from catlib.formats import compact_money, counted, money, number, percent
from catlib.hazard.sphere import great_circle_km
from catlib.report.report import Report, plain

_FEW_STORMS = 30
_ABROAD_KM = 100.0
_LARGE_SHIFT = 0.25


def describe_setup(report: Report, setup: CountrySetup) -> None:
    """Say what is priced, record it, and list its sources, assumptions and limits."""
    _describe_contract(report, setup)
    if setup.is_built_in:
        _describe_built_in(report, setup)
        _describe_calibration(report, setup)
        _warn_of_calibration(report, setup)
    else:
        _describe_supplied(report, setup)
    paying = int(np.sum(setup.storm_index > setup.cover.attachment))
    if paying < _FEW_STORMS:
        report.warning(
            f"The event set holds {counted(paying, 'storm')} strong enough to pass the attachment "
            "alone. That is too few for a dependable price, or for dependable standard errors."
        )
    report.source(
        "The index, Jamaica's contract and the published figures (“the thesis”): F. Divardjian and "
        "M. Novakovic, *Étude d'une police d'assurance pour les risques de catastrophes naturelles "
        "dans les Caraïbes*, ENSAE and Institut des Actuaires, 2013."
    )
    report.limit(
        "The index follows the policy that the thesis describes. CCRIF's present policies pay on a "
        "modelled loss, so these figures are no quote for them."
    )
    report.limit("Only wind counts: rain, storm surge and landslides are left out.")


def _describe_contract(report: Report, setup: CountrySetup) -> None:
    cover, terms, name = setup.cover, setup.terms, setup.country.name
    origin = "This is the contract printed in the thesis."
    if not setup.is_published_contract:
        own = terms == setup.country.terms
        origin = "These terms are assumed." if own else "The terms were changed for this run."
    report.say(
        f"The cover for {name} starts to pay when the year's index passes "
        f"{_point(cover.attachment, terms.attachment_years)} and pays its limit of "
        f"{money(cover.limit)} at {_point(cover.exhaustion, terms.exhaustion_years)}. {origin}"
    )
    report.result("attachment", cover.attachment, "index points")
    report.result("exhaustion", cover.exhaustion, "index points")
    report.result("coverage_limit", cover.limit, "USD")
    for assumption in setup.country.contract_assumptions:
        report.assumption(assumption)
    if setup.target is None:
        report.warning(
            f"The thesis prints no contract for {name}. The index formula is Jamaica's, and any "
            "station or term not given for this run is assumed. Every amount is in proportion to "
            f"the limit of {compact_money(cover.limit)}."
        )
    if cover.attachment == 0 and terms.attachment_years:
        report.warning(
            f"Winds pass the index threshold less than once in {terms.attachment_years:g} years, "
            "so the cover attaches at an index of zero, and more rarely than was asked."
        )


def _point(points: float, years: float | None) -> str:
    return f"{points:,.0f} points" + (f" (its {years:g}-year level)" if years else "")


def _describe_built_in(report: Report, setup: CountrySetup) -> None:
    assert setup.real_storms is not None and setup.simulated_storms is not None
    events, real, settings = setup.uncalibrated_events, setup.real_storms, setup.settings
    span = f"{real.seasons[0]}–{real.seasons[-1]}"
    report.say(
        f"The storms are simulated. Of {setup.simulated_storms.n_seasons:,} seasons "
        f"{'in the saved catalogue' if settings.catalogue_file else 'fitted to the real tracks'}, "
        f"{counted(events.n_storms, 'storm')} bring tropical-storm force to {setup.country.name}: "
        f"{number(events.rates.sum())} a year, against {number(real.n_storms / real.n_seasons)} in "
        f"{span}. They are shared among {counted(events.n_climate_years, 'climate year')}, whose "
        "frequencies follow the real seasons' storm counts."
    )
    tracks = _file(settings.tracks_file) if settings.tracks_file else "NOAA IBTrACS, public domain"
    report.source(f"Best tracks of {span}: {tracks}.")
    if settings.catalogue_file:
        report.source(f"Simulated storms: the saved catalogue {_file(settings.catalogue_file)}.")
    report.source("Coasts: Natural Earth, public domain. Populated places: GeoNames, CC BY 4.0.")
    report.assumption(setup.country.station_assumption)
    report.assumption(
        "Winds are 1-minute sustained winds in open exposure, from the model of Boose, Serrano and "
        "Foster (2004), with no effect of terrain. The thesis gives no settings for its wind model."
    )
    report.limit(
        f"The catalogue stands on {counted(real.n_seasons, 'real season')} and assumes that their "
        "climate goes on. Standard errors measure simulation noise, not the error of that model."
    )


def _describe_calibration(report: Report, setup: CountrySetup) -> None:
    found, target = setup.calibration, setup.target
    report.result("wind_factor", found.wind_factor if found else 1.0, "ratio")
    report.result("frequency_factor", found.frequency_factor if found else 1.0, "ratio")
    if target is None:
        report.say(
            f"The storms are **not calibrated**: nothing is published for {setup.country.name} to "
            "calibrate them to, and Jamaica's factors belong to Jamaica's stations and contract."
        )
    elif found is None:
        report.say("The storms are **not calibrated**: they are used as the catalogue gives them.")
    else:
        report.say(
            "The storms are then **calibrated**: every wind is multiplied by "
            f"{found.wind_factor:.3f} and every frequency by {found.frequency_factor:.3f}, so "
            f"that the published contract pays in {percent(target.attachment_probability)} of "
            f"years and pays in full in {percent(target.exhaustion_probability)}, as in the "
            "thesis. Those two probabilities are inputs, and the factors stay the same when the "
            "contract is changed."
        )
        report.assumption(
            "The thesis' storms are private. Ours are calibrated to two of its probabilities, "
            "which do much to set the premium: agreement with its figures is no independent "
            "check."
        )


def _warn_of_calibration(report: Report, setup: CountrySetup) -> None:
    if (found := setup.calibration) is None:
        return
    before, after = setup.uncalibrated_price.pure_premium, setup.price.pure_premium
    if abs(after - before) > _LARGE_SHIFT * after:
        report.warning(
            "**These prices lean on the calibration.** Left as they are, the simulated storms "
            f"give the contract a pure premium of {compact_money(before)} a year. It becomes "
            f"{compact_money(after)} once their winds are multiplied by {found.wind_factor:.2f} "
            f"and their frequency by {found.frequency_factor:.2f}, to meet two probabilities "
            "printed in the thesis."
        )
    if setup.settings.has_own_tracks:
        report.warning(
            "The tracks chosen for this run were calibrated to the thesis' two probabilities, "
            "which cancels most of what sets them apart. Set `calibrate` to false to see their "
            "effect."
        )


def _describe_supplied(report: Report, setup: CountrySetup) -> None:
    events, folder = setup.events, _file(setup.settings.event_set or "")
    report.say(
        f"The event set {folder} is used as supplied, with no calibration: "
        f"{counted(events.n_storms, 'storm')} in "
        f"{counted(events.n_climate_years, 'climate year')}, {number(events.rates.sum())} a year "
        f"on average, with winds on {counted(events.n_cells, 'cell')} and "
        f"{counted(events.station_cell.size, 'station')}."
    )
    report.source(f"Storms, winds, cells and stations: the event set {folder}.")
    grid, at = setup.country.grid, events.station_cell
    near = grid.take(grid.nearest(events.latitude[at], events.longitude[at]))
    gaps = great_circle_km(events.latitude[at], events.longitude[at], near.latitude, near.longitude)
    if gaps.min() > _ABROAD_KM:
        report.warning(
            f"The event set's stations lie {gaps.min():,.0f} km or more from {setup.country.name}, "
            "whose name and default terms this report uses. Check `country` and the contract."
        )


def _file(path: str) -> str:
    return plain(Path(path).name)
