"""One sheet of an xlsx workbook as a table."""

import datetime
import io
import re
import warnings
import zipfile
from collections import Counter
from itertools import islice
from pathlib import Path
from typing import Any

import openpyxl
from openpyxl.utils import column_index_from_string

from eulermotion.io.read.tables.header import SEARCHED_ROWS, find_header
from eulermotion.io.read.tables.table import Named, Table, TableOptions, cell_text, trimmed
from eulermotion.support import limits
from eulermotion.support.errors import InputError
from eulermotion.support.names import quoted, suggestion, tidy, warn

_PARTS = limits.Limit(2_000, "parts in a workbook")
_TAG = re.compile(rb"<(?!/)(?:\w{1,32}:)?(\w{0,32})")
_TAG_LIMITS = {
    **dict.fromkeys([b"row", b"c", b"v", b"f", b"is", b"si", b"t"], limits.WORKBOOK_CELLS),
    b"sheet": limits.Limit(256, "sheets in a workbook"),
    b"": limits.Limit(250_000, "styles and other XML tags in a workbook"),
}
_PICTURES = (b"\x89PNG", b"\xff\xd8\xff", b"GIF8")
_MERGED = re.compile(rb'mergeCell ref="([A-Z]{1,3})(\d{1,7}):([A-Z]{1,3})(\d{1,7})"')
_FORMULA = re.compile(  # a cell's attributes, and its saved value
    rb"<(?:\w+:)?c\b([^<>]*)>\s*<(?:\w+:)?f\b[^<>]*?(?:/>|>[^<]*<[^<>]*>)\s*(?:<(?:\w+:)?v>([^<]*))?"
)
_ESCAPED_CONTROL = re.compile("_x(00[01][0-9A-Fa-f])_")  # how a workbook stores a carriage return


def read_workbook(data: bytes, source: str, sheet: str | None, options: TableOptions) -> Table:
    name, named = tidy(Path(source).stem), options.columns
    try:
        _refuse_bombs(data, source)
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")  # of features that it drops
            book = openpyxl.load_workbook(
                io.BytesIO(data), read_only=True, data_only=True, keep_links=False
            )
            chosen = _choose(book.worksheets, source, sheet, options)
            if len(book.worksheets) > 1:
                source += f", sheet {quoted(chosen.title)}"
            with chosen._get_source() as file:  # the streaming reader offers no more than values
                xml = file.read()
            _refuse_unsaved_formulas(xml, data, source)
            rows = _cells(chosen, source, options.missing)
            _fill_merged(rows, xml, source, named)
    except InputError:
        raise
    except Exception as error:  # a damaged archive can make the library raise anything
        cause = "it is damaged, protected by a password, or not an xlsx workbook"
        raise InputError(f"{source}: {cause}") from error
    return Table(source, sorted(rows.items()), "row", name)


