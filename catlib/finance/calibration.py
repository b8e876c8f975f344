"""Two factors that make an event set attach and exhaust a contract as often as stated."""

import math
from dataclasses import dataclass
from functools import cache

from scipy.optimize import brentq

from catlib.errors import InputError
from catlib.finance.parametric import ParametricCover, attachment_probability
from catlib.hazard.event_set import EventSet
from catlib.losses.wind_index import WindIndex

# Beyond these, the factors would replace the hazard model and no longer adjust it.
WIND_FACTOR_RANGE = (0.6, 1.6)
FREQUENCY_FACTOR_RANGE = (0.1, 10.0)
_LOG_FREQUENCY_SEARCH = 6.0


@dataclass(frozen=True)
class CalibrationTarget:
    """A contract, with the yearly chances that it pays at all and that it pays in full."""

    index: WindIndex
    cover: ParametricCover
    attachment_probability: float
    exhaustion_probability: float

    def __post_init__(self) -> None:
        if not 0 < self.exhaustion_probability < self.attachment_probability < 1:
            raise InputError(
                "Calibration needs 0 < exhaustion probability < attachment probability < 1."
            )


@dataclass(frozen=True)
class Calibration:
    """What every wind and every frequency is multiplied by."""

    wind_factor: float
    frequency_factor: float


def solve_calibration(events: EventSet, target: CalibrationTarget) -> Calibration:
    """The factors that meet both probabilities.

    At each wind factor the frequency is set to meet the attachment probability; the exhaustion
    probability then rises with the wind factor, so two bracketed searches are enough.
    """
    gaps = cache(lambda wind_factor: _exhaustion_gap(events, target, wind_factor))
    low, high = WIND_FACTOR_RANGE
    if gaps(low)[0] < 0 < gaps(high)[0]:
        wind_factor = float(brentq(lambda factor: gaps(factor)[0], low, high, xtol=1e-7))
        gap, frequency_factor = gaps(wind_factor)
        met = abs(gap) < 1e-3 * target.exhaustion_probability
        if met and FREQUENCY_FACTOR_RANGE[0] <= frequency_factor <= FREQUENCY_FACTOR_RANGE[1]:
            return Calibration(wind_factor, frequency_factor)
    raise InputError(
        f"These storms cannot be calibrated: no wind factor from {low:g} to {high:g} with a "
        f"frequency factor from {FREQUENCY_FACTOR_RANGE[0]:g} to {FREQUENCY_FACTOR_RANGE[1]:g} "
        f"gives the probabilities {target.attachment_probability:.1%} and "
        f"{target.exhaustion_probability:.1%}. Use more seasons, or set calibrate to false."
    )


def _exhaustion_gap(
    events: EventSet, target: CalibrationTarget, wind_factor: float
) -> tuple[float, float]:
    """Exhaustion probability less its target, and the frequency factor that attaches rightly."""
    cover = target.cover
    storm_index = target.index(events.wind_ms * wind_factor, events.station_weight)

    @cache
    def attachment_gap(log_factor: float) -> float:
        scaled = events.scaled(1.0, math.exp(log_factor))
        attaches = attachment_probability(cover, scaled, storm_index)
        return _cloglog(attaches) - _cloglog(target.attachment_probability)

    reach = _LOG_FREQUENCY_SEARCH
    if not attachment_gap(-reach) < 0 < attachment_gap(reach):
        return math.copysign(1.0, attachment_gap(reach)), math.nan
    factor = math.exp(brentq(attachment_gap, -reach, reach, xtol=1e-7))
    annual = events.scaled(1.0, factor).annual_total(storm_index, cover.exhaustion)
    return annual.at_least(cover.exhaustion) - target.exhaustion_probability, factor


def _cloglog(probability: float) -> float:
    """Nearly a straight line in the log of the frequency, so the search takes few steps."""
    return math.log(-math.log1p(-min(max(probability, 1e-12), 1 - 1e-12)))
