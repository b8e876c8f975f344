"""Seasons simulated from a fitted model."""

import mmap
from collections.abc import Iterator
from dataclasses import astuple

import numpy as np

from catlib.errors import InputError
from catlib.hazard.catalogue.land import _blocks_with_land, land_levels
from catlib.hazard.catalogue.model import CycloneModel, Fields
from catlib.hazard.catalogue.structure import WindPressure
from catlib.hazard.catalogue.terms import STEP_H
from catlib.hazard.tracks import FIX_FIELDS, Tracks
from catlib.limits import MAX_SEASONS, check_limit
from catlib.stats.arrays import FloatArray
from catlib.threads import thread_map

CHUNK_SEASONS = 250
BLOCK_SEASONS = 10 * CHUNK_SEASONS
GENESIS_BOX_DEG = 1.0
GENESIS_DAYS = 7
_LARGE_COLUMN = 2**24

Packed = dict[str, np.ndarray]


def simulate(
    model: CycloneModel, n_seasons: int, rng: np.random.Generator, threads: int | None = None
) -> Tracks:
    """Seasons 1 to `n_seasons`. A longer run from the same seed starts with the same seasons."""
    return _tracks(_chunks(model, n_seasons, rng, threads), model.wind_pressure, threads=threads)


def simulate_blocks(
    model: CycloneModel, n_seasons: int, rng: np.random.Generator
) -> Iterator[Tracks]:
    """The seasons of `simulate`, a block at a time, for those who keep only some of the storms."""
    check_seasons(n_seasons)
    n_storms = 0
    for done in range(0, n_seasons, BLOCK_SEASONS):
        chunks = _chunks(model, min(BLOCK_SEASONS, n_seasons - done), rng)
        block = _tracks(chunks, model.wind_pressure, done + 1, n_storms + 1)
        n_storms += block.n_storms
        yield block


def simulate_packed(model: CycloneModel, n_seasons: int, rng: np.random.Generator) -> Packed:
    """The catalogue in a quarter of its size as `Tracks`, which is the form the cache keeps."""
    chunks = enumerate(_chunks(model, n_seasons, rng))
    packed = {f"{key}_{number}": array for number, chunk in chunks for key, array in chunk.items()}
    relation = astuple(model.wind_pressure) if model.wind_pressure else ()
    return packed | {"wind_pressure": np.array(relation)}


def unpack(packed: Packed) -> Tracks:
    chunks: dict[str, Packed] = {}
    for name, array in packed.items():
        key, _, number = name.rpartition("_")
        if number.isdecimal():
            chunks.setdefault(number, {})[key] = array
    relation = packed["wind_pressure"].tolist()
    ordered = [chunks[number] for number in sorted(chunks, key=int)]
    return _tracks(ordered, WindPressure(*relation) if relation else None)


def _chunks(
    model: CycloneModel, n_seasons: int, rng: np.random.Generator, threads: int | None = None
) -> list[Packed]:
    check_seasons(n_seasons)
    sizes = np.diff([*range(0, n_seasons, CHUNK_SEASONS), n_seasons])
    table, land = np.hstack(model.fields), (land_levels(), _blocks_with_land())
    jobs = zip(sizes, rng.spawn(len(sizes)), strict=True)
    return thread_map(lambda job: _simulate_chunk(model, table, land, *job), jobs, threads)


def _tracks(
    chunks: list[Packed],
    wind_pressure: WindPressure | None,
    first_season: int = 1,
    first_storm: int = 1,
    threads: int | None = None,
) -> Tracks:
    """At full size the cost is that of fresh memory, so each chunk goes straight to its place."""
    counts, lengths = (np.concatenate([c[key] for c in chunks]) for key in ("counts", "lengths"))
    seasons, ids = first_season + np.arange(len(counts)), first_storm + np.arange(len(lengths))
    edges = np.cumsum([0] + [len(chunk["fixes"]) for chunk in chunks])
    known = {
        field: _empty_column(int(edges[-1])) for field in _fix_columns(chunks[0], wind_pressure)
    }

    def fill(number: int) -> None:
        for field, values in _fix_columns(chunks[number], wind_pressure).items():
            known[field][edges[number] : edges[number + 1]] = values

    thread_map(fill, range(len(chunks)), threads)
    return Tracks(
        storm_id=ids.astype(f"U{len(str(first_storm + len(ids)))}"),
        name=np.full(len(ids), ""),
        season=np.repeat(seasons, counts),
        offsets=np.concatenate([[0], np.cumsum(lengths)]),
        seasons=seasons,
        **dict.fromkeys(FIX_FIELDS, np.broadcast_to(np.nan, edges[-1])) | known,
    )


