"""The front page of a reports folder. Its links are relative, so the folder can be moved."""

from pathlib import Path

from catlib.runner.store import readable_versions, write_whole


def write_index(reports: Path) -> Path:
    """The caller holds `locked(reports)`."""
    from catlib.templating import render  # Jinja is not needed by an up-to-date run.

    studies = []
    for folder in sorted(reports.iterdir()):
        if stored := list(readable_versions(reports, folder.name)):
            pages = [*folder.glob("sweeps/*/index.html"), *folder.glob("diffs/*.html")]
            links = {_link_text(page): page.relative_to(reports).as_posix() for page in pages}
            studies.append((folder.name, stored[::-1], sorted(links.items())))
    return write_whole(reports / "index.html", render("index.html", studies=studies))


def _link_text(page: Path) -> str:
    if page.name == "index.html":
        return f"Sweep {page.parent.name}"
    return page.stem.replace("-", " against ")
