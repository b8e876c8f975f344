"""One sheet in each workbook format. A sheet is {(row, column): value or (value, format)}."""

import struct
from zipfile import ZipFile

import xlwt
from openpyxl import Workbook

ERROR = "#REF!"
PERCENT, THOUSANDS, MILLIONS = "0.0%", "#,##0,", '#,##0.0,,"m"'
ACCOUNTING, SUFFIXED = '[$$-409]#,##0,,;([$$-409]#,##0,,);"-"', '0.0"m"'
_FORMATS = ["General", PERCENT, THOUSANDS, MILLIONS, ACCOUNTING, SUFFIXED]
_SCHEMA = "http://schemas.openxmlformats.org"


def sheet_of(rows):
    return {(r, c): cell for r, row in enumerate(rows) for c, cell in enumerate(row)}


def _cells(sheet):
    for place, cell in sorted(sheet.items()):
        yield *place, *(cell if isinstance(cell, tuple) else (cell, "General"))


def zipped(path, parts):
    with ZipFile(path, "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content)


def xlsx(path, sheet):
    book = Workbook()
    for row, column, value, code in _cells(sheet):
        book.active.cell(row + 1, column + 1, value).number_format = code
    book.save(path)


def xls(path, sheet):
    book = xlwt.Workbook()
    page = book.add_sheet("A")
    for row, column, value, code in _cells(sheet):
        if value == ERROR:
            page.row(row).set_cell_error(column, ERROR)
        else:
            page.write(row, column, value, xlwt.easyxf(num_format_str=code))
    book.save(path)


def _ods_cell(value, code):
    if value == ERROR:
        kind = 'office:value-type="string" office:string-value="" calcext:value-type="error"'
    elif isinstance(value, str):
        kind = 'office:value-type="string"'
    else:
        kind = f'office:value-type="{"percentage" if code == PERCENT else "float"}"'
        kind += f' office:value="{value}" table:style-name="c{_FORMATS.index(code)}"'
    return f"<table:table-cell {kind}><text:p>{value}</text:p></table:table-cell>"


def ods(path, sheet):
    rows, last = "<table:table-row>", (0, -1)
    for row, column, value, code in _cells(sheet):
        if row > last[0]:
            gap = f'<table:table-row table:number-rows-repeated="{row - last[0] - 1}">'
            gap += "<table:table-cell/></table:table-row>"
            rows += f"</table:table-row>{gap * (row > last[0] + 1)}<table:table-row>"
            last = (row, -1)
        if skipped := column - last[1] - 1:
            rows += f'<table:table-cell table:number-columns-repeated="{skipped}"/>'
        rows, last = rows + _ods_cell(value, code), (row, column)
    number = '<number:number number:display-factor="{}"/>'.format
    styles = "".join(
        f'<number:{kind}-style style:name="n{n}">{parts}</number:{kind}-style>'
        f'<style:style style:name="c{n}" style:data-style-name="n{n}"/>'
        for n, kind, parts in (
            (2, "number", number(1000)),
            (3, "number", number(1000000)),
            ("4P0", "currency", number(1000000)),
            (4, "number", '<number:text>-</number:text><style:map style:apply-style-name="n4P0"/>'),
            (5, "number", "<number:number/><number:text>m</number:text>"),
        )
    )
    prefixes = ("office", "table", "text", "style", "number", "calcext")
    spaces = " ".join(f'xmlns:{name}="urn:{name}"' for name in prefixes)
    content = (
        f"<office:document-content {spaces}><office:automatic-styles>{styles}"
        '</office:automatic-styles><office:body><office:spreadsheet><table:table table:name="A">'
        f"{rows}</table:table-row></table:table></office:spreadsheet></office:body>"
        "</office:document-content>"
    )
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    zipped(path, {"mimetype": kind, "META-INF/manifest.xml": "<a/>", "content.xml": content})


def _record(kind, data=b""):
    head = (bytes([n] if n < 128 else [n % 128 + 128, n // 128]) for n in (kind, len(data)))
    return b"".join(head) + data


def _wide(text):
    return struct.pack("<I", len(text)) + text.encode("utf-16-le")


def xlsb(path, sheet):
    cells = _record(129) + _record(148, bytes(16)) + _record(145)
    for row, column, value, code in _cells(sheet):
        place = struct.pack("<II", column, _FORMATS.index(code))
        cells += _record(0, struct.pack("<I", row) + bytes(13))
        if value == ERROR:
            cells += _record(3, place + b"\x17")
        elif isinstance(value, str):
            cells += _record(6, place + _wide(value))
        else:
            cells += _record(5, place + struct.pack("<d", value))
    count = struct.pack("<I", len(_FORMATS))
    styles = [
        _record(615, count),
        *(_record(44, struct.pack("<H", 164 + n) + _wide(f)) for n, f in enumerate(_FORMATS)),
        *(_record(616), _record(626, count), _record(47, bytes(16)), _record(627)),
        _record(617, count),
        *(_record(47, struct.pack("<HH", 0, 164 + n) + bytes(12)) for n in range(len(_FORMATS))),
        _record(618),
    ]
    entry = _record(156, struct.pack("<II", 0, 1) + _wide("rId1") + _wide("A"))
    link = f'Type="{_SCHEMA}/officeDocument/2006/relationships'
    links = f'<Relationships xmlns="{_SCHEMA}/package/2006/relationships"><Relationship Id="rId1" '
    parts = {
        "_rels/.rels": f'{links}{link}/officeDocument" Target="xl/workbook.bin"/></Relationships>',
        "xl/_rels/workbook.bin.rels": f'{links}{link}/worksheet" Target="worksheets/sheet1.bin"/>'
        "</Relationships>",
        "xl/workbook.bin": _record(131) + entry + _record(144) + _record(157) + _record(132),
        "xl/styles.bin": b"".join(styles),
        "xl/worksheets/sheet1.bin": cells + _record(146) + _record(130),
    }
    zipped(path, parts)


WRITERS = {"xlsx": xlsx, "xls": xls, "ods": ods, "xlsb": xlsb}
