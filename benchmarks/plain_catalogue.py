"""The catalogue model as a plain Python loop, one storm and one step at a time.

It shares the fitted coefficients and the random stream with the compiled simulation, but none of
its code, so the two must give the same storms. It is also the benchmark's baseline.
"""

import math

import numpy as np

from catlib.data.geography import MASK_CELLS_PER_DEGREE
from catlib.hazard.catalogue.land import land_levels
from catlib.hazard.catalogue.model import CycloneModel

KNOT = 1852 / 3600
Fix = tuple[float, float, float, float]


def plain_catalogue(
    model: CycloneModel, n_seasons: int, rng: np.random.Generator
) -> list[list[list[Fix]]]:
    """Seasons of storms of fixes, each of them (hour, latitude, longitude, wind in m/s)."""
    table, seasons = np.hstack(model.fields), []
    for chunk in rng.spawn(math.ceil(n_seasons / 250)):
        births, steps = chunk.spawn(2)
        counts = model.counts.sample(250, births)
        donors = iter(births.integers(len(model.genesis), size=counts.sum()))
        for count in counts[: n_seasons - len(seasons)]:
            starts = [_start(model.genesis[next(donors)].tolist(), births) for _ in range(count)]
            starts.sort(key=lambda start: start[0])
            seasons.append([_storm(model, table, start, steps) for start in starts])
    return seasons


def _start(donor: list[float], rng: np.random.Generator) -> list[float]:
    hour = 6 * round((donor[0] + (rng.random() - 0.5) * 14 * 24) / 6)
    lat, lon = donor[1] + (rng.random() - 0.5), donor[2] + (rng.random() - 0.5)
    return [hour, lat, (lon + 180) % 360 - 180, *donor[3:]]


def _storm(
    model: CycloneModel, table: np.ndarray, start: list[float], rng: np.random.Generator
) -> list[Fix]:
    hour, lat, lon, u, v, u0, v0, wind, trend, trend0, peak, was_land, age, winter, spring = start
    motion_errors, wind_errors, pools = model.errors
    mask, fixes = land_levels(), []
    while len(fixes) < 160:
        fixes.append((hour, lat, lon, wind))
        if (c := _coefficients(model, table, lat, lon)) is None:
            break
        s = (wind - 30) / 15
        weak, major, young = min(s + 0.7, 0), max(s - 1, 0), 1 / (1 + age)
        terms = [1, s, weak, min(max(trend, -5), 5), was_land, young, max(s, 0), min(s + 1, 0)]
        if rng.random() < 1 / (1 + math.exp(-_dot(c["ending"], terms))):
            break

        terms, size = [1, u, v, u - u0, v - v0, s, winter, spring], [1, s, math.hypot(u, v)]
        east_error, north_error = motion_errors[int(rng.random() * len(motion_errors))].tolist()
        east = u + _dot(c["east"], terms) + east_error * max(_dot(c["east_spread"], size), 0.25)
        north = v + _dot(c["north"], terms) + north_error * max(_dot(c["north_spread"], size), 0.25)
        if not 1 < math.copysign(1, lat) * (lat + north) < 85 or abs(east) >= 90:
            break
        hourly = [(lat + north * k / 12, lon + east * k / 12) for k in range(1, 12, 2)]
        land = sum(_ashore(mask, *point) for point in hourly) / (6 * 255)

        sea, rise, excess = 1 - land, max(trend, 0), (wind - 26.7 * KNOT) / 15
        terms = [1, s, major, weak, max(s - 2.2, 0), winter * excess, spring * excess]
        terms += [sea * trend, sea * rise, sea * trend * s, rise * major, max(trend - 5, 0)]
        terms += [sea * trend0, trend0 * s]
        terms += [min(peak - wind, 15), max(peak - 33, 0), max(peak - 55, 0), young]
        terms += [land, land * excess, land * trend, was_land * excess, was_land * trend]
        regime = 6 if land > 0.4 else (trend > -2.5 * KNOT) + (trend > 2.5 * KNOT) + 3 * (u > 0)
        first, count = pools[regime, min(int(wind), 120)].tolist()
        error = wind_errors.item(first + int(rng.random() * count))
        spread = max(_dot(c["wind_spread"], [1, s, major, rise]), 0.25)
        decay = max(wind - 26.7 * KNOT, 0) * (1 - math.exp(-0.095 * 6 * land))
        new_wind = wind - decay + _dot(c["wind"], terms) + error * spread
        new_wind = max(min(new_wind, c["potential_ms"][0]), 5.0)

        hour, lat, lon, age = hour + 6, lat + north, lon + east, age + 1
        u0, v0, u, v, was_land = u, v, east, north, land
        trend0, trend, wind, peak = trend, new_wind - wind, new_wind, max(peak, new_wind)
    return fixes


def _coefficients(
    model: CycloneModel, table: np.ndarray, lat: float, lon: float
) -> dict[str, list[float]] | None:
    grid = model.grid
    row, y = divmod((lat - grid.south) / grid.spacing_deg, 1)
    column, x = divmod((lon - grid.west) % 360 / grid.spacing_deg, 1)
    if not 0 <= row < grid.n_rows - 1 or column >= grid.n_columns - 1 or abs(lat) >= 85:
        return None
    node = int(column * grid.n_rows + row)
    corners = table[[node, node + 1, node + grid.n_rows, node + grid.n_rows + 1]]
    values = np.dot([(1 - x) * (1 - y), (1 - x) * y, x * (1 - y), x * y], corners).tolist()
    named, start = {}, 0
    for name, field in zip(model.fields._fields, model.fields, strict=True):
        named[name] = values[start : start + field.shape[1]]
        start += field.shape[1]
    return named


def _ashore(mask: np.ndarray, lat: float, lon: float) -> int:
    row, column = (lat + 90) * MASK_CELLS_PER_DEGREE, (lon + 180) % 360 * MASK_CELLS_PER_DEGREE
    return mask.item(int(row), int(column))


def _dot(coefficients: list[float], terms: list[float]) -> float:
    return sum(a * b for a, b in zip(coefficients, terms, strict=True))
