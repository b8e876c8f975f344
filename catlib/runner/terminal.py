"""Progress and figures for the terminal. Standard output is kept for paths and findings."""

import codecs
import contextlib
import io
import re
import sys
from collections.abc import Callable, Iterator, Sequence

import click

from catlib.runner.store import Version

_CONTROL_CHARACTERS = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")
_PLAIN_SIGNS = {"−": "-", "≥": ">=", "≤": "<=", "∞": "inf"}


def _survive_narrow_encodings() -> None:
    """A Windows pipe is cp1252, which has no true minus sign and few letters."""

    def plainly(error: UnicodeError) -> tuple[str, int]:
        assert isinstance(error, UnicodeEncodeError)
        letter = error.object[error.start]
        return _PLAIN_SIGNS.get(letter, ascii(letter)[1:-1]), error.start + 1

    codecs.register_error("catlib-plainly", plainly)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper) and not stream.encoding.lower().startswith("utf"):
            stream.reconfigure(errors="catlib-plainly")


def tell(message: str) -> None:
    click.echo(_CONTROL_CHARACTERS.sub("?", message), err=True)


def tell_headlines(version: Version) -> None:
    for item in version.manifest["headlines"]:
        tell(f"  {item['label']}: {item['shown']}" + f"  [{item['note']}]" * bool(item["note"]))


def aligned(rows: Sequence[Sequence[str]]) -> str:
    """Rows in columns, with nothing cut off."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
    return _CONTROL_CHARACTERS.sub("?", "\n".join(lines))


@contextlib.contextmanager
def progress_bar(label: str) -> Iterator[Callable[[int, int], None]]:
    """Gives a function of (done, total). The bar shows only on a terminal."""
    if not sys.stderr.isatty():
        yield lambda done, total: None
        return
    from rich.console import Console
    from rich.markup import escape
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(escape(label), total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)
