"""What an xlsx file knows and calamine does not pass on: errors, formats and extent."""

import html
import re
import zipfile
from collections.abc import Iterator
from pathlib import Path

_BUILT_IN_PERCENT_FORMATS = {b"9", b"10"}
_CELL = rb'<(?:\w+:)?c r="([A-Z]+)(\d+)"'
_ERROR = re.compile(_CELL + rb'[^>]* t="e"[^>]*>.*?<(?:\w+:)?v>([^<]*)<', re.DOTALL)
_UNSAVED = re.compile(_CELL + rb'(?![^>]*t="str")[^>/]*><f[^<]*(?:</f>)?(?:<v ?/>|<v></v>)?</c>')
_STYLED = re.compile(_CELL + rb'[^>]* s="(\d+)"')
_FILLED = re.compile(_CELL + rb"[^>/]*><(?!/)")


class SheetXml:
    """One sheet's XML. For other kinds of workbook it is empty and reports nothing."""

    def __init__(self, path: Path, sheet: str) -> None:
        self._xml = self._styles = b""
        if zipfile.is_zipfile(path):
            with zipfile.ZipFile(path) as archive:
                self._xml = _member(archive, _sheet_path(archive, sheet))
                self._styles = _member(archive, "xl/styles.xml")

    @property
    def available(self) -> bool:
        return bool(self._xml)

    def area(self, enough: int) -> int:
        """Rows times columns up to the last value; or the stated extent, if within `enough`."""
        stated = re.search(rb'dimension ref="\w+:([A-Z]+)(\d+)"', self._xml[:2000])
        if stated and (area := (_column(stated[1]) + 1) * int(stated[2])) <= enough:
            return area
        rows = columns = 0
        for found in _FILLED.finditer(self._xml):
            rows, columns = max(rows, int(found[2])), max(columns, _column(found[1]) + 1)
        return rows * columns

    def faults(self) -> Iterator[tuple[int, int, str]]:
        """Row, column (both from 0) and text of the cells that would otherwise pass for empty."""
        for letters, row, error in _ERROR.findall(self._xml) if b't="e"' in self._xml else []:
            yield int(row) - 1, _column(letters), error.decode(errors="replace")
        for letters, row in _UNSAVED.findall(self._xml) if b"<f" in self._xml else []:
            yield int(row) - 1, _column(letters), "formula with no saved value"

    def percent_cells(self) -> Iterator[tuple[int, int]]:
        """The cells that hold 0.05 and show 5%."""
        formats = _BUILT_IN_PERCENT_FORMATS | {
            tag.get(b"numFmtId")
            for tag in _tags(self._styles, b"numFmt")
            if "%" in re.sub(r'"[^"]*"|\\.', "", _decoded(tag.get(b"formatCode", b"")))
        }
        cell_styles = _tags(self._styles.partition(b"cellXfs")[2], b"xf")
        styles = {n for n, tag in enumerate(cell_styles) if tag.get(b"numFmtId") in formats}
        for found in _STYLED.finditer(self._xml) if styles else []:
            if int(found[3]) in styles:
                yield int(found[2]) - 1, _column(found[1])


def _member(archive: zipfile.ZipFile, name: str) -> bytes:
    return archive.read(name) if name in archive.namelist() else b""


def _sheet_path(archive: zipfile.ZipFile, sheet: str) -> str:
    links = _tags(_member(archive, "xl/_rels/workbook.xml.rels"), b"Relationship")
    targets = {link.get(b"Id"): _decoded(link.get(b"Target", b"")) for link in links}
    for tag in _tags(_member(archive, "xl/workbook.xml"), b"sheet"):
        if _decoded(tag.get(b"name", b"")) == sheet:
            target = targets.get(tag.get(b"id"), "")
            return target[1:] if target.startswith("/") else f"xl/{target}"
    return ""


def _tags(xml: bytes, name: bytes) -> list[dict[bytes, bytes]]:
    """The attributes of each such element."""
    elements = re.findall(rb'<(?:\w+:)?%s((?:\s+[\w:]+="[^"]*")*)\s*/?>' % name, xml)
    return [dict(re.findall(rb'(\w+)="([^"]*)"', element)) for element in elements]


def _decoded(value: bytes) -> str:
    return html.unescape(value.decode(errors="replace"))


def _column(letters: bytes) -> int:
    return sum((letter - 64) * 26**power for power, letter in enumerate(reversed(letters))) - 1