def _empty_column(size: int) -> FloatArray:
    """NumPy asks for huge pages, which a virtual machine is slow to find by the gigabyte."""
    if size < _LARGE_COLUMN:
        return np.empty(size)
    return np.frombuffer(mmap.mmap(-1, 8 * size, access=mmap.ACCESS_COPY), dtype=np.float64)


def _fix_columns(chunk: Packed, wind_pressure: WindPressure | None) -> dict[str, np.ndarray]:
    """A chunk's fixes, by field of `Tracks`. Fields that the model lacks are left out."""
    latitude, longitude, wind_ms = chunk["fixes"].T
    lengths = chunk["lengths"]
    origin_h = chunk["hour"] - (np.cumsum(lengths) - lengths) * STEP_H
    time_h = np.arange(len(wind_ms)) * STEP_H + np.repeat(origin_h, lengths)
    columns = {"time_h": time_h, "latitude": latitude, "longitude": longitude, "wind_ms": wind_ms}
    if wind_pressure:
        columns["pressure_hpa"] = wind_pressure.pressure_hpa(wind_ms)
    if "rmax_km" in chunk:
        columns["rmax_km"] = chunk["rmax_km"]
    return columns


def check_seasons(n_seasons: int) -> None:
    if n_seasons < 1:
        raise InputError(f"n_seasons must be at least 1, not {n_seasons}.")
    check_limit("seasons (n_seasons)", n_seasons, MAX_SEASONS)


def _simulate_chunk(
    model: CycloneModel,
    table: FloatArray,
    land: tuple[np.ndarray, np.ndarray],
    n_seasons: int,
    rng: np.random.Generator,
) -> Packed:
    from catlib.hazard.catalogue.kernel import MAX_FIXES, walk

    # Births are drawn for a whole chunk, so that a short last one uses the same numbers.
    birth_rng, walk_rng, radius_rng = rng.spawn(3)
    counts = model.counts.sample(CHUNK_SEASONS, birth_rng)
    genesis = _draw_genesis(model, counts, birth_rng)[: counts[:n_seasons].sum()]
    lengths = np.empty(len(genesis), dtype=np.int64)
    room = np.empty((len(genesis) * MAX_FIXES, 3), dtype=np.float32)
    columns = Fields(*np.cumsum([0] + [field.shape[1] for field in model.fields[:-1]]))
    (mask, blocks), local = land, np.empty(table.shape[1])
    fields = table, columns, astuple(model.grid), model.errors
    n = walk(genesis, *fields, mask, walk_rng, local, lengths, room, blocks)
    fixes, hour = room[:n].copy(), genesis[:, 0].copy()
    chunk: Packed = {"counts": counts[:n_seasons], "hour": hour, "lengths": lengths, "fixes": fixes}
    if model.radii is not None:
        latitude, _, wind_ms = fixes.T.astype(np.float64)
        rmax_km = model.radii.sample(lengths, latitude, wind_ms, radius_rng)
        chunk["rmax_km"] = rmax_km.astype(np.float32)
    return chunk


def _draw_genesis(model: CycloneModel, counts: np.ndarray, rng: np.random.Generator) -> FloatArray:
    """Real first gales, each moved within a box and a fortnight; in date order by season."""
    genesis = model.genesis[rng.integers(len(model.genesis), size=counts.sum())]
    shift = rng.random((len(genesis), 3)) - 0.5
    genesis[:, :3] += shift * (2 * GENESIS_DAYS * 24, GENESIS_BOX_DEG, GENESIS_BOX_DEG)
    genesis[:, 0] = np.round(genesis[:, 0] / STEP_H) * STEP_H
    genesis[:, 2] = (genesis[:, 2] + 180) % 360 - 180
    return genesis[np.lexsort((genesis[:, 0], np.repeat(np.arange(len(counts)), counts)))]
