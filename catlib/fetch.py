"""Downloading best tracks: the only part of catlib that uses a network."""

import filecmp
import gzip
import os
import re
import tempfile
import time
import zlib
from collections.abc import Callable
from datetime import UTC, datetime
from pathlib import Path

import requests
import urllib3

from catlib import __version__
from catlib.errors import InputError, RunError
from catlib.limits import MAX_FILE_BYTES, check_limit

_BASINS = ("NA", "EP", "WP", "NI", "SI", "SP")
_STORM_ID = re.compile(r"b?((al|ep|cp|wp|io|sh)\d\d(\d{4}))(?:\.dat)?")
_IBTRACS = (
    "https://www.ncei.noaa.gov/data/"
    "international-best-track-archive-for-climate-stewardship-ibtracs/v04r01/access/csv"
)
_NHC = "https://ftp.nhc.noaa.gov/atcf"
_NCAR = "https://hurricanes.ral.ucar.edu/repository/data/bdecks_open"
_TRACKS_START = re.compile(rb"\s*(SID,|[A-Z]{2}, *\d+, *\d{10},)")
_SILENCE_S = 30.0


class _NotThereError(RunError):
    """The server answered, and has no such file."""


def fetch(
    name: str,
    folder: Path,
    timeout_s: float = 900.0,
    progress: Callable[[int, int], None] = lambda done, total: None,
) -> Path:
    """Save a basin's IBTrACS file or a storm's b-deck in `folder`, whole or not at all.

    A different file of the same name is kept beside it, with its date in its name.
    """
    addresses, deadline = _addresses(name), time.monotonic() + timeout_s
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder} is a file: give a folder to save the tracks in.")
    folder.mkdir(parents=True, exist_ok=True)
    failures: dict[str, RunError] = {}
    with tempfile.TemporaryDirectory(prefix=".fetch-", dir=folder) as scratch:
        for address in addresses:
            draft = Path(scratch, address.rpartition("/")[2])
            try:
                _download(address, draft, deadline, progress)
                _check(draft)
            except RunError as error:
                failures[address] = error
            else:
                return _keep(draft, folder / draft.name)
    tried = "".join(f"\n  {address} ({error})" for address, error in failures.items())
    if all(isinstance(error, _NotThereError) for error in failures.values()):
        raise InputError(f"No track file was found for {name}. Is the name right?{tried}")
    raise RunError(
        f"Could not fetch {name}. Download it by hand, from the first of these addresses that "
        f"has it, and give the file as tracks_file:{tried}"
    )


def _addresses(name: str) -> list[str]:
    """Where to look, in order. `CATLIB_FETCH_URL` names one folder that stands for them all."""
    if name.upper() in _BASINS:
        found = [f"{_IBTRACS}/ibtracs.{name.upper()}.list.v04r01.csv"]
    elif storm := _STORM_ID.fullmatch(name.lower()):
        file, ocean, year = f"b{storm[1]}.dat", storm[2], storm[3]
        at_nhc = [f"{_NHC}/btk/{file}", f"{_NHC}/archive/{year}/{file}.gz"]
        found = [*at_nhc * (ocean in ("al", "ep", "cp")), f"{_NCAR}/{year}/{file}"]
    else:
        raise InputError(
            f"Cannot fetch {name!r}. Give a basin ({', '.join(_BASINS)}), or a storm's id such as "
            "al132025: al, ep, cp, wp, io or sh, then its number and its year."
        )
    if mirror := os.environ.get("CATLIB_FETCH_URL"):
        found = [f"{mirror.rstrip('/')}/{address.rpartition('/')[2]}" for address in found]
    return list(dict.fromkeys(found))


def _download(
    address: str, draft: Path, deadline: float, progress: Callable[[int, int], None]
) -> None:
    def seconds_left() -> float:
        if (left := deadline - time.monotonic()) <= 0:
            raise RunError("out of time: see --timeout")
        return left

    agent, wait_s = {"User-Agent": f"catlib/{__version__}"}, min(seconds_left(), _SILENCE_S)
    try:
        with requests.get(address, headers=agent, stream=True, timeout=wait_s) as reply:
            if reply.status_code != 200:
                failure = _NotThereError if reply.status_code == 404 else RunError
                raise failure(f"HTTP {reply.status_code}")
            with draft.open("wb") as file:
                # `read1` returns what has come, so that a trickle cannot outlast the deadline.
                while piece := reply.raw.read1(2**18, decode_content=True):
                    seconds_left()
                    file.write(piece)
                    check_limit(f"bytes in {draft.name}", file.tell(), MAX_FILE_BYTES)
                    if remaining := reply.raw.length_remaining:
                        progress(reply.raw.tell(), reply.raw.tell() + remaining)
    except (requests.Timeout, urllib3.exceptions.TimeoutError) as error:
        raise RunError("no answer in time") from error
    except requests.exceptions.SSLError as error:
        raise RunError("its certificate could not be checked") from error
    except requests.RequestException as error:
        raise RunError("no connection") from error
    except urllib3.exceptions.HTTPError as error:
        raise RunError("cut short") from error


def _check(draft: Path) -> None:
    """A hotel's sign-in page also comes with status 200."""
    with draft.open("rb") as file:
        start = file.read(100)
    if start.startswith(b"\x1f\x8b"):
        try:
            with gzip.open(draft) as unpacked:
                start = unpacked.read(2**24)
        except (OSError, EOFError, zlib.error) as error:
            raise RunError("cut short") from error
    if not _TRACKS_START.match(start):
        raise RunError("what came is not a track file")


def _keep(draft: Path, path: Path) -> Path:
    if path.exists() and not filecmp.cmp(draft, path, shallow=False):
        # Stored reports were made from it, and cannot be run again without it.
        saved = datetime.fromtimestamp(path.stat().st_mtime, UTC)
        path.replace(path.with_stem(f"{path.stem}.{saved:%Y%m%dT%H%M%S.%f}"))
    return draft.replace(path)
