"""Opening a file: its kind by content, gzip, and the text encoding."""

import codecs
import gzip
import io
import re
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, cast

from catlib import limits
from catlib.errors import InputError

_BLOCK_CHARACTERS = 2**23
_MAX_LINE_CHARACTERS = 2**22
_MAX_QUOTED_LINES = 1000
# The UTF-32 marks come first because one of them starts with a UTF-16 mark.
_WIDE_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_UTF8_IN_WESTERN_TEXT = re.compile(rb"([\xc2\xc3\xc5][\x80-\xbf]|\xe2[\x80-\x89][\x80-\xbf])")
# Western words have at most two accented letters together ("créé"). Longer runs are another script.
_OTHER_SCRIPT = re.compile(rb"[\x81-\x9f\xa1-\xaa\xac-\xba\xbc-\xff]{4}")


def _check_file(path: Path) -> None:
    if path.is_dir():
        raise InputError(f"{path.name}: expected a file, found a folder.")
    if not path.is_file():
        raise InputError(f"{path}: there is no such file.")
    size = path.stat().st_size
    if size == 0:
        raise InputError(f"{path.name}: the file is empty.")
    limits.check_limit(f"bytes in {path.name}", size, limits.MAX_FILE_BYTES)


@contextmanager
def open_bytes(path: Path) -> Iterator[IO[bytes]]:
    """The file's bytes, unpacked if it is gzipped, whatever its name says."""
    _check_file(path)
    try:
        with path.open("rb") as stream:
            gzipped = stream.peek(2)[:2] == b"\x1f\x8b"
            yield cast(IO[bytes], gzip.GzipFile(fileobj=stream)) if gzipped else stream
    except (EOFError, zlib.error, gzip.BadGzipFile) as error:
        raise InputError(f"{path.name}: the gzip file is damaged or cut short.") from error
    except UnicodeError as error:
        raise InputError(
            f"{path.name}: the text is damaged, or is not in UTF-8, UTF-16 or Windows-1252. "
            'Save it again as "CSV UTF-8".'
        ) from error
    except OSError as error:
        raise InputError(f"{path.name}: the file cannot be read ({error.strerror}).") from error


def first_bytes(path: Path, count: int = 4096) -> bytes:
    with open_bytes(path) as stream:
        return stream.read(count)


class TextFile:
    """A text file read in blocks of whole lines, with "\\n" line ends."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._wide = _wide_encoding(first_bytes(path))
        self.encoding = self._wide[:6].upper() if self._wide else "UTF-8"

    def blocks(self, size: int | None = None) -> Iterator[str]:
        with open_bytes(self.path) as stream:
            # Latin-1 maps bytes one to one, so the real decoding can wait for whole lines.
            text = io.TextIOWrapper(stream, encoding=self._wide or "latin-1")
            total = 0
            while block := self._whole_lines(text, size or _BLOCK_CHARACTERS):
                total += len(block)
                what = f"bytes in {self.path.name} once unpacked"
                limits.check_limit(what, total, limits.MAX_FILE_BYTES)
                yield self._decode(block)

    def head(self, size: int = 2**17) -> str:
        return next(self.blocks(size), "")

    def _whole_lines(self, text: IO[str], size: int) -> str:
        block = text.read(size) + self._rest_of_line(text)
        quotes, more = (block.count('"') if '"' in block else 0), []
        for _ in range(_MAX_QUOTED_LINES):
            if quotes % 2 == 0 or not (line := self._rest_of_line(text)):
                break
            quotes += line.count('"')
            more.append(line)
        return block + "".join(more)

    def _rest_of_line(self, text: IO[str]) -> str:
        line = text.readline(_MAX_LINE_CHARACTERS)
        if len(line) == _MAX_LINE_CHARACTERS:
            raise InputError(f"{self.path.name}: expected lines of text, found no line end.")
        return line

    def _decode(self, block: str) -> str:
        if "\0" in block and _is_binary(block):
            raise InputError(
                f"{self.path.name}: expected text (CSV, TSV), xlsx or Parquet, "
                "found binary data of another kind."
            )
        if not (self._wide or block.isascii()):
            block = self._decode_narrow(block.encode("latin-1"))
        return block.replace("\ufeff", "").replace("\0", "").removesuffix("\x1a")

    def _decode_narrow(self, raw: bytes) -> str:
        try:
            return raw.decode("utf-8")
        except UnicodeDecodeError:
            self.encoding = "Windows-1252"
            return "\n".join(map(_decode_line, raw.split(b"\n")))


def _is_binary(block: str) -> bool:
    """Exports of fixed-width fields pad text with a few NULs. Other control bytes are not text."""
    return block.strip("\0\n") == "" or re.search(r"[\x01-\x08]|\0{256}", block) is not None


def _decode_line(line: bytes) -> str:
    """Files that were joined or edited on two systems mix both encodings, even within a line."""
    try:
        return line.decode("utf-8")
    except UnicodeDecodeError:
        parts = _UTF8_IN_WESTERN_TEXT.split(line)
        if any(map(_OTHER_SCRIPT.search, parts[::2])):
            raise
        return "".join(part.decode("utf-8" if n % 2 else "cp1252") for n, part in enumerate(parts))


def _wide_encoding(start: bytes) -> str | None:
    for mark, encoding in _WIDE_MARKS.items():
        if start.startswith(mark):
            return encoding
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) > 0.4 * len(start) and min(even, odd) < 0.05 * len(start):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None