def _refuse_bombs(data: bytes, source: str) -> None:
    """Measures the archive before anything parses it. No part can outgrow its declared size."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = archive.infolist()
        _PARTS.check(len(parts), source)
        limits.WORKBOOK_BYTES.check(sum(part.file_size for part in parts), source)
        tags: Counter[bytes] = Counter()
        for part in parts:
            if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise zipfile.BadZipFile  # other methods unpack without a bound
            with archive.open(part) as file:
                content = file.read(part.file_size)
            if not content.startswith(_PICTURES):
                _count_tags(content.replace(b"\0", b""), tags, source)  # XML may be UTF-16


def _count_tags(xml: bytes, tags: Counter[bytes], source: str) -> None:
    if b"<!DOCTYPE" in xml:
        raise InputError(f"{source}: the workbook declares XML entities, which is refused")
    for match in _TAG.finditer(xml):
        tag = match[1] if match[1] in _TAG_LIMITS else b""
        tags[tag] += 1
        if tags[tag] > _TAG_LIMITS[tag].most:
            raise InputError(f"{source}: {_TAG_LIMITS[tag].complaint}")


def _choose(sheets: list[Any], source: str, wanted: str | None, options: TableOptions) -> Any:
    if wanted is not None:
        for sheet in sheets:
            if sheet.title.casefold() == wanted.casefold():
                return sheet
        hint = suggestion(wanted, (sheet.title for sheet in sheets))
        raise InputError(f"{source}: there is no sheet {quoted(wanted)}{hint}")
    shown = [sheet for sheet in sheets if sheet.sheet_state == "visible"] or sheets
    if len(shown) == 1:
        return shown[0]
    tops = (list(_cells(sheet, source, options.missing, SEARCHED_ROWS).items()) for sheet in shown)
    scores = (find_header(top, options.columns)[1] for top in tops)
    fits = [(roles, width > 1) for roles, width in scores]
    best = [sheet for sheet, fit in zip(shown, fits, strict=True) if fit == max(fits)]
    if len(best) > 1:
        others = ", ".join(quoted(sheet.title) for sheet in best[1:6])
        warn(source, f"read sheet {quoted(best[0].title)}, not {others}; choose with --sheet")
    return best[0]


def _cells(
    sheet: Any, source: str, missing: str | None, most_rows: int | None = None
) -> dict[int, list[str]]:
    sheet.reset_dimensions()  # some programs state them wrongly
    rows = {}
    count = 0
    for number, cells in enumerate(islice(sheet.iter_rows(), most_rows), 1):
        count += len(cells)
        limits.ROWS.check(number, source)
        limits.WORKBOOK_CELLS.check(count, source)
        for cell in cells:
            if cell.data_type == "e" and cell.value != missing:
                place = f"{source}, cell {cell.coordinate}"
                raise InputError(f"{place}: it holds the error {quoted(str(cell.value))}")
        if texts := trimmed([_shown(cell) for cell in cells]):
            rows[number] = texts
    return rows


def _shown(cell: Any) -> str:
    """A cell as the sheet shows it, where that makes a name: 007, 1.10 or a month."""
    value = cell.value
    if isinstance(value, str):
        value = _ESCAPED_CONTROL.sub(lambda match: chr(int(match[1], 16)), value)
    elif isinstance(value, int | float) and not isinstance(value, bool):
        if cell.number_format.endswith("%"):
            return f"{100 * value:.12g}%"
        if digits := re.fullmatch(r"(0{1,20})(?:\.(0{1,20}))?", cell.number_format):
            decimals = len(digits[2] or "")
            if round(value, decimals) == value and (value not in (0, 1) or not decimals):
                return f"{value:0{len(digits[0])}.{decimals}f}"
    elif isinstance(value, datetime.datetime) and value.day == 1:
        form = re.sub(r"\[.*?\]", "", cell.number_format[:64].lower())
        if "y" in form and "d" not in form and "h" not in form:
            month = f"-{value.month:02}" if "m" in form or value.month > 1 else ""
            return f"{value.year:04}{month}"
    return cell_text(value)


def _refuse_unsaved_formulas(xml: bytes, data: bytes, source: str) -> None:
    """Programs that write formulas without calculating them save no value, or 0 for all."""
    formulas = _FORMULA.findall(xml)
    unsaved = [cell for cell, value in formulas if not value and b't="str"' not in cell]
    if formulas and all(value == b"0" for _, value in formulas):
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            books = (archive.read(n) for n in archive.namelist() if n.endswith("/workbook.xml"))
            if any(b'fullCalcOnLoad="1"' in book for book in books):
                unsaved = [formulas[0][0]]
    if unsaved:
        found = re.search(rb'\br="(\w{1,12})"', unsaved[0])
        place = f"{source}, cell {found[1].decode()}" if found else source
        advice = "open the workbook in a spreadsheet program, and save it again"
        raise InputError(f"{place}: its formula has no saved value; {advice}")


def _fill_merged(rows: dict[int, list[str]], xml: bytes, source: str, named: Named) -> None:
    """A merged cell stands in each of its rows and, among the data, under each of its headers."""
    if not (ranges := _MERGED.findall(xml)) or not rows:
        return
    listed = sorted(rows.items())
    header, titles = listed[find_header(listed, named)[0]]
    filled = 0
    for first, top, last, bottom in ranges:
        left, right = (column_index_from_string(letters.decode()) for letters in (first, last))
        if not (value := "".join(rows.get(int(top), [])[left - 1 : left])):
            continue
        across = [i for i in range(left, min(right, len(titles))) if titles[i]]
        for number in range(int(top), int(bottom) + 1):
            cells = rows.get(number, [])
            filled += 1 + len(across) + (max(0, left - len(cells)) if cells else 0)
            limits.WORKBOOK_CELLS.check(filled, source)
            # A title or a note is alone in its row.
            if sum(map(bool, cells)) > (number == int(top)):
                for index in [left - 1, *(across if number > header else ())]:
                    cells += [""] * (index + 1 - len(cells))
                    cells[index] = value
