"""The front page of a reports folder. Its links are relative, so the folder can be moved."""

import contextlib
from pathlib import Path
from typing import Any

from catlib.errors import InputError
from catlib.runner.store import readable_versions, write_whole
from catlib.runner.studies import Study, load_study, notebooks, shipped_notebooks


def write_index(reports: Path) -> Path:
    """The caller holds `locked(reports)`."""
    from catlib.templating import render  # Jinja is not needed by an up-to-date run.

    subjects: dict[str, list[Any]] = {}
    # A user's copy of a shipped notebook may be too old to know its place.
    known = notebooks() | shipped_notebooks()
    places = {folder: _place(known.get(folder.name)) for folder in sorted(reports.iterdir())}
    for folder in sorted(places, key=places.__getitem__):
        if stored := list(readable_versions(reports, folder.name)):
            pages = [*folder.glob("sweeps/*/index.html"), *folder.glob("diffs/*.html")]
            links = {_link_text(page): page.relative_to(reports).as_posix() for page in pages}
            study = (folder.name, stored[::-1], sorted(links.items()))
            subjects.setdefault(places[folder][1], []).append(study)
    return write_whole(reports / "index.html", render("index.html", subjects=subjects))


def _place(notebook: Path | None) -> tuple[float, str]:
    if notebook:
        with contextlib.suppress(InputError):
            study = load_study(notebook)
            return study.order, study.subject
    return Study.order, Study.subject


def _link_text(page: Path) -> str:
    if page.name == "index.html":
        return f"Sweep {page.parent.name}"
    return page.stem.replace("-", " against ")
