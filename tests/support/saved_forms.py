"""A clean CSV file saved again in the forms that users send. Each form takes rows of text."""

import csv
import gzip
import io
import re
from datetime import datetime
from decimal import Decimal

import pandas as pd
from openpyxl import Workbook

_NUMBER = re.compile(r"-?(0|[1-9]\d*)(\.\d+)?")
_DATE = re.compile(r"\d{4}-\d\d-\d\d( \d\d:\d\d)?")
# Codes and years, which nobody formats as amounts or adds up.
_CODE = re.compile(r"id|^storm|year$|^period$|department|commune|locnumber", re.IGNORECASE)
_MONEY = re.compile(
    r"^(loss|mean|sd|exposure|contents|building|coverage_limit|north|west|south)$", re.I
)
_FRENCH = {
    **{"event_id": "N° événement", "rate": "Taux annuel", "region": "Région", "year": "Année"},
    **{"name": "Nom", "weight": "Poids", "frequency": "Fréquence", "wind": "Vent"},
    **{"loss": "Perte", "peril": "Péril", "storm": "Tempête", "wind (kt)": "Vent (nœuds)"},
    **{"pressure (hPa)": "Pression (hPa)", "radius (km)": "Rayon (km)", "time": "Date et heure"},
    **{"department": "Département", "contents": "Contenu", "building": "Bâtiment"},
    **{"nightlight": "Luminosité", "member": "Pays", "exposure": "Exposition", "sd": "Écart type"},
    **{"mean": "Perte moyenne", "rooms": "Nombre de pièces"},
}


def read_rows(path):
    return list(csv.reader(io.StringIO(path.read_text(encoding="utf-8"))))


def _text(rows, separator=",", **dialect):
    out = io.StringIO()
    csv.writer(out, delimiter=separator, **dialect).writerows(rows)
    return out.getvalue()


def _cells(rows, change):
    return [
        rows[0],
        *([change(*pair) for pair in zip(rows[0], row, strict=True)] for row in rows[1:]),
    ]


def _spelt(thousands, mark, money, day):
    def change(header, cell):
        if _DATE.fullmatch(cell):
            return datetime.fromisoformat(cell).strftime(day + " %H:%M" * (" " in cell))
        if not _NUMBER.fullmatch(cell) or _CODE.search(header):
            return cell
        is_money = _MONEY.match(header) and abs(float(cell)) > 1
        figure = f"{Decimal(cell):,.2f}" if is_money else f"{Decimal(cell):,f}"
        figure = figure.translate(str.maketrans({",": thousands, ".": mark}))
        return money.format(figure) if is_money else figure

    return change


def _scientific(header, cell):
    is_fraction = _NUMBER.fullmatch(cell) and "." in cell
    return f"{Decimal(cell):E}".replace(".", ",") if is_fraction else cell


def _percentages(header, cell):
    is_share = header in ("rate", "weight", "share", "demand_surge") and cell
    return f"{Decimal(cell) * 100:f} %".replace(".", ",") if is_share else cell


def _typed(header, cell):
    if _DATE.fullmatch(cell):
        return datetime.fromisoformat(cell)
    return float(cell) if _NUMBER.fullmatch(cell) else cell or None


def _in_french(rows):
    return [[_FRENCH.get(header, header) for header in rows[0]], *rows[1:]]


def _with_total(rows):
    def total(header, *cells):
        summable = all(_NUMBER.fullmatch(cell) for cell in cells) and not _CODE.search(header)
        return f"{sum(map(Decimal, cells)):f}" if summable else ""

    return [*rows, ["Total", *(total(*column) for column in list(zip(*rows, strict=True))[1:])]]


def _framed(rows):
    """Titles above, an empty first column and row, and a note below."""
    blank = [""] * (len(rows[0]) + 1)
    title, note = ([text, *blank[1:]] for text in ("Données 2024, révisées", "Source : service"))
    return [
        title,
        blank,
        *(["", *row] for row in rows[:2]),
        blank,
        *(["", *r] for r in rows[2:]),
        note,
    ]


def _french_excel(rows):
    spelt = _cells(_with_total(rows), _spelt("\xa0", ",", "{}\xa0€", "%d/%m/%Y"))
    return _text(_framed(_in_french(spelt)), ";").encode("cp1252")


def _workbook(rows):
    book = Workbook()
    book.active.append(["Read me", "Prepared for the board"])
    book.active.append(["Version", 3])
    sheet = book.create_sheet("Données")
    for row in rows:
        sheet.append([None if cell == "" else cell for cell in row])
    book.save(out := io.BytesIO())
    return out.getvalue()


def _parquet(rows):
    header, *typed = _cells(rows, _typed)
    frame, text = pd.DataFrame(typed, columns=header), pd.DataFrame(rows[1:], columns=header)
    mixed = [name for name in header if frame[name].dtype == object]
    return frame.assign(**text[mixed]).to_parquet()


def _untidy(rows):
    return [
        [f" {h.upper().replace('_', ' ')} " for h in rows[0]],
        *([f" {c} " for c in r] for r in rows[1:]),
    ]


FORMS = {
    "bom.csv": lambda rows: _text(rows).encode("utf-8-sig"),
    "unicode-text.txt": lambda rows: _text(rows, "\t").encode("utf-16"),
    "gzipped.tsv.gz": lambda rows: gzip.compress(_text(rows, "\t").encode()),
    "untidy.csv": lambda rows: _text(_untidy(rows), quoting=csv.QUOTE_ALL).encode(),
    "us-excel.csv": lambda rows: _text(_cells(rows, _spelt(",", ".", "${}", "%m/%d/%Y"))).encode(),
    "german.csv": lambda rows: _text(
        _cells(rows, _spelt(".", ",", "{}", "%d.%m.%Y")), ";"
    ).encode(),
    "french-excel.csv": _french_excel,
    "scientific.csv": lambda rows: _text(_cells(rows, _scientific), ";").encode(),
    "percentages.csv": lambda rows: _text(_cells(rows, _percentages), ";").encode(),
    "typed.xlsx": lambda rows: _workbook(_framed(_cells(_with_total(rows), _typed))),
    "as-text.xlsx": lambda rows: _workbook(_cells(rows, _spelt("\u202f", ",", "{}", "%d %b %Y"))),
    "typed.parquet": _parquet,
}
