"""What every country study starts from: the storms, the index and the contract."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from catlib.country.built_in import built_in_event_set, simulated_storms_reaching, storms_reaching
from catlib.country.calibration import calibration_of
from catlib.country.contract import calibration_target, chosen_terms, cover_of, index_of
from catlib.country.settings import CountrySettings
from catlib.exposure.cells import Cells
from catlib.exposure.countries import ContractTerms, Country, load_country
from catlib.finance.calibration import Calibration, CalibrationTarget
from catlib.finance.parametric import ParametricCover, Price, exact_price
from catlib.hazard.event_set import EventSet
from catlib.hazard.tracks import Tracks
from catlib.io.catalogue import history_and_catalogue, read_history
from catlib.io.event_set import read_event_set
from catlib.io.table import ReadOptions
from catlib.losses.storm_years import StormYears, simulate_years
from catlib.losses.wind_index import WindIndex
from catlib.stats.arrays import FloatArray


@dataclass(frozen=True, eq=False)
class CountrySetup:
    """`events` is the set that is priced: `uncalibrated_events` times the calibration, if any.

    `real_storms` and `simulated_storms` are the tracks that reach the country; a user's event
    set has neither.
    """

    settings: CountrySettings
    country: Country
    terms: ContractTerms
    index: WindIndex
    cover: ParametricCover
    events: EventSet
    storm_index: FloatArray
    uncalibrated_events: EventSet
    calibration: Calibration | None
    real_storms: Tracks | None
    simulated_storms: Tracks | None

    @cached_property
    def price(self) -> Price:
        return exact_price(self.cover, self.events, self.storm_index)

    @cached_property
    def uncalibrated_price(self) -> Price:
        events = self.uncalibrated_events
        return exact_price(self.cover, events, self.index(events.wind_ms, events.station_weight))

    @property
    def target(self) -> CalibrationTarget | None:
        """The country's published contract and probabilities, whatever the user changed."""
        return calibration_target(self.country.terms)

    @property
    def is_built_in(self) -> bool:
        return self.settings.event_set is None

    @property
    def is_published_contract(self) -> bool:
        """Whether figures can be set beside the thesis'."""
        return self.target is not None and self.cover == self.target.cover

    @property
    def basis(self) -> str:
        """What the figures rest on, in a few words to put beside them."""
        if not self.is_built_in:
            return "supplied event set"
        return f"simulated storms, {'calibrated' if self.calibration else 'uncalibrated'}"

    @property
    def cells(self) -> Cells:
        """The event set's cells, numbered by position and weighted by exposure."""
        events = self.events
        return Cells(np.arange(events.n_cells), events.latitude, events.longitude, events.exposure)

    def simulate(self, n_years: int, seed: int) -> StormYears:
        """The same years in every study, for the same seed."""
        return simulate_years(self.events, n_years, np.random.default_rng(seed))


def set_up(settings: CountrySettings) -> CountrySetup:
    """Check the contract, then read or build the event set, and calibrate a built-in one."""
    country = load_country(settings.country)
    terms = chosen_terms(country.terms, settings)
    options = ReadOptions(settings.decimal_mark, settings.date_order)
    real = simulated = calibration = None
    if settings.event_set is not None:
        events = uncalibrated = read_event_set(settings.event_set, options, settings.wind_unit)
    else:
        history, simulated = _history_and_simulated(country, settings, options)
        real = storms_reaching(country, history)
        events = uncalibrated = built_in_event_set(country, simulated, history)
        if settings.calibrate and (target := calibration_target(country.terms)):
            calibration = calibration_of(uncalibrated, target)
            events = uncalibrated.scaled(calibration.wind_factor, calibration.frequency_factor)
    index = index_of(terms)
    storm_index = index(events.wind_ms, events.station_weight)
    return CountrySetup(
        settings=settings,
        country=country,
        terms=terms,
        index=index,
        cover=cover_of(terms, events, storm_index),
        events=events,
        storm_index=storm_index,
        uncalibrated_events=uncalibrated,
        calibration=calibration,
        real_storms=real,
        simulated_storms=simulated,
    )


def _history_and_simulated(
    country: Country, settings: CountrySettings, options: ReadOptions
) -> tuple[Tracks, Tracks]:
    """Every real storm, and the simulated ones that reach the country."""
    size = (settings.n_seasons, settings.catalogue_seed)
    span = (settings.first_season, settings.last_season)
    if settings.catalogue_file is not None:
        files = (settings.tracks_file, settings.catalogue_file)
        history, catalogue = history_and_catalogue(*files, *size, options, *span)
        return history, storms_reaching(country, catalogue)
    history = read_history(settings.tracks_file, options, *span)
    return history, simulated_storms_reaching(country, history, *size)
