"""The reports folder. A version appears whole or not at all, and never changes afterwards."""

import contextlib
import functools
import json
import re
import shutil
import time
import uuid
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import yaml
from filelock import FileLock

from catlib.digests import _has_digest
from catlib.errors import InputError, RunError

FORMAT = 1

_VERSION_NAME = re.compile(r"v\d{4,}")
_MANIFEST_KEYS = {"study", "title", "question", "time", "fingerprint", "headlines", "outputs"}
_DESKTOP_LITTER = {"Thumbs.db", "desktop.ini"}
_PAUSES_S = (0.05, 0.2, 0.5, 1, 2, 4, 8)


@dataclass(frozen=True)
class Version:
    folder: Path

    @property
    def name(self) -> str:
        return self.folder.name

    @property
    def report(self) -> Path:
        return self.folder / "report.html"

    @functools.cached_property
    def manifest(self) -> dict[str, Any]:
        manifest = read_stamped(self.folder / "manifest.json")
        if missing := _MANIFEST_KEYS - manifest.keys():
            raise InputError(f"{self.folder / 'manifest.json'} lacks {', '.join(sorted(missing))}.")
        return manifest

    @functools.cached_property
    def results(self) -> dict[str, dict[str, Any]]:
        return dict(read_stamped(self.folder / "results.json").get("results", {}))

    @functools.cached_property
    def parameters(self) -> dict[str, Any]:
        try:
            return dict(yaml.safe_load((self.folder / "params.yaml").read_bytes()))
        except (OSError, yaml.YAMLError, TypeError, ValueError):
            raise InputError(f"{self.folder / 'params.yaml'} is missing or damaged.") from None

    def damage(self) -> list[str]:
        """The files that are missing or no longer match the manifest."""
        present = self._files()
        return [
            f"{name} has changed" if name in present else f"{name} is missing"
            for name, digest in self.manifest["outputs"].items()
            if name not in present or not _has_digest(present[name], digest)
        ]

    def additions(self) -> list[str]:
        """The files that the manifest does not list, but for those that desktops leave about."""
        extra = self._files().keys() - self.manifest["outputs"].keys() - {"manifest.json"}
        hidden = re.compile(r"(^|/)[.~]")
        return sorted(
            n for n in extra if not hidden.search(n) and Path(n).name not in _DESKTOP_LITTER
        )

    def _files(self) -> dict[str, Path]:
        files = (path for path in self.folder.rglob("*") if path.is_file())
        return {path.relative_to(self.folder).as_posix(): path for path in files}


def versions(reports: Path, study: str) -> list[Version]:
    """A study's versions, oldest first."""
    folders = (reports / study).iterdir() if (reports / study).is_dir() else []
    named = [folder for folder in folders if _VERSION_NAME.fullmatch(folder.name)]
    return [Version(folder) for folder in sorted(named, key=lambda folder: int(folder.name[1:]))]


def readable_versions(reports: Path, study: str) -> Iterator[Version]:
    for version in versions(reports, study):
        with contextlib.suppress(InputError):
            if version.manifest:
                yield version


def find_match(reports: Path, study: str, fingerprint: str) -> Version | None:
    """The newest undamaged version with the same parameters, inputs and code."""
    same = [
        v for v in readable_versions(reports, study) if v.manifest["fingerprint"] == fingerprint
    ]
    return next((version for version in reversed(same) if not version.damage()), None)


def publish(reports: Path, study: str, files: Mapping[str, bytes]) -> Version:
    """Store `files` as the study's next version. The caller holds `locked(reports)`."""
    for abandoned in reports.glob(".draft*"):
        shutil.rmtree(abandoned, ignore_errors=True)
    draft = reports / f".draft-{uuid.uuid4().hex[:8]}"
    try:
        _write_all(draft, files)
        number = max((int(version.name[1:]) for version in versions(reports, study)), default=0)
        (reports / study).mkdir(exist_ok=True)
        try:
            return Version(_patiently(draft.rename, reports / study / f"v{number + 1:04d}"))
        except PermissionError:
            _write_all(kept := reports / study / draft.name.replace(".draft", "unfiled"), files)
            raise RunError(f"Another program holds the new version, so it is in {kept}.") from None
    finally:
        shutil.rmtree(draft, ignore_errors=True)


def _write_all(folder: Path, files: Mapping[str, bytes]) -> None:
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)


def _patiently(move: Callable[[Path], Path], target: Path) -> Path:
    """On Windows, virus scanners and file syncing hold new files for a moment."""
    for pause in _PAUSES_S:
        with contextlib.suppress(PermissionError):
            return move(target)
        time.sleep(pause)
    return move(target)


@contextlib.contextmanager
def locked(reports: Path) -> Iterator[None]:
    """Sole use of the reports folder. The system frees the lock if its holder is killed."""
    lock = FileLock(reports / ".lock")
    try:
        reports.mkdir(parents=True, exist_ok=True)
        lock.acquire()
    except OSError as error:
        raise InputError(f"Cannot write reports in {reports}: {error.strerror}.") from None
    try:
        yield
    finally:
        lock.release()


def check_writable(reports: Path) -> None:
    """Refuse an unusable folder before the work, not after it."""
    with locked(reports):
        pass


def write_whole(path: Path, text: str) -> Path:
    """Replace a page in one step, so that a reader never sees half of it."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{uuid.uuid4().hex}")
    try:
        draft.write_text(text, encoding="utf-8")
        return _patiently(draft.replace, path)
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()


def json_bytes(content: Any) -> bytes:
    return (json.dumps(content, indent=2, allow_nan=False) + "\n").encode()


def read_stamped(path: Path) -> dict[str, Any]:
    """A JSON file of ours, in a format that this release knows."""
    try:
        content = json.loads(path.read_bytes())
        is_newer = content["format"] > FORMAT
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from None
    except (ValueError, KeyError, TypeError):
        raise InputError(f"{path} is damaged.") from None
    if is_newer:
        raise InputError(f"{path} has format {content['format']}: it needs a newer catlib.")
    return dict(content)
